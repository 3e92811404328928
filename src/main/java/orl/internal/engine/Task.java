package orl.internal.engine;

import java.util.List;
import java.util.Optional;
import orl.internal.support.Limits;

/**
 * What to compute for every problem of a batch. Steps k..T are scored; a problem with none is legal
 * and has sums of zero.
 *
 * @param horizon k
 * @param learning how residuals are learned; empty to blend the experts as they are
 * @param weightings the blends to make; they share one run of the learners
 * @param keepForecasts whether to return every forecast as well as the error sums
 */
public record Task(
    int horizon, Optional<Learning> learning, List<Weighting> weightings, boolean keepForecasts) {

  public Task {
    Limits.checkCount("horizon (k)", horizon, Limits.HORIZON);
    weightings = List.copyOf(weightings);
    Limits.checkCount("the number of weightings", weightings.size(), 1024);
  }

  /** How many steps of the problem are scored. */
  public int scoredSteps(Problem problem) {
    return Math.max(0, problem.steps() - horizon);
  }
}
