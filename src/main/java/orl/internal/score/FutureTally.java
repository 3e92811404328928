package orl.internal.score;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import orl.internal.method.live.Prediction;

/**
 * Running sums of how one method's futures did. The winner of a forecast is the future with the
 * least mean distance from the true path. Shards store the fields by name.
 */
public final class FutureTally {
  /** The upper ends of the bins of probability. Most of K probabilities are small. */
  private static final double[] EDGES = {0.01, 0.02, 0.04, 0.07, 0.12, 0.2, 0.3, 0.45, 0.6, 0.8, 1};

  private static final double LEAST_LOG = -20;

  /** Futures, the sum of their probabilities, and how many of them won. */
  public static final class Calibration {
    private double count;
    private double claimed;
    private double won;

    private void add(double futures, double probability, double wins) {
      count += futures;
      claimed += probability;
      won += wins;
    }

    public double count() {
      return count;
    }

    public double probability() {
      return claimed / count;
    }

    public double winRate() {
      return won / count;
    }
  }

  // Item k - 1 is about the best of the k most probable futures.
  private final List<ErrorTally> bestMean;
  private final List<ErrorTally> bestEnd;

  private final List<Calibration> bins =
      Stream.generate(Calibration::new).limit(EDGES.length).toList();
  private final Calibration first = new Calibration();
  private double winnerLogs;

  public FutureTally(int futures) {
    bestMean = Stream.generate(ErrorTally::new).limit(futures).toList();
    bestEnd = Stream.generate(ErrorTally::new).limit(futures).toList();
  }

  /**
   * Adds the futures that were made at a step, the most probable first. There may be none.
   *
   * @param truth {@code [coordinate][step]}
   * @param seen which of its steps were not filled in; only those count
   */
  public void add(List<Prediction.Future> futures, double[][] truth, int made, IntPredicate seen) {
    if (futures.isEmpty()) {
      return;
    }
    double leastMean = Double.POSITIVE_INFINITY;
    double leastEnd = Double.POSITIVE_INFINITY;
    int winner = 0;
    for (int k = 0; k < bestMean.size(); k++) {
      if (k < futures.size()) {
        double[] errors = errors(futures.get(k).path(), truth, made, seen);
        winner = errors[0] < leastMean ? k : winner;
        leastMean = Math.min(leastMean, errors[0]);
        leastEnd = Math.min(leastEnd, errors[1]);
      }
      bestMean.get(k).add(leastMean, 1);
      bestEnd.get(k).add(leastEnd, 1);
    }
    for (int k = 0; k < futures.size(); k++) {
      double probability = futures.get(k).probability();
      int found = Arrays.binarySearch(EDGES, Math.min(1, probability));
      bins.get(found < 0 ? -found - 1 : found).add(1, probability, k == winner ? 1 : 0);
    }
    first.add(1, futures.get(0).probability(), winner == 0 ? 1 : 0);
    winnerLogs += Math.max(LEAST_LOG, Math.log(futures.get(winner).probability()));
  }

  /** A path's mean and last distance. It walks the path's straight pieces once, for speed. */
  private static double[] errors(Prediction path, double[][] truth, int made, IntPredicate seen) {
    int width = truth.length + 1;
    double sum = 0;
    double last = 0;
    int count = 0;
    for (int piece = 0, step = 1; piece < path.steps().length; piece++) {
      int start = step - 1;
      for (; step <= path.steps()[piece]; step++) {
        double share = (double) (step - start) / (path.steps()[piece] - start);
        double square = 0;
        for (int d = 0; d < truth.length; d++) {
          double from = piece == 0 ? path.origin()[d] : path.points()[(piece - 1) * width + d];
          double error =
              from + share * (path.points()[piece * width + d] - from) - truth[d][made + step];
          square += error * error;
        }
        if (seen.test(made + step)) {
          last = Math.sqrt(square);
          sum += last;
          count++;
        }
      }
    }
    return new double[] {sum / count, last};
  }

  /** A new tally of both. */
  public FutureTally plus(FutureTally other) {
    FutureTally sum = new FutureTally(size());
    for (FutureTally part : List.of(this, other)) {
      ErrorTally.addEach(part.bestMean, sum.bestMean);
      ErrorTally.addEach(part.bestEnd, sum.bestEnd);
      for (int i = 0; i < bins.size(); i++) {
        Calibration bin = part.bins.get(i);
        sum.bins.get(i).add(bin.count, bin.claimed, bin.won);
      }
      sum.first.add(part.first.count, part.first.claimed, part.first.won);
      sum.winnerLogs += part.winnerLogs;
    }
    return sum;
  }

  /** K, as it was asked for. */
  public int size() {
    return bestMean.size();
  }

  /** The mean number of futures in a forecast; a user's model may have fewer than K. */
  public double meanFutures() {
    return bins.stream().mapToDouble(Calibration::count).sum() / first.count;
  }

  /** In pixels: the least mean distance over the whole path among the k most probable futures. */
  public double minAde(int k) {
    return bestMean.get(k - 1).mean();
  }

  /** In pixels: the least distance at the horizon among the k most probable futures. */
  public double minFde(int k) {
    return bestEnd.get(k - 1).mean();
  }

  /** Of the most probable future. */
  public Calibration first() {
    return first;
  }

  /** Of all futures, in those bins of probability that hold some. */
  public List<Calibration> reliability() {
    return bins.stream().filter(bin -> bin.count > 0).toList();
  }

  public double winnerLogProbability() {
    return winnerLogs / first.count;
  }
}
