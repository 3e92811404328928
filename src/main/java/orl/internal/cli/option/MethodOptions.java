package orl.internal.cli.option;

import java.util.Optional;
import orl.internal.method.paper.OrlSettings;
import orl.internal.support.Limits;
import orl.internal.support.Progress;
import picocli.CommandLine.Option;

/** The flags of the paper's method. */
public final class MethodOptions {
  /** Named as on the command line. */
  public enum Initial {
    zero,
    hold
  }

  @Option(
      names = "--horizon",
      paramLabel = "TIME",
      defaultValue = "2s",
      description = "k: how far ahead, in steps (60) or seconds (default: 2s).")
  public TimeSpan horizon;

  @Option(
      names = "--memory",
      paramLabel = "N",
      description = "p: how many past residuals a learner sees (default: 2).")
  public int memory = OrlSettings.PAPER.memory();

  @Option(
      names = "--forgetting",
      paramLabel = "X",
      description = "gamma, in (0, 1] (default: 0.8).")
  public Optional<Double> forgetting = Optional.empty();

  @Option(
      names = "--learning-rate",
      paramLabel = "X",
      description = "lambda of the weights, per square pixel (default: 1e-4).")
  public Optional<Double> learningRate = Optional.empty();

  @Option(
      names = "--regularizer",
      paramLabel = "X",
      description = "eps: P starts at eps I (default: 1).")
  public double regularizer = OrlSettings.PAPER.regularizer();

  @Option(
      names = "--norm-bound",
      paramLabel = "X",
      description = "D: the most spectral norm of M; inf for no projection (default: 1).")
  public double normBound = OrlSettings.PAPER.normBound();

  @Option(
      names = "--initial",
      paramLabel = "NAME",
      description = "M at the start: zero, or hold for \"the residual stays\" (default: zero).")
  public Initial initial = Initial.zero;

  /** Refuses bad values before any data is read. */
  public void check() {
    Limits.check(horizon.amount() > 0, "--horizon", "at least 1 step", 0);
    settings(1, false);
  }

  public OrlSettings settings(double stepsPerSecond, boolean hindsight, Progress progress) {
    return settings(horizon.steps("--horizon", stepsPerSecond, progress), hindsight);
  }

  private OrlSettings settings(int k, boolean hindsight) {
    return new OrlSettings(
        k,
        memory,
        forgetting.orElse(OrlSettings.PAPER.forgetting()),
        learningRate.orElse(OrlSettings.PAPER.learningRate()),
        regularizer,
        normBound,
        initial == Initial.hold,
        hindsight);
  }
}
