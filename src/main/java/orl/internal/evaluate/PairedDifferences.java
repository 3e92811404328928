package orl.internal.evaluate;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import orl.internal.score.Comparison;
import orl.internal.score.ErrorTally;
import orl.internal.score.Estimate;

/**
 * How a second method's scores differ from a first's on the same windows, with 95% intervals.
 * Windows of one track overlap, so the bootstrap draws whole tracks, within each row of the table.
 *
 * @param rows in the order of the rows that were given
 * @param mean of the rows
 */
record PairedDifferences(List<Estimate> rows, Estimate mean) {
  static PairedDifferences of(
      Score score,
      MethodScores before,
      MethodScores after,
      Collection<List<Benchmark.Entry>> rows,
      long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    // Item 0 of each is the difference itself, and the others are that of a resample.
    List<double[]> drawn = new ArrayList<>();
    List<Estimate> estimates = new ArrayList<>();
    int allTracks = 0;
    for (List<Benchmark.Entry> row : rows) {
      List<List<Benchmark.Entry>> tracks =
          List.copyOf(
              row.stream()
                  .collect(
                      Collectors.groupingBy(
                          entry -> List.of(entry.scene(), entry.track()),
                          LinkedHashMap::new,
                          Collectors.toList()))
                  .values());
      List<ErrorTally> first = tracks.stream().map(own -> before.tally(score, own)).toList();
      List<ErrorTally> second = tracks.stream().map(own -> after.tally(score, own)).toList();
      double[] differences = new double[1 + Comparison.RESAMPLES];
      for (int draw = 0; draw < differences.length; draw++) {
        ErrorTally a = new ErrorTally();
        ErrorTally b = new ErrorTally();
        for (int i = 0; i < tracks.size(); i++) {
          int pick = draw == 0 ? i : random.nextInt(tracks.size());
          a.add(first.get(pick));
          b.add(second.get(pick));
        }
        differences[draw] = b.mean() - a.mean();
      }
      drawn.add(differences);
      estimates.add(estimate(draw -> differences[draw], tracks.size()));
      allTracks += tracks.size();
    }
    return new PairedDifferences(
        estimates,
        estimate(
            draw -> drawn.stream().mapToDouble(row -> row[draw]).sum() / drawn.size(), allTracks));
  }

  private static Estimate estimate(ToDoubleFunction<Integer> ofDraw, int tracks) {
    int draws = tracks < Comparison.FEWEST_FOR_INTERVALS ? 0 : Comparison.RESAMPLES;
    return Estimate.of(
        0,
        IntStream.rangeClosed(1, draws)
            .boxed()
            .filter(draw -> !Double.isNaN(ofDraw.applyAsDouble(draw)))
            .toList(),
        ofDraw);
  }
}
