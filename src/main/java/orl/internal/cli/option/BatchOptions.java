package orl.internal.cli.option;

import java.util.Optional;
import orl.internal.method.paper.OrlSettings;
import orl.internal.run.RunInputs;
import orl.internal.support.BadInputException;
import orl.internal.support.Progress;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The method's flags for commands that have whole walks at hand. */
public final class BatchOptions {
  /** Named as on the command line. */
  public enum Tuning {
    given,
    theory
  }

  @Mixin public MethodOptions method;

  @Option(
      names = "--hindsight-weights",
      description = "Weigh by errors up to t - 1, which looks into the future. Results are marked.")
  public boolean hindsight;

  @Option(
      names = "--tune",
      paramLabel = "HOW",
      description = "theory: take gamma and lambda from Theorem 1, and report regret.")
  public Tuning tuning = Tuning.given;

  @Option(
      names = "--path-length",
      paramLabel = "V",
      description = "For --tune theory: how far the best M may drift in an episode (default: 0).")
  public Optional<Double> pathLength = Optional.empty();

  @Option(
      names = "--residual-bound",
      paramLabel = "PX",
      description = "For --tune theory: D_r, a bound on the residuals (default: 1000).")
  public Optional<Double> residualBound = Optional.empty();

  /** Refuses bad values before any data is read. */
  public void check() {
    method.check();
    if (tuning == Tuning.theory
        && (method.forgetting.isPresent() || method.learningRate.isPresent())) {
      throw new BadInputException("--tune theory sets --forgetting and --learning-rate itself");
    }
    if (tuning != Tuning.theory && (pathLength.isPresent() || residualBound.isPresent())) {
      throw new BadInputException("--path-length and --residual-bound need --tune theory");
    }
  }

  /** Theorem 1's T is the experts' reach, which is known before the walk. */
  public OrlSettings settings(RunInputs inputs, Progress progress) {
    OrlSettings given = method.settings(inputs.data().stepsPerSecond(), hindsight, progress);
    inputs.checkScorable(given.horizon());
    inputs.checkFits();
    return tuning == Tuning.theory
        ? given.tunedByTheory(
            inputs.experts().reach(), pathLength.orElse(0.0), residualBound.orElse(1000.0))
        : given;
  }
}
