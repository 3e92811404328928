package orl.internal.score;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import orl.internal.method.Method;
import orl.internal.tracks.Units;

/**
 * The methods side by side on some episodes, in the data's unit. Intervals come from drawing whole
 * people with replacement, the same ones for every method.
 *
 * @param futures by method, in pixels; none unless they were asked for
 */
public record Comparison(
    int people,
    int episodes,
    long steps,
    List<Row> rows,
    List<Difference> differences,
    Map<String, FutureTally> futures) {
  public static final int RESAMPLES = 1000;

  /** With fewer people than this, a 95% interval holds the truth less than nine times in ten. */
  public static final int FEWEST_FOR_INTERVALS = 30;

  /**
   * One method's errors.
   *
   * @param coverage the share of steps at which its radius held the truth
   */
  public record Row(
      MethodInfo method, Estimate ade, Estimate mse, double coverage, double meanRadius) {}

  /**
   * The ADE of {@code method} less that of {@code baseline}, and the same as a share of the latter.
   */
  public record Difference(
      MethodInfo method, MethodInfo baseline, Estimate ade, Estimate percent) {}

  /** {@code scores} must not be empty. */
  public static Comparison of(
      List<EpisodeScore> scores, List<MethodInfo> methods, Units units, long seed) {
    int count = methods.size();
    double[][] people = sumsByPerson(scores, methods);
    double[] whole = means(people, IntStream.range(0, people.length).toArray());
    SplittableRandom random = new SplittableRandom(seed);
    List<double[]> drawn = new ArrayList<>();
    int[] picks = new int[people.length];
    while (people.length >= FEWEST_FOR_INTERVALS && drawn.size() < RESAMPLES) {
      Arrays.setAll(picks, i -> random.nextInt(people.length));
      drawn.add(means(people, picks));
    }

    long steps = scores.stream().mapToLong(EpisodeScore::steps).sum();
    List<Row> rows = new ArrayList<>();
    List<Difference> differences = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      int m = i;
      MethodInfo method = methods.get(m);
      ErrorTally own = ErrorTally.sum(scores.stream().map(s -> s.errors().get(method.name())));
      rows.add(
          new Row(
              method,
              Estimate.of(whole, drawn, s -> units.length(s[m])),
              Estimate.of(whole, drawn, s -> units.area(s[count + m])),
              own.coverage(),
              units.length(own.meanRadius())));
      IntStream.range(m + 1, m == 0 || method.role() == Method.Role.CONTENDER ? count : 0)
          .filter(b -> m == 0 || methods.get(b).role() != Method.Role.ABLATION)
          .forEach(
              b ->
                  differences.add(
                      new Difference(
                          method,
                          methods.get(b),
                          Estimate.of(whole, drawn, s -> units.length(s[m] - s[b])),
                          Estimate.of(
                              whole, drawn, s -> 100 * (s[m] - s[b]) / Math.max(s[b], 1e-9)))));
    }
    return new Comparison(people.length, scores.size(), steps, rows, differences, Map.of());
  }

  Comparison with(Map<String, FutureTally> tallies) {
    return new Comparison(people, episodes, steps, rows, differences, tallies);
  }

  /** For each person: the distances, the squares, and last the steps. */
  private static double[][] sumsByPerson(List<EpisodeScore> scores, List<MethodInfo> methods) {
    int count = methods.size();
    Map<List<String>, double[]> sums = new LinkedHashMap<>();
    for (EpisodeScore score : scores) {
      double[] sum =
          sums.computeIfAbsent(
              List.of(score.id().scene(), score.id().track()), key -> new double[2 * count + 1]);
      for (int m = 0; m < count; m++) {
        ErrorTally errors = score.errors().get(methods.get(m).name());
        sum[m] += errors.sumOfDistances();
        sum[count + m] += errors.sumOfSquares();
      }
      sum[2 * count] += score.steps();
    }
    return sums.values().toArray(double[][]::new);
  }

  private static double[] means(double[][] people, int[] picks) {
    double[] total = new double[people[0].length];
    for (int pick : picks) {
      for (int j = 0; j < total.length; j++) {
        total[j] += people[pick][j];
      }
    }
    double steps = total[total.length - 1];
    Arrays.setAll(total, j -> total[j] / steps);
    return total;
  }

  public Optional<Row> row(String method) {
    return rows.stream().filter(row -> row.method().name().equals(method)).findFirst();
  }
}
