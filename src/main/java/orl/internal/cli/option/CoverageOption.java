package orl.internal.cli.option;

import orl.internal.method.Plus;
import picocli.CommandLine.Option;

/** The one flag of orl-plus. */
public final class CoverageOption {
  @Option(
      names = "--coverage",
      paramLabel = "X",
      description = "How often the radius of orl-plus should hold the truth (default: 0.9).")
  private double coverage = Plus.COVERAGE;

  public double get() {
    Plus.checkCoverage(coverage);
    return coverage;
  }
}
