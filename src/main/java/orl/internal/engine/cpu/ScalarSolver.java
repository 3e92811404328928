package orl.internal.engine.cpu;

import java.util.ArrayList;
import java.util.List;
import orl.internal.engine.Learning;
import orl.internal.engine.Outcome;
import orl.internal.engine.Problem;
import orl.internal.engine.Task;
import orl.internal.engine.Weighting;

/** The kernel for any state dimension and any JVM. It allocates per problem, never per step. */
final class ScalarSolver implements EpisodeSolver {
  @Override
  public String description() {
    return "scalar";
  }

  @Override
  public Outcome solve(Problem problem, Task task) {
    double[][] corrected =
        task.learning().map(l -> correct(problem, task.horizon(), l)).orElse(problem.advice());
    double[] expertLoss = new double[problem.experts()];
    for (int t = task.horizon(); t < problem.steps(); t++) {
      for (int i = 0; i < expertLoss.length; i++) {
        expertLoss[i] += loss(problem, corrected, t, i);
      }
    }
    List<Outcome.Blend> blends = new ArrayList<>();
    for (Weighting weighting : task.weightings()) {
      blends.add(blend(problem, corrected, weighting, task));
    }
    return new Outcome(blends, expertLoss);
  }

  private static double[][] correct(Problem problem, int k, Learning learning) {
    int n = problem.dimension();
    double[][] corrected = new double[n][];
    for (int d = 0; d < n; d++) {
      corrected[d] = problem.advice()[d].clone();
    }
    Learner learner = new Learner(new Learner.Workspace(n, learning));
    double[] z = new double[n * learning.memory()];
    double[] e = new double[n];
    for (int i = 0; i < problem.experts(); i++) {
      for (int copy = 0; copy < k && copy + k < problem.steps(); copy++) {
        learner.reset();
        for (int t = copy; t + k < problem.steps(); t += k) {
          if (t >= k) {
            residuals(problem, i, t - k, z);
            residuals(problem, i, t, e);
            learner.update(z, e);
          }
          residuals(problem, i, t, z);
          for (int d = 0; d < n; d++) {
            corrected[d][(t + k) * problem.experts() + i] += learner.predict(z, d);
          }
        }
      }
    }
    return corrected;
  }

  /** Fills {@code out} with the expert's residuals up to step {@code last}, oldest first. */
  private static void residuals(Problem problem, int expert, int last, double[] out) {
    int n = problem.dimension();
    for (int at = out.length - n, t = last; at >= 0; at -= n, t--) {
      for (int d = 0; d < n; d++) {
        out[at + d] =
            t < 0 ? 0 : problem.truth()[d][t] - problem.advice()[d][t * problem.experts() + expert];
      }
    }
  }

  private static Outcome.Blend blend(
      Problem problem, double[][] corrected, Weighting weighting, Task task) {
    int k = task.horizon();
    int experts = problem.experts();
    Weights weights = new Weights(weighting, experts);
    double[][] forecasts =
        new double[task.keepForecasts() ? problem.dimension() : 0][task.scoredSteps(problem)];
    double distance = 0;
    double squared = 0;
    for (int t = k; t < problem.steps(); t++) {
      int known = t - weighting.delay(k);
      for (int i = 0; known >= k && i < experts; i++) {
        weights.charge(i, loss(problem, corrected, known, i));
      }
      double[] w = weights.current();
      double loss = 0;
      for (int d = 0; d < problem.dimension(); d++) {
        double forecast = 0;
        for (int i = 0; i < experts; i++) {
          forecast += w[i] * corrected[d][t * experts + i];
        }
        loss += (forecast - problem.truth()[d][t]) * (forecast - problem.truth()[d][t]);
        if (task.keepForecasts()) {
          forecasts[d][t - k] = forecast;
        }
      }
      squared += loss;
      distance += Math.sqrt(loss);
    }
    return new Outcome.Blend(distance, squared, forecasts);
  }

  private static double loss(Problem problem, double[][] corrected, int t, int expert) {
    double loss = 0;
    for (int d = 0; d < problem.dimension(); d++) {
      double error = problem.truth()[d][t] - corrected[d][t * problem.experts() + expert];
      loss += error * error;
    }
    return loss;
  }
}
