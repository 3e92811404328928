package orl.internal.evaluate;

import com.google.gson.JsonObject;
import java.util.Arrays;
import orl.internal.experts.Batch;
import orl.internal.experts.PathPrefetcher;
import orl.internal.run.RunInputs;
import orl.internal.score.ErrorTally;
import orl.internal.support.BadInputException;
import orl.internal.support.Decimals;
import orl.internal.support.Progress;
import orl.internal.tracks.Units;

/**
 * The usual score of an offline model: over whole episodes, the mean error of the best path and the
 * final error of the best path, each minimised on its own.
 *
 * @param ade in the data's unit, as {@code fde} is
 * @param incomplete how many episodes ended before their paths did, or had a gap
 */
public record EpisodeEvaluation(
    ErrorTally ade, ErrorTally fde, int paths, long incomplete, Units units, JsonObject experts) {
  public static EpisodeEvaluation of(RunInputs inputs, Progress progress) {
    ErrorTally ade = new ErrorTally();
    ErrorTally fde = new ErrorTally();
    Units units = inputs.data().units();
    inputs.forEach(
        inputs.batches(),
        progress,
        ready -> {
          for (PathPrefetcher.Item item : ready.items()) {
            if (item.paths().reach() > 0
                && item.episode().scored(0).cardinality() > item.paths().reach()) {
              double[][] truth = item.episode().truth();
              int steps = truth[0].length - 1;
              double[] path = new double[steps * truth.length];
              Arrays.setAll(path, at -> truth[at % truth.length][1 + at / truth.length]);
              WindowScores scores =
                  new WindowScores(
                      path, truth.length, WindowForecast.of(item.paths(), steps), units);
              ade.add(scores.get(Score.MIN_ADE), 1);
              fde.add(scores.get(Score.MIN_FDE), 1);
            }
          }
        });
    if (ade.count() == 0) {
      throw new BadInputException(
          "no walk lasts as long as its experts' paths without a gap: " + inputs.longest());
    }
    return new EpisodeEvaluation(
        ade,
        fde,
        inputs.experts().count(),
        Batch.countEpisodes(inputs.batches()) - (long) ade.count(),
        units,
        inputs.experts().identity(inputs.data().videos()));
  }

  public void addTo(JsonObject document) {
    document.addProperty("ade", ade.mean());
    document.addProperty("fde", fde.mean());
    document.addProperty("unit", units.name());
    document.addProperty("windows", (long) ade.count());
    document.addProperty("incomplete", incomplete);
    document.add("experts", experts);
  }

  public String text() {
    return Decimals.format(
        "Best of %d on %s: ADE %s %s, FDE %s %s\n"
            + "%s ended before the paths did or had a gap, and went unscored.",
        paths,
        Decimals.count((long) ade.count(), "window"),
        Decimals.error(ade.mean()),
        units.name(),
        Decimals.error(fde.mean()),
        units.name(),
        Decimals.count(incomplete, "episode"));
  }
}
