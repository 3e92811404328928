package orl.internal.cli.command;

import com.google.gson.JsonObject;
import java.util.Optional;
import java.util.OptionalInt;
import orl.internal.cli.option.DataParameter;
import orl.internal.cli.option.DeviceOptions;
import orl.internal.cli.option.InputOptions;
import orl.internal.cli.option.OpenData;
import orl.internal.cli.option.WeightOptions;
import orl.internal.evaluate.EpisodeEvaluation;
import orl.internal.evaluate.Evaluation;
import orl.internal.evaluate.Protocol;
import orl.internal.evaluate.ProtocolEvaluation;
import orl.internal.evaluate.WindowForecaster;
import orl.internal.io.Json;
import orl.internal.method.Method;
import orl.internal.method.MethodCatalog;
import orl.internal.method.OrlPlus;
import orl.internal.run.RunInputs;
import orl.internal.support.BadInputException;
import orl.internal.tracks.ReadOptions;
import orl.internal.tracks.Video;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "evaluate",
    description =
        "Score a method or a model as the field's papers do: by a benchmark's protocol, or without"
            + " one by the best path over whole episodes.",
    footer = {
      "  orl evaluate biwi_eth.txt --protocol eth-ucy --no-pretrained",
      "  orl evaluate truth.ndjson --protocol trajnetpp --experts predictions.ndjson",
      "  orl evaluate test_longterm.csv --scenes sdd --json"
    })
public final class EvaluateCommand extends Subcommand {
  private static final int VERSION = 1;

  @Mixin DataParameter data;

  @Option(
      names = "--protocol",
      paramLabel = "NAME",
      description = "One of ${COMPLETION-CANDIDATES}.")
  Optional<Protocol> protocol = Optional.empty();

  @Option(
      names = "--method",
      paramLabel = "NAME",
      description =
          "With --protocol: any method of run (default: the paths of --experts or --model if one is"
              + " given, and otherwise orl-plus).")
  Optional<String> method = Optional.empty();

  @Option(names = "--json", description = "Print one JSON object.")
  boolean json;

  @Mixin InputOptions input;
  @Mixin WeightOptions weights;
  @Mixin DeviceOptions device;

  @Override
  public void run() {
    if (method.isPresent() && protocol.isEmpty()) {
      throw new BadInputException(
          "--method needs --protocol; orl run scores every method at one horizon");
    }
    boolean ownPaths = input.experts.file.isPresent() || input.experts.model.isPresent();
    Optional<Method> chosen =
        method
            .or(() -> ownPaths ? Optional.empty() : Optional.of(OrlPlus.NAME))
            .map(name -> MethodCatalog.named(name, Method.class));
    ReadOptions read = protocol.isPresent() ? input.read().withNoGapUnlessGiven() : input.read();
    try (OpenData open =
        new OpenData(data.paths, input, read, weights, device.threads(), terminal())) {
      long seen = open.data().videos().stream().map(Video::name).filter(open.trainedOn()).count();
      if (seen > 0 && (input.experts.file.isEmpty() || chosen.isPresent())) {
        terminal()
            .note(
                "warning: the model was trained or tuned on "
                    + seen
                    + " of these scenes; --split test leaves them out");
      }
      Evaluation evaluation = protocol.isPresent() ? byProtocol(open, chosen) : byEpisodes(open);
      JsonObject document = Json.document(VERSION);
      evaluation.addTo(document);
      document.addProperty("simulated", open.isSimulated());
      terminal()
          .print(
              json
                  ? Json.text(document).strip()
                  : (open.isSimulated() ? "SIMULATED data. " : "") + evaluation.text());
    }
  }

  private Evaluation byProtocol(OpenData open, Optional<Method> chosen) {
    try (WindowForecaster forecaster = open.windows(device)) {
      return ProtocolEvaluation.of(protocol.orElseThrow(), chosen, open.data(), forecaster);
    }
  }

  private Evaluation byEpisodes(OpenData open) {
    try (RunInputs inputs =
        RunInputs.of(
            open.data(),
            open.choice(device),
            OptionalInt.empty(),
            open.isSimulated(),
            terminal())) {

      return EpisodeEvaluation.of(inputs, terminal());
    }
  }
}
