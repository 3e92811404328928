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

    // How far it lies from the mean, on average over so many examples.
    double offsetX;
    double offsetY;
    double meanSquare;
    double examples;

    void addOffset(double x, double y, double weight) {
      examples = Math.min(examples + weight, MEMORY);
      offsetX += weight / examples * (x - offsetX);
      offsetY += weight / examples * (y - offsetY);
      meanSquare += weight / examples * (x * x + y * y - meanSquare);
    }

    /** The share of the offset that is not chance: none within three standard errors. */
    double realShare() {
      double square = offsetX * offsetX + offsetY * offsetY;
      return square > 0 ? Math.max(0, 1 - 9 * (meanSquare - square) / examples / square) : 0;
    }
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
   * Their weighted mean, as x and y. Each is shifted by its usual distance from the mean, so that
   * the bias which the next stage has learned stays true when the weights move.
   */
  double[] combine(Vectors all) {
    double x = 0;
    double y = 0;
    double total = 0;
    for (int i = 0; i < Math.min(all.x.length, candidates.size()); i++) {
      double weight = Double.isNaN(all.x[i]) ? 0 : candidates.get(i).weight;
      if (weight > 0) {
        Candidate each = candidates.get(i);
        x += weight * (all.x[i] - each.realShare() * each.offsetX);
        y += weight * (all.y[i] - each.realShare() * each.offsetY);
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
      if (i < all.x.length && !Double.isNaN(all.x[i])) {
        each.addOffset(all.x[i] - all.x[0], all.y[i] - all.y[0], weight);
      }
    }
    added += weight;
  }

  /** Returns the corrected forecast's error before it learned. */
  private static double learnBias(
      LeastSquares bias, double x, double y, double truthX, double truthY, double weight) {
    double[] alongX = {1, 0, x, -y};
    double[] alongY = {0, 1, y, x};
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
          each.offsetX = group.number("offset x", each.offsetX);
          each.offsetY = group.number("offset y", each.offsetY);
          each.meanSquare = group.number("offset square", each.meanSquare);
          each.examples = group.number("offset examples", each.examples);
          each.bias.transfer(group);
          return each;
        });
    weigh();
  }
}
