package orl.internal.score;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import orl.internal.method.Method;
import orl.internal.tracks.Units;

/**
 * The methods side by side on some episodes, in the data's unit. Intervals come from drawing whole
 * pedestrians with replacement, the same ones for every method.
 *
 * @param coverage the share of steps at which orl-plus's radius held the truth
 */
public record Comparison(
    int pedestrians,
    int episodes,
    long steps,
    List<Row> rows,
    List<Difference> differences,
    double coverage,
    double meanRadius) {
  public static final int RESAMPLES = 1000;

  /** One method's errors. */
  public record Row(Method method, Estimate ade, Estimate mse) {}

  /**
   * The ADE of {@code method} less that of {@code baseline}, and the same as a share of the latter.
   */
  public record Difference(Method method, Method baseline, Estimate ade, Estimate percent) {}

  /** {@code scores} must not be empty. */
  public static Comparison of(List<EpisodeScore> scores, RunDescription setup) {
    List<Method> methods = setup.methods();
    int count = methods.size();
    Units units = setup.units();
    // For each pedestrian: the distances, the squares, and last the steps.
    Map<List<String>, double[]> sums = new LinkedHashMap<>();
    for (EpisodeScore score : scores) {
      double[] sum =
          sums.computeIfAbsent(
              List.of(score.scene(), score.track()), key -> new double[2 * count + 1]);
      for (int m = 0; m < count; m++) {
        sum[m] += score.distance()[m];
        sum[count + m] += score.squared()[m];
      }
      sum[2 * count] += score.steps();
    }
    double[][] people = sums.values().toArray(double[][]::new);
    double[] whole = means(people, IntStream.range(0, people.length).toArray());
    SplittableRandom random = new SplittableRandom(setup.settings().seed());
    List<double[]> drawn = new ArrayList<>();
    int[] picks = new int[people.length];
    while (people.length > 1 && drawn.size() < RESAMPLES) {
      Arrays.setAll(picks, i -> random.nextInt(people.length));
      drawn.add(means(people, picks));
    }
    List<Row> rows = new ArrayList<>();
    List<Difference> differences = new ArrayList<>();
    for (Method method : methods) {
      int m = method.index();
      rows.add(
          new Row(
              method,
              Estimate.of(whole, drawn, s -> units.length(s[m])),
              Estimate.of(whole, drawn, s -> units.area(s[count + m]))));
      for (Method baseline : baselines(method, methods)) {
        int b = baseline.index();
        differences.add(
            new Difference(
                method,
                baseline,
                Estimate.of(whole, drawn, s -> units.length(s[m] - s[b])),
                Estimate.of(whole, drawn, s -> 100 * (s[m] - s[b]) / Math.max(s[b], 1e-9))));
      }
    }
    long steps = scores.stream().mapToLong(EpisodeScore::steps).sum();
    double covered = scores.stream().mapToDouble(EpisodeScore::covered).sum();
    double radius = scores.stream().mapToDouble(EpisodeScore::radius).sum();
    return new Comparison(
        people.length,
        scores.size(),
        steps,
        rows,
        differences,
        covered / (double) steps,
        units.length(radius / (double) steps));
  }

  private static List<Method> baselines(Method method, List<Method> all) {
    return switch (method) {
      case ORL_PLUS -> all.subList(1, all.size());
      case ORL -> all.subList(Method.ONLINE.index(), Method.CONSTANT_VELOCITY.index() + 1);
      default -> List.of();
    };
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
}
