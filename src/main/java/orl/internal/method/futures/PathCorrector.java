package orl.internal.method.futures;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import orl.internal.method.learn.LeastSquares;
import orl.internal.method.learn.Plane;
import orl.internal.method.live.State;

/**
 * Online residual learning for the K paths of another model. Least squares learns the residual of
 * whichever path came nearest to the truth, so the paths are corrected without being pulled onto
 * one another. Each path's weight is the share of recent examples in which it came nearest.
 */
final class PathCorrector {
  private static final List<String> FEATURES =
      List.of("our difference", "first step's difference", "spread", "our forecast");

  /** Before anything is learned, the paths move this share of the way to our own forecast. */
  private static final double PRIOR = 0.3;

  private static final double MEMORY = 2000;

  /** Each path starts as if it had come nearest this often. */
  private static final double PRIOR_WINS = 3;

  private final int[] steps;
  private final int width;
  private final double overlap;
  private final LeastSquares[] learners;
  private double[] wins = {};
  private double added;

  PathCorrector(int[] steps, double overlap) {
    this.steps = steps;
    this.overlap = overlap;
    width = 2 * steps.length;
    learners =
        Stream.generate(
                () -> new LeastSquares(List.of("residual"), FEATURES, 20 * overlap, MEMORY, 2))
            .limit(steps.length)
            .toArray(LeastSquares[]::new);
  }

  /** The corrected paths, with weights that sum to 1. {@code ours} is the single forecast. */
  Proposals correct(Proposals raw, double[] ours) {
    double[] weights = weigh(raw);
    double[] centre = centre(raw, weights);
    double[] paths = new double[raw.paths().length];
    double[] features = new double[FEATURES.size()];
    for (int at = 0; at < paths.length; at++) {
      if (weights[at / width] > 0) {
        double prior = features(raw, at, ours, centre, 1, features);
        paths[at] = prior + learners[at % width / 2].predict(0, features);
      }
    }
    return new Proposals(raw.source(), weights, paths);
  }

  private double[] weigh(Proposals raw) {
    double[] weights = new double[raw.weights().length];
    Arrays.setAll(
        weights, i -> raw.weights()[i] * (PRIOR_WINS * overlap + (i < wins.length ? wins[i] : 0)));
    double total = Arrays.stream(weights).sum();
    Arrays.setAll(weights, i -> weights[i] / total);
    return weights;
  }

  private double[] centre(Proposals raw, double[] weights) {
    double[] centre = new double[width];
    for (int at = 0; at < raw.paths().length; at++) {
      centre[at % width] += weights[at / width] > 0 ? weights[at / width] * raw.paths()[at] : 0;
    }
    return centre;
  }

  /**
   * Writes the features of one number of the paths in units of {@code size}; returns its prior
   * correction.
   */
  private double features(
      Proposals raw, int at, double[] ours, double[] centre, double size, double[] out) {
    int j = at % width;
    double own = raw.paths()[at];
    out[0] = (ours[j] - centre[j]) / size;
    out[1] = (centre[j % 2] - raw.paths()[at - j + j % 2]) * steps[j / 2] / steps[0] / size;
    out[2] = (own - centre[j]) / size;
    out[3] = 0.1 * ours[j] / size;
    return own / size + PRIOR * out[0];
  }

  /** {@code size} is the expected error of {@code ours} at the horizon. */
  void learn(
      Proposals raw,
      double[] ours,
      double size,
      double[] truth,
      double weight,
      boolean corrects,
      boolean weighs) {
    Proposals corrected = correct(raw, ours);
    int best = PathSums.nearest(corrected.paths(), corrected.weights(), truth, steps);
    if (weighs) {
      wins = Arrays.copyOf(wins, Math.max(wins.length, raw.weights().length));
      Arrays.setAll(wins, i -> wins[i] * (1 - weight / MEMORY) + (i == best ? weight : 0));
    }
    double[] centre = centre(raw, corrected.weights());
    double[] x = new double[FEATURES.size()];
    double[] y = new double[FEATURES.size()];
    for (int h = 0, at = best * width; corrects && h < steps.length; h++, at += 2) {
      double unit = size * steps[h] / steps[steps.length - 1];
      double[] targetX = {truth[2 * h] / unit - features(raw, at, ours, centre, unit, x)};
      double[] targetY = {truth[2 * h + 1] / unit - features(raw, at + 1, ours, centre, unit, y)};
      double error =
          Plane.length(
                  truth[2 * h] - corrected.paths()[at],
                  truth[2 * h + 1] - corrected.paths()[at + 1])
              / unit;
      // Weighting by 1 / the error, and by the features' length, makes the fit robust to outliers.
      double outlier = Math.max(1, (x[0] * x[0] + y[0] * y[0] + x[2] * x[2] + y[2] * y[2]) / 25);
      learners[h].add(x, y, targetX, targetY, weight / Math.max(error, 0.3) / outlier);
    }
    added += weight;
  }

  void update() {
    for (int h = 0; added > 0 && h < learners.length; h++) {
      learners[h].update(added);
    }
    added = 0;
  }

  void transfer(State state) {
    wins = state.array("wins", wins);
    IntStream.range(0, steps.length)
        .forEach(h -> state.group("horizon " + steps[h], learners[h]::transfer));
  }
}
