package orl.internal.engine.reference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.simple.SimpleMatrix;
import orl.internal.engine.Engine;
import orl.internal.engine.Learning;
import orl.internal.engine.Outcome;
import orl.internal.engine.Problem;
import orl.internal.engine.Task;
import orl.internal.engine.Weighting;
import orl.internal.support.Workers;

/** The paper's algorithms in matrix notation: the engine that all others are checked against. */
public final class ReferenceEngine implements Engine {
  private final Workers workers;

  public ReferenceEngine(int threads) {
    workers = new Workers(threads);
  }

  @Override
  public String name() {
    return "reference";
  }

  @Override
  public String description() {
    return "EJML, threads: " + workers.threads();
  }

  @Override
  public List<Outcome> run(List<Problem> batch, Task task) {
    return workers.map(batch, (worker, problem) -> solve(problem, task));
  }

  private static Outcome solve(Problem problem, Task task) {
    int k = task.horizon();
    SimpleMatrix[][] corrected = new SimpleMatrix[problem.experts()][];
    double[] expertLoss = new double[problem.experts()];
    for (int i = 0; i < problem.experts(); i++) {
      corrected[i] = correct(problem, i, task);
      for (int t = k; t < problem.steps(); t++) {
        expertLoss[i] += loss(problem, t, corrected[i][t]);
      }
    }
    List<Outcome.Blend> blends = new ArrayList<>();
    for (Weighting weighting : task.weightings()) {
      blends.add(blend(problem, corrected, weighting, task));
    }
    return new Outcome(blends, expertLoss);
  }

  /** Algorithm 3: one expert's forecasts, each with its predicted residual added. */
  private static SimpleMatrix[] correct(Problem problem, int expert, Task task) {
    int k = task.horizon();
    SimpleMatrix[] forecast = new SimpleMatrix[problem.steps()];
    SimpleMatrix[] e = new SimpleMatrix[problem.steps()];
    for (int t = 0; t < problem.steps(); t++) {
      forecast[t] = column(problem.advice(), t * problem.experts() + expert);
      e[t] = column(problem.truth(), t).minus(forecast[t]);
    }
    if (task.learning().isEmpty()) {
      return forecast;
    }
    Learning learning = task.learning().get();
    for (int copy = 0; copy < k && copy + k < problem.steps(); copy++) {
      MatrixLearner learner = new MatrixLearner(problem.dimension(), learning);
      for (int t = copy; t + k < problem.steps(); t += k) {
        if (t >= k) {
          learner.update(regressor(e, t - k, learning), e[t]);
        }
        forecast[t + k] = forecast[t + k].plus(learner.predict(regressor(e, t, learning)));
      }
    }
    return forecast;
  }

  /** z(t): the last p residuals, oldest first, zero before step 0. */
  private static SimpleMatrix regressor(SimpleMatrix[] e, int t, Learning learning) {
    int n = e[0].getNumRows();
    SimpleMatrix z = new SimpleMatrix(n * learning.memory(), 1);
    for (int lag = 0; lag < learning.memory() && lag <= t; lag++) {
      z.insertIntoThis(n * (learning.memory() - 1 - lag), 0, e[t - lag]);
    }
    return z;
  }

  /** Algorithm 2: exponential weights over the corrected experts. */
  private static Outcome.Blend blend(
      Problem problem, SimpleMatrix[][] corrected, Weighting weighting, Task task) {
    int k = task.horizon();
    double[] losses = new double[problem.experts()];
    double[][] forecasts =
        new double[task.keepForecasts() ? problem.dimension() : 0][task.scoredSteps(problem)];
    double distance = 0;
    double squared = 0;
    for (int t = k; t < problem.steps(); t++) {
      int known = t - weighting.delay(k);
      for (int i = 0; known >= k && i < losses.length; i++) {
        losses[i] += loss(problem, known, corrected[i][known]);
      }
      double least = Arrays.stream(losses).min().orElseThrow();
      SimpleMatrix sum = new SimpleMatrix(problem.dimension(), 1);
      double total = 0;
      for (int i = 0; i < losses.length; i++) {
        double weight = Math.exp(-weighting.rate() * (losses[i] - least));
        sum = sum.plus(weight, corrected[i][t]);
        total += weight;
      }
      SimpleMatrix forecast = sum.divide(total);
      double loss = loss(problem, t, forecast);
      squared += loss;
      distance += Math.sqrt(loss);
      for (int d = 0; d < forecasts.length; d++) {
        forecasts[d][t - k] = forecast.get(d);
      }
    }
    return new Outcome.Blend(distance, squared, forecasts);
  }

  private static double loss(Problem problem, int t, SimpleMatrix forecast) {
    SimpleMatrix error = column(problem.truth(), t).minus(forecast);
    return error.dot(error);
  }

  private static SimpleMatrix column(double[][] coordinates, int index) {
    SimpleMatrix column = new SimpleMatrix(coordinates.length, 1);
    for (int d = 0; d < coordinates.length; d++) {
      column.set(d, coordinates[d][index]);
    }
    return column;
  }

  @Override
  public void close() {
    workers.close();
  }
}
