package orl.internal.method.site;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import orl.internal.experts.GivenPaths;
import orl.internal.method.learn.LeastSquares;
import orl.internal.method.learn.Plane;
import orl.internal.method.live.State;

/**
 * Combines the K paths of the user's model at one horizon, by exponential weights over each path
 * and over their mean. If they are samples of one model, the mean wins. If they are different
 * models, the best one does. Each is judged after its own bias is taken away.
 */
final class ExpertWeights {
  private static final List<String> FEATURES = List.of("shift x", "shift y", "stretch", "turn");

  /** The prior weight of all the single paths together, against 1 for their mean. */
  private static final double SINGLE = 0.02;

  private static final double RATE = 0.5;
  private static final double MEMORY = 2000;

  /** In metres a second. */
  private static final double LEAST_ERROR = 0.1;

  /** The mean, and then each path. */
  private static final class Candidate {
    final LeastSquares bias = new LeastSquares(List.of("residual"), FEATURES, 20, MEMORY, 4);
    double loss;
    double weight;
  }

  private final double overlap;
  private final boolean learns;
  private final List<Candidate> candidates = new ArrayList<>();
  private double added;

  ExpertWeights(double overlap, Set<Part> parts) {
    this.overlap = overlap;
    learns = parts.contains(Part.WEIGHTS);
  }

  /**
   * The mean of the paths and then each, in metres a second; NaN for one that lacks this step or is
   * an outlier. Null if none is left.
   */
  static Vectors candidates(GivenPaths given, int steps, Origin origin, Motion motion) {
    if (given.experts() == 0) {
      return null;
    }
    Vectors all = new Vectors(1 + given.experts()).add(0, 0);
    int count = 0;
    for (int i = 0; i < given.experts(); i++) {
      double x = origin.velocityX(given.at(steps, i, 0));
      double y = origin.velocityY(given.at(steps, i, 1));
      boolean used = motion.couldAverage(x, y, origin.reach() / motion.pixelsPerMetre());
      all.add(used ? x : Double.NaN, used ? y : Double.NaN);
      all.x[0] += used ? x : 0;
      all.y[0] += used ? y : 0;
      count += used ? 1 : 0;
    }
    all.x[0] /= count;
    all.y[0] /= count;
    return count == 0 ? null : all;
  }

  /**
   * Their weighted mean, as x and y. Each has its own bias replaced by the mean's, so that what the
   * next stage has learned of that bias stays true when the weights move.
   */
  double[] combine(Vectors all) {
    double x = 0;
    double y = 0;
    double total = 0;
    for (int i = 0; i < Math.min(all.x.length, candidates.size()); i++) {
      double weight = Double.isNaN(all.x[i]) ? 0 : candidates.get(i).weight;
      if (weight > 0) {
        double[] alongX = alongX(all.x[i], all.y[i]);
        double[] alongY = alongY(all.x[i], all.y[i]);
        LeastSquares own = candidates.get(i).bias;
        LeastSquares mean = candidates.get(0).bias;
        x += weight * (all.x[i] + (own.predict(0, alongX) - mean.predict(0, alongX)));
        y += weight * (all.y[i] + (own.predict(0, alongY) - mean.predict(0, alongY)));
        total += weight;
      }
    }
    return total > 0 ? new double[] {x / total, y / total} : new double[] {all.x[0], all.y[0]};
  }

  void learn(Vectors all, double truthX, double truthY, double weight) {
    if (!learns || all.x.length <= 2) {
      return;
    }
    while (candidates.size() < all.x.length) {
      Candidate next = new Candidate();
      next.loss = candidates.isEmpty() ? 0 : candidates.get(0).loss;
      candidates.add(next);
    }
    double[] errors = new double[candidates.size()];
    for (int i = 0; i < errors.length; i++) {
      errors[i] =
          i >= all.x.length || Double.isNaN(all.x[i])
              ? errors[0]
              : learnBias(candidates.get(i).bias, all.x[i], all.y[i], truthX, truthY, weight);
    }
    // The unit is the mean's error, so that no loss depends on how lucky the best sample was.
    for (int i = 0; i < errors.length; i++) {
      Candidate each = candidates.get(i);
      each.loss +=
          weight * (Math.min(errors[i] / (errors[0] + LEAST_ERROR), 3) - each.loss / MEMORY);
    }
    added += weight;
  }

  /** Returns the corrected forecast's error before it learned. */
  private static double learnBias(
      LeastSquares bias, double x, double y, double truthX, double truthY, double weight) {
    double[] alongX = alongX(x, y);
    double[] alongY = alongY(x, y);
    double error =
        Plane.length(x + bias.predict(0, alongX) - truthX, y + bias.predict(0, alongY) - truthY);
    bias.add(
        alongX,
        alongY,
        new double[] {truthX - x},
        new double[] {truthY - y},
        weight / Math.max(error, LEAST_ERROR) / Math.max(1, (x * x + y * y) / 25));
    return error;
  }

  private static double[] alongX(double x, double y) {
    return new double[] {1, 0, x, -y};
  }

  private static double[] alongY(double x, double y) {
    return new double[] {0, 1, y, x};
  }

  void update() {
    if (added > 0) {
      candidates.forEach(each -> each.bias.update(added));
      added = 0;
      weigh();
    }
  }

  private void weigh() {
    double least = candidates.stream().mapToDouble(each -> each.loss).min().orElse(0);
    for (int i = 0; i < candidates.size(); i++) {
      Candidate each = candidates.get(i);
      each.weight =
          (i == 0 ? 1 : SINGLE / (candidates.size() - 1))
              * StrictMath.exp(-RATE / overlap * (each.loss - least));
    }
  }

  void transfer(State state) {
    state.each(
        "candidate",
        candidates,
        Candidate::new,
        (each, group) -> {
          each.loss = group.number("loss", each.loss);
          each.bias.transfer(group);
          return each;
        });
    weigh();
  }
}
