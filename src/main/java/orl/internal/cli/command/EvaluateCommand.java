package orl.internal.cli.command;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Supplier;
import java.util.stream.Stream;
import orl.internal.cli.option.DataParameter;
import orl.internal.cli.option.DeviceOptions;
import orl.internal.cli.option.InputOptions;
import orl.internal.cli.option.OpenData;
import orl.internal.cli.option.WeightOptions;
import orl.internal.evaluate.Alignment;
import orl.internal.evaluate.Benchmark;
import orl.internal.evaluate.EpisodeEvaluation;
import orl.internal.evaluate.MethodScores;
import orl.internal.evaluate.Predictions;
import orl.internal.evaluate.Protocol;
import orl.internal.evaluate.ProtocolEvaluation;
import orl.internal.evaluate.Score;
import orl.internal.evaluate.ScoreTable;
import orl.internal.evaluate.Scorer;
import orl.internal.evaluate.Thinning;
import orl.internal.evaluate.WindowArrays;
import orl.internal.evaluate.WindowExport;
import orl.internal.evaluate.WindowForecaster;
import orl.internal.experts.NpzReader;
import orl.internal.io.Json;
import orl.internal.io.OwnFile;
import orl.internal.io.Spool;
import orl.internal.method.Given;
import orl.internal.method.Method;
import orl.internal.method.MethodCatalog;
import orl.internal.method.OrlPlus;
import orl.internal.method.live.Outputs;
import orl.internal.run.RunInputs;
import orl.internal.support.BadInputException;
import orl.internal.support.Decimals;
import orl.internal.support.Limits;
import orl.internal.tracks.Format;
import orl.internal.tracks.ReadOptions;
import orl.internal.tracks.Video;
import orl.internal.tracks.input.Dataset;
import orl.internal.tracks.time.Clock;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "evaluate",
    description =
        "Score a method or a model as the field's papers do: by a benchmark's protocol, or without"
            + " one by the best path over whole episodes.",
    footer = {
      "  orl evaluate biwi_eth.txt --protocol eth-ucy --no-pretrained --futures 20",
      "  orl evaluate eth-ucy --protocol eth-ucy --export-windows windows.npz",
      "  orl evaluate eth-ucy --protocol eth-ucy --experts mine.npz --compare",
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

  @Option(
      names = "--futures",
      paramLabel = "K",
      description =
          "Also score K paths with probabilities: orl-plus's futures, or the K most probable of"
              + " --experts.")
  Optional<Integer> futures = Optional.empty();

  @Option(
      names = "--compare",
      description =
          "Score the model of --experts before and after correction by orl-plus, with paired"
              + " intervals.")
  boolean compare;

  @Option(
      names = "--drop-lone-windows",
      description = "Leave out windows with nobody else in them, as many papers do.")
  boolean dropLone;

  @Option(
      names = "--allow-missing",
      description = "Let --experts leave out single windows, and not only whole tracks.")
  boolean allowMissing;

  @Option(
      names = "--allow-lead",
      description =
          "Score --experts even if its first steps lie so far ahead that it seems off by a window.")
  boolean allowLead;

  @Option(
      names = "--export-windows",
      paramLabel = "FILE",
      description =
          "Score nothing, and write the windows to an .npz file for your model to predict.")
  Optional<Path> export = Optional.empty();

  @Option(
      names = "--per-window",
      paramLabel = "FILE",
      description = "Write every window's scores as CSV.")
  Optional<Path> perWindow = Optional.empty();

  @Option(
      names = "--save-forecasts",
      paramLabel = "FILE",
      description = "Write the method's forecasts, futures and probabilities to an .npz file.")
  Optional<Path> saved = Optional.empty();

  @Option(
      names = "--scores",
      paramLabel = "NAME",
      split = ",",
      description = "The table's columns, of ${COMPLETION-CANDIDATES}.")
  List<Score> scores = new ArrayList<>();

  @Option(
      names = "--table",
      paramLabel = "STYLE",
      description = "Print the table as ${COMPLETION-CANDIDATES} (default: text).")
  Optional<ScoreTable.Style> style = Optional.empty();

  @Option(names = "--json", description = "Print one JSON object.")
  boolean json;

  @Mixin InputOptions input;
  @Mixin WeightOptions weights;
  @Mixin DeviceOptions device;

  /** What a reader of the scores must know. */
  private final List<String> notes = new ArrayList<>();

  /** The windows that DATA holds as arrays, if it is an .npz file. */
  private Optional<WindowArrays> arrays = Optional.empty();

  private boolean renumbered;

  @Override
  public void run() {
    check();
    // Arrays hold the user's own paths, so the shipped model is not needed.
    weights.noModel |= isArrays();
    boolean byWindows = protocol.isPresent() || isArrays();
    ReadOptions read = byWindows ? input.read().withNoGapUnlessGiven() : input.read();
    try (OpenData open =
        new OpenData(
            data.paths,
            input,
            read,
            weights,
            device.threads(),
            terminal(),
            (files, spool) -> tracks(files, read, spool))) {
      if (open.isSimulated()) {
        notes.add(0, "SIMULATED data.");
      }
      long seen = open.data().videos().stream().map(Video::name).filter(open.trainedOn()).count();
      if (seen > 0
          && export.isEmpty()
          && (input.experts.file.isEmpty() || chosenMethod().isPresent())) {
        terminal()
            .note(
                "warning: the model was trained or tuned on "
                    + seen
                    + " of these scenes; --split test leaves them out");
      }
      JsonObject document = Json.document(VERSION);
      String text = byWindows ? byWindows(open, read, document) : byEpisodes(open, document);
      document.addProperty("simulated", open.isSimulated());
      terminal().print(json ? Json.text(document).strip() : text);
    }
  }

  private boolean isArrays() {
    return data.paths.stream().anyMatch(NpzReader::isNpz);
  }

  private void check() {
    if (method.isPresent() && protocol.isEmpty() && !isArrays()) {
      throw new BadInputException(
          "--method needs --protocol; orl run scores every method at one horizon");
    }
    boolean scoring =
        Stream.of(futures, perWindow, saved, style, method).anyMatch(Optional::isPresent)
            || compare
            || allowMissing
            || allowLead
            || !scores.isEmpty();
    refuse(
        (scoring || dropLone || export.isPresent()) && protocol.isEmpty() && !isArrays(),
        "these flags are about a benchmark's windows; add --protocol eth-ucy");
    refuse(
        export.isPresent() && (scoring || input.experts.file.isPresent() || isArrays()),
        "--export-windows takes tracks and scores nothing; score in a second command");
    refuse(
        isArrays()
            && (data.paths.size() > 1
                || input.experts.file.isPresent()
                || protocol.equals(Optional.of(Protocol.TRAJNETPP))),
        "an .npz file of windows is scored alone; to score it against tracks, name those and give"
            + " it with --experts");
    refuse(
        compare && input.experts.file.isEmpty() && !isArrays(),
        "--compare needs your model's forecasts; give them with --experts");
    refuse(
        compare && method.equals(Optional.of(Given.NAME)),
        "given is the model before correction; leave out --method");
    refuse(json && style.isPresent(), "give --json or --table, not both");
    futures.ifPresent(count -> Limits.checkCount("--futures", count, Outputs.MOST_FUTURES));
    chosenMethod();
    export.ifPresent(WindowExport::claimWindows);
    saved.ifPresent(WindowExport::claimForecasts);
    perWindow.ifPresent(EvaluateCommand::claimTable);
  }

  private static void refuse(boolean wrong, String message) {
    if (wrong) {
      throw new BadInputException(message);
    }
  }

  private static OwnFile claimTable(Path path) {
    return new OwnFile(path, ProtocolEvaluation.PER_WINDOW_HEADER).claim("--per-window");
  }

  /** Empty for the experts' own paths. */
  private Optional<Method> chosenMethod() {
    boolean ownPaths =
        input.experts.file.isPresent() || input.experts.model.isPresent() || isArrays();
    return method
        .or(() -> ownPaths && !compare ? Optional.empty() : Optional.of(OrlPlus.NAME))
        .map(name -> MethodCatalog.named(name, Method.class));
  }

  private Dataset tracks(Supplier<Dataset> files, ReadOptions read, Spool spool) {
    if (isArrays()) {
      arrays = Optional.of(WindowArrays.read(data.paths.get(0), spool));
      return arrays.get().tracks(read, spool);
    }
    Dataset found = files.get();
    if (!protocol.equals(Optional.of(Protocol.ETH_UCY))) {
      return found;
    }
    boolean rateAssumed =
        read.fps().isEmpty()
            && found.videos().stream()
                .map(Video::conventions)
                .allMatch(
                    own ->
                        own.format() == Format.TABLE
                            && own.times().isEmpty()
                            && own.fps() == Clock.DEFAULT_FPS);
    Dataset thinned = Thinning.toProtocolRate(found, rateAssumed, spool, notes::add);
    renumbered =
        thinned.stepsPerSecond() < found.stepsPerSecond()
            && !found.videos().stream().allMatch(Thinning::keepsFrames);
    return thinned;
  }

  private String byWindows(OpenData open, ReadOptions read, JsonObject document) {
    Benchmark all =
        arrays
            .map(own -> own.windows(open.data()))
            .orElseGet(() -> Benchmark.of(protocol.orElseThrow(), open.data()));
    Benchmark asked = dropLone ? all.withoutLone() : all;
    if (export.isPresent()) {
      WindowExport.claimWindows(export.get()).write(out -> WindowExport.writeWindows(out, asked));
      notes.add(asked.rule());
      document.addProperty("windows", asked.size());
      document.add("notes", Json.GSON.toJsonTree(notes));
      return "Wrote "
          + Decimals.count(asked.size(), "window")
          + " to "
          + export.get()
          + ".\n"
          + String.join("\n", notes);
    }
    Optional<Method> chosen = chosenMethod();
    refuse(
        arrays.filter(own -> !own.hasKeys()).isPresent()
            && (dropLone || chosen.filter(Method::learnsScene).isPresent()),
        "without keys, nothing says which windows came first or together, and a method that learns"
            + " could see the future; add the arrays track, frame and frame_step");
    Optional<Predictions> predictions = predictions(open, read, all);
    Optional<Alignment> alignment = predictions.map(Alignment::new);
    Benchmark covered = alignment.map(own -> own.covered(asked, allowMissing)).orElse(asked);
    alignment.ifPresent(own -> own.checkPositions(covered, allowLead, notes::add));
    // A model with K paths is compared with K futures.
    int count =
        futures.orElse(
            predictions
                .map(own -> own.file().experts())
                .filter(paths -> compare && paths > 1)
                .orElse(0));
    refuse(
        count > Outputs.MOST_FUTURES,
        "the model has "
            + count
            + " paths, and orl-plus gives at most "
            + Outputs.MOST_FUTURES
            + "; give --futures 20 to compare the best of 20");
    try (WindowForecaster forecaster = open.windows(device, predictions)) {
      Scorer scorer = new Scorer(covered, forecaster, predictions, count);
      Optional<MethodScores> before =
          compare ? Optional.of(scorer.score(Optional.of(new Given()), false)) : Optional.empty();
      ProtocolEvaluation evaluation =
          new ProtocolEvaluation(
              covered,
              before,
              scorer.score(chosen, saved.isPresent()),
              count > 0,
              input.experts.seed,
              notes);
      saved.ifPresent(path -> WindowExport.claimForecasts(path).write(evaluation::writeForecasts));
      perWindow.ifPresent(path -> claimTable(path).write(evaluation::writePerWindow));
      if (json) {
        notes.stream().filter(note -> note.startsWith("WARNING")).forEach(terminal()::note);
        evaluation.addTo(document);
        return "";
      }
      return evaluation.table(scores).format(style.orElse(ScoreTable.Style.text));
    }
  }

  private Optional<Predictions> predictions(OpenData open, ReadOptions read, Benchmark all) {
    if (arrays.isPresent()) {
      return Optional.of(Predictions.of(data.paths.get(0), arrays.get(), all, open.spool()));
    }
    return input.experts.file.map(
        path -> {
          if (WindowArrays.isIn(path)) {
            return Predictions.of(path, WindowArrays.read(path, open.spool()), all, open.spool());
          }
          refuse(
              renumbered,
              "the protocol's steps fall between this data's frames, so the frames of "
                  + path
                  + " cannot match them; predict the windows of --export-windows instead");
          return Predictions.read(path, read.encoding(), open.data(), open.spool());
        });
  }

  private String byEpisodes(OpenData open, JsonObject document) {
    refuse(
        input.experts.file.filter(WindowArrays::isIn).isPresent(),
        "the file of --experts holds a benchmark's windows; add --protocol eth-ucy");
    try (RunInputs inputs =
        RunInputs.of(
            open.data(),
            open.choice(device),
            OptionalInt.empty(),
            open.isSimulated(),
            terminal())) {
      EpisodeEvaluation evaluation = EpisodeEvaluation.of(inputs, terminal());
      evaluation.addTo(document);
      return (open.isSimulated() ? "SIMULATED data. " : "") + evaluation.text();
    }
  }
}
