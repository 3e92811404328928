package orl.internal.method;

import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import orl.internal.engine.Problem;
import orl.internal.method.paper.OrlSettings;

/**
 * The path with the least squared error over the scored steps, which is known only in hindsight.
 */
final class BestOffline implements EpisodeMethod {
  @Override
  public String name() {
    return "best-offline";
  }

  @Override
  public Needs needs() {
    return Needs.OFFLINE_PATHS;
  }

  @Override
  public boolean usesHindsight(OrlSettings settings) {
    return true;
  }

  @Override
  public List<EpisodeForecast> forecast(EpisodeBatch batch) {
    return IntStream.range(0, batch.problems().size())
        .mapToObj(
            i ->
                bestPath(
                    batch.problems().get(i), batch.scored().get(i), batch.settings().horizon()))
        .toList();
  }

  private static EpisodeForecast bestPath(Problem problem, BitSet scored, int k) {
    int experts = problem.experts();
    double[] losses = new double[experts];
    double[] row = new double[experts];
    for (int d = 0; d < problem.dimension(); d++) {
      for (int made = scored.nextSetBit(0); made >= 0; made = scored.nextSetBit(made + 1)) {
        problem.knots().write(d, made + k, made + k + 1, row, 0);
        for (int i = 0; i < experts; i++) {
          double error = row[i] - problem.truth()[d][made + k];
          losses[i] += error * error;
        }
      }
    }
    int best =
        IntStream.range(0, experts).reduce((a, b) -> losses[b] < losses[a] ? b : a).orElseThrow();
    double[][] path = new double[problem.dimension()][problem.steps() - k];
    for (int d = 0; d < path.length; d++) {
      for (int made = 0; made < path[d].length; made++) {
        problem.knots().write(d, made + k, made + k + 1, row, 0);
        path[d][made] = row[best];
      }
    }
    return new EpisodeForecast(path, new double[0], 0);
  }
}
