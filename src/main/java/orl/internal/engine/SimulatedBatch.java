package orl.internal.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/**
 * Simulated episodes for checks and benchmarks: walks that turn, and straight experts that fan out.
 */
public final class SimulatedBatch {
  private SimulatedBatch() {}

  /** Episodes have from half of {@code steps} steps to all of them. */
  public static List<Problem> of(int episodes, int experts, int steps, long seed) {
    Random random = new Random(seed);
    List<Problem> problems = new ArrayList<>();
    while (problems.size() < episodes) {
      problems.add(episode(experts, steps - random.nextInt(steps / 2), random));
    }
    return problems;
  }

  public static Problem episode(int experts, int steps, Random random) {
    double[][] truth = new double[2][steps];
    double[][] advice = new double[2][steps * experts];
    for (int d = 0; d < 2; d++) {
      double start = 1000 * random.nextDouble();
      double first = random.nextGaussian();
      double position = start;
      double velocity = first;
      for (int t = 0; t < steps; t++) {
        // Box centres lie on half pixels.
        truth[d][t] = Math.rint(2 * position) / 2;
        velocity += 0.02 * random.nextGaussian();
        position += velocity;
      }
      for (int i = 0; i < experts; i++) {
        double own = first + 0.4 * random.nextGaussian();
        for (int t = 0; t < steps; t++) {
          advice[d][t * experts + i] = start + own * t;
        }
      }
    }
    return new Problem(truth, advice, experts);
  }
}
