package orl.internal.cli.option;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import orl.internal.run.RunInputs;
import orl.internal.support.Progress;
import orl.internal.support.StageTimer;

/** The tracks that the flags name, cut into episodes with their experts, until it is closed. */
public final class OpenInputs implements AutoCloseable {
  private final OpenData data;
  private final RunInputs inputs;

  /** For a job that needs offline paths. */
  public OpenInputs(
      List<Path> paths,
      InputOptions options,
      DeviceOptions device,
      Progress progress,
      StageTimer timer) {
    this(
        timer.time(
            "parsing",
            () ->
                new OpenData(
                    paths,
                    options,
                    options.read(),
                    new WeightOptions(),
                    device.threads(),
                    progress)),
        Optional.empty(),
        device,
        progress,
        timer);
  }

  /** Takes over {@code data}. With the {@code horizon} of a run, the past may be shortened. */
  public OpenInputs(
      OpenData data,
      Optional<TimeSpan> horizon,
      DeviceOptions device,
      Progress progress,
      StageTimer timer) {
    this.data = data;
    try {
      OptionalInt steps =
          horizon
              .map(
                  span ->
                      OptionalInt.of(
                          span.steps("--horizon", data.data().stepsPerSecond(), Progress.SILENT)))
              .orElse(OptionalInt.empty());
      inputs =
          timer.time(
              "parsing",
              () ->
                  RunInputs.of(
                      data.data(), data.choice(device), steps, data.isSimulated(), progress));
    } catch (RuntimeException e) {
      data.close();
      throw e;
    }
  }

  public RunInputs get() {
    return inputs;
  }

  @Override
  public void close() {
    inputs.close();
    data.close();
  }
}
