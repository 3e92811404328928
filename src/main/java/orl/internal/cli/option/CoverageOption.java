package orl.internal.cli.option;

import orl.internal.method.live.LiveSettings;
import picocli.CommandLine.Option;

/** The flag of the radius. */
public final class CoverageOption {
  @Option(
      names = "--coverage",
      paramLabel = "X",
      description = "How often the radius of orl-plus should hold the truth (default: 0.9).")
  private double coverage = LiveSettings.COVERAGE;

  public double get() {
    LiveSettings.checkCoverage(coverage);
    return coverage;
  }
}
