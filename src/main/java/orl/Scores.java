package orl;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import orl.internal.experts.Episode;
import orl.internal.method.EpisodeForecast;
import orl.internal.method.live.Prediction;
import orl.internal.score.Comparison;
import orl.internal.score.Forecasts;
import orl.internal.support.BadInputException;
import orl.internal.support.Decimals;
import orl.internal.support.Limits;
import orl.internal.tracks.Units;

/**
 * What some methods made of recorded tracks, all on the same steps, in the data's unit. A method
 * that did not run throws {@link IllegalArgumentException}.
 */
public final class Scores {
  /** A forecast, with whose it is and the frame at which it was made. */
  public record Scored(String scene, String track, long madeAt, Forecast forecast) {}

  /** One episode's forecasts. */
  record Piece(
      String scene,
      Episode episode,
      Forecasts forecasts,
      Map<String, List<List<Prediction.Future>>> futures) {}

  private final Comparison comparison;
  private final List<Piece> pieces;
  private final Units units;
  private final List<String> notes;

  Scores(Comparison comparison, List<Piece> pieces, Units units, List<String> notes) {
    this.comparison = comparison;
    this.pieces = pieces;
    this.units = units;
    this.notes = List.copyOf(notes);
  }

  /** The methods that ran, such as {@code orl-plus} and {@code kalman}. */
  public List<String> methods() {
    return comparison.rows().stream().map(row -> row.method().name()).toList();
  }

  /** How many steps were scored. */
  public long steps() {
    return comparison.steps();
  }

  /** The mean distance from the truth. */
  public double ade(String method) {
    return row(method).ade().value();
  }

  /** The mean squared distance. */
  public double mse(String method) {
    return row(method).mse().value();
  }

  /** How often the radius held the truth; 1 for a method whose radius is infinite. */
  public double coverage(String method) {
    return row(method).method().radius() ? row(method).coverage() : 1;
  }

  /** Every scored forecast, by scene, track and frame. */
  public List<Scored> forecasts(String method) {
    String name = row(method).method().name();
    List<Scored> all = new ArrayList<>();
    for (Piece piece : pieces) {
      EpisodeForecast own = piece.forecasts().byMethod().get(name);
      int horizon = piece.forecasts().horizon();
      Iterator<List<Prediction.Future>> futures =
          piece.futures().getOrDefault(name, List.of()).iterator();
      for (int made : piece.forecasts().scored()) {
        double[] position =
            Arrays.stream(own.positions()).mapToDouble(values -> values[made]).toArray();
        double[] point = Arrays.copyOf(position, position.length + 1);
        point[position.length] =
            own.radii().length > 0 ? own.radii()[made] : Double.POSITIVE_INFINITY;
        long madeAt = piece.episode().frame(made);
        all.add(
            new Scored(
                piece.scene(),
                piece.episode().track(),
                madeAt,
                new PointForecast(
                    new Prediction(
                        position,
                        new int[] {horizon},
                        point,
                        futures.hasNext() ? futures.next() : List.of()),
                    madeAt,
                    piece.episode().walk().frameStep(),
                    horizon,
                    horizon,
                    units.scale())));
      }
    }
    return all;
  }

  /** What was chosen or assumed on the way, such as the back end, a line each. */
  public List<String> notes() {
    return notes;
  }

  private Comparison.Row row(String method) {
    return comparison
        .row(Limits.given(method, "method"))
        .orElseThrow(
            () ->
                new BadInputException(
                    method + " did not run; these did: " + String.join(", ", methods())));
  }

  @Override
  public String toString() {
    return methods().stream()
        .map(method -> method + " " + Decimals.error(ade(method)) + " " + units.name())
        .collect(Collectors.joining(", ", "ADE: ", ""));
  }
}
