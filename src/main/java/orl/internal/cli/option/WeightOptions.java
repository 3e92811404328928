package orl.internal.cli.option;

import picocli.CommandLine.Option;

/** The flags that do without shipped weights. */
public final class WeightOptions {
  @Option(
      names = "--no-model",
      description = "Run no offline model, and so no libtorch. The motion head still runs.")
  public boolean noModel;

  @Option(
      names = "--no-pretrained",
      description = "Use no shipped weights at all, and so nothing under a non-commercial licence.")
  public boolean noPretrained;
}
