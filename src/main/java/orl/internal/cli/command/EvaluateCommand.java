package orl.internal.cli.command;

import com.google.gson.JsonObject;
import orl.internal.cli.option.DataParameter;
import orl.internal.cli.option.DeviceOptions;
import orl.internal.cli.option.InputOptions;
import orl.internal.cli.option.OpenInputs;
import orl.internal.io.Json;
import orl.internal.run.RunInputs;
import orl.internal.score.BestOfN;
import orl.internal.support.BadInputException;
import orl.internal.support.Decimals;
import orl.internal.support.StageTimer;
import orl.internal.tracks.Units;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "evaluate",
    description =
        "Score a model or an experts file by its best path, as papers on offline models do.",
    footer = {
      "  orl evaluate test_longterm.csv --scenes sdd",
      "  orl evaluate tracks.csv --experts experts.npz --json"
    })
public final class EvaluateCommand extends Subcommand {
  private static final int VERSION = 1;

  @Mixin DataParameter data;

  @Option(names = "--json", description = "Print one JSON object.")
  boolean json;

  @Mixin InputOptions input;
  @Mixin DeviceOptions device;

  @Override
  public void run() {
    try (OpenInputs open =
        new OpenInputs(data.paths, input, device, terminal(), new StageTimer())) {
      RunInputs inputs = open.get();
      BestOfN score = new BestOfN();
      inputs.forEach(inputs.batches(), terminal(), ready -> ready.items().forEach(score::add));
      if (score.windows() == 0) {
        throw new BadInputException(
            "no walk lasts as long as its experts' paths: " + inputs.longest());
      }
      long seen =
          inputs.data().videos().stream()
              .filter(video -> inputs.trainedOn().contains(video.name()))
              .count();
      if (seen > 0 && input.experts.file.isEmpty()) {
        terminal()
            .note(
                "warning: the model was trained or tuned on "
                    + seen
                    + " of these scenes; --split test leaves them out");
      }
      Units units = inputs.data().units();
      terminal()
          .print(
              json
                  ? Json.text(document(score, inputs)).strip()
                  : Decimals.format(
                      "%sBest of %d on %s: ADE %s %s, FDE %s %s%n%s ended before the paths did, and"
                          + " went unscored.",
                      inputs.simulated() ? "SIMULATED data. " : "",
                      inputs.experts().count(),
                      Decimals.count(score.windows(), "window"),
                      Decimals.error(units.length(score.ade())),
                      units.name(),
                      Decimals.error(units.length(score.fde())),
                      units.name(),
                      Decimals.count(score.incomplete(), "episode")));
    }
  }

  private static JsonObject document(BestOfN score, RunInputs inputs) {
    Units units = inputs.data().units();
    JsonObject document = Json.document(VERSION);
    document.addProperty("ade", units.length(score.ade()));
    document.addProperty("fde", units.length(score.fde()));
    document.addProperty("unit", units.name());
    document.addProperty("windows", score.windows());
    document.addProperty("incomplete", score.incomplete());
    document.addProperty("simulated", inputs.simulated());
    document.add("experts", inputs.experts().identity(inputs.data().videos()));
    return document;
  }
}
