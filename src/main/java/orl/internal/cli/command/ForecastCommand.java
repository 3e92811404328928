package orl.internal.cli.command;

import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;
import orl.internal.cli.option.DataParameter;
import orl.internal.cli.option.DeviceOptions;
import orl.internal.cli.option.InputOptions;
import orl.internal.cli.option.OpenData;
import orl.internal.cli.option.WeightOptions;
import orl.internal.evaluate.Submission;
import orl.internal.evaluate.WindowForecaster;
import orl.internal.experts.Batch;
import orl.internal.experts.ExpertWriter;
import orl.internal.experts.PathPrefetcher;
import orl.internal.method.Method;
import orl.internal.method.MethodCatalog;
import orl.internal.method.paper.OrlSettings;
import orl.internal.run.RunInputs;
import orl.internal.support.BadInputException;
import orl.internal.support.Decimals;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "forecast",
    description =
        "Write the offline model's paths to an experts file, or a TrajNet++ file's predictions for"
            + " its evaluator.",
    footer = {
      "  orl forecast sdd --out experts.npz",
      "  orl forecast windows.csv --scenes sdd --out experts.csv",
      "  orl forecast test.ndjson --method orl-plus --out predictions.ndjson"
    })
public final class ForecastCommand extends Subcommand {
  @Mixin DataParameter data;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      required = true,
      description = "A .csv, .npz or .ndjson file; .csv.gz and .ndjson.gz are packed.")
  Path out;

  @Option(
      names = "--method",
      paramLabel = "NAME",
      description =
          "From TrajNet++ scenes to .ndjson: predict with this method, and not with the model.")
  Optional<String> method = Optional.empty();

  @Mixin InputOptions input;
  @Mixin WeightOptions weights;
  @Mixin DeviceOptions device;

  @Override
  public void run() {
    ExpertWriter writer = new ExpertWriter(out);
    Optional<Method> chosen = method.map(name -> MethodCatalog.named(name, Method.class));
    if (chosen.filter(m -> m.usesHindsight(OrlSettings.PAPER)).isPresent()) {
      throw new BadInputException(method.orElseThrow() + " uses the future, and so cannot predict");
    }
    // TrajNet++ scenes are cut as their protocol cuts them.
    boolean scenes =
        Stream.concat(data.paths.stream(), Stream.of(out))
            .allMatch(path -> path.toString().matches("(?is).*\\.ndjson(\\.gz)?"));
    try (OpenData open =
        new OpenData(
            data.paths,
            input,
            scenes ? input.read().withNoGapUnlessGiven() : input.read(),
            weights,
            device.threads(),
            terminal())) {
      if (writer.isSubmission(open.data())) {
        submit(open, writer, chosen);
      } else if (chosen.isPresent()) {
        throw new BadInputException(
            "--method is for TrajNet++ scenes written to .ndjson; orl run --forecasts writes a"
                + " method's forecasts of any data");
      } else {
        writePaths(open, writer);
      }
    }
  }

  private void submit(OpenData open, ExpertWriter writer, Optional<Method> chosen) {
    int[] predicted = new int[1];
    try (WindowForecaster forecaster = open.windows(device)) {
      writer.write(
          stream -> predicted[0] = Submission.write(stream, open.data(), forecaster, chosen));
    }
    int scenes = open.data().videos().get(0).queries().size();
    terminal()
        .note(
            (predicted[0] < scenes ? "warning: " : "")
                + "wrote predictions for "
                + predicted[0]
                + " of "
                + Decimals.count(scenes, "scene")
                + " to "
                + out);
  }

  private void writePaths(OpenData open, ExpertWriter writer) {
    try (RunInputs inputs =
        RunInputs.of(
            open.data(),
            open.choice(device),
            OptionalInt.empty(),
            open.isSimulated(),
            terminal())) {
      if (inputs.batches().isEmpty()) {
        throw new BadInputException(
            "no walk is as long as the past: "
                + inputs.longest()
                + "; lower --past, or check --fps");
      }
      try (PathPrefetcher advised =
          new PathPrefetcher(inputs.batches(), inputs.experts(), terminal())) {
        writer.write(inputs.data(), inputs.experts(), inputs.batches(), advised);
      }
      terminal()
          .note(
              "wrote "
                  + Decimals.count(inputs.experts().count(), "path")
                  + " for each of "
                  + Decimals.count(Batch.countEpisodes(inputs.batches()), "episode")
                  + " to "
                  + out
                  + ", from "
                  + inputs.experts().description());
    }
  }
}
