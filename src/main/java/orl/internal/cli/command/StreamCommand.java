package orl.internal.cli.command;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import orl.internal.cli.option.DeviceOptions;
import orl.internal.cli.option.ExpertOptions;
import orl.internal.cli.option.LiveOptions;
import orl.internal.cli.option.MethodOptions;
import orl.internal.cli.option.TableOptions;
import orl.internal.cli.option.TimeSpan;
import orl.internal.cli.option.WeightOptions;
import orl.internal.experts.ExpertFile;
import orl.internal.experts.PathModel;
import orl.internal.io.Spool;
import orl.internal.live.Pipeline;
import orl.internal.live.SceneSummary;
import orl.internal.live.SiteState;
import orl.internal.live.StateFiles;
import orl.internal.live.StateLock;
import orl.internal.live.TrackRules;
import orl.internal.method.EpisodeMethod;
import orl.internal.method.LiveMethod;
import orl.internal.method.Method;
import orl.internal.method.MethodCatalog;
import orl.internal.method.OrlPlus;
import orl.internal.method.live.LiveSettings;
import orl.internal.method.live.Outputs;
import orl.internal.method.paper.OrlSettings;
import orl.internal.model.Bundle;
import orl.internal.report.ForecastWriter;
import orl.internal.run.ExpertChoice;
import orl.internal.stream.Pipe;
import orl.internal.stream.StreamScenes;
import orl.internal.support.BadInputException;
import orl.internal.support.Limits;
import orl.internal.support.Workers;
import orl.internal.tracks.Conventions;
import orl.internal.tracks.Format;
import orl.internal.tracks.ReadOptions;
import orl.internal.tracks.ground.Degrees;
import orl.internal.tracks.ground.GroundMapping;
import orl.internal.tracks.input.Pictures;
import orl.internal.tracks.input.RowStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "stream",
    description =
        "Forecast as positions arrive: tracks on standard input, forecasts on standard output.",
    footer = {
      "  tracker | orl stream --fps 25 --unit m",
      "  tracker | orl stream --no-pretrained --load-state site.state --save-state site.state",
      "  orl stream --method orl --experts experts.csv < tracks.csv"
    })
public final class StreamCommand extends Subcommand {
  /** Named as on the command line. */
  enum Output {
    csv,
    jsonl
  }

  @Option(
      names = "--method",
      paramLabel = "NAME",
      description = "orl-plus, orl, constant-velocity, kalman or given (default: orl-plus).")
  String name = OrlPlus.NAME;

  @Option(
      names = "--output",
      paramLabel = "NAME",
      description = "csv or jsonl (default: jsonl if the input is JSON Lines, and otherwise csv).")
  Optional<Output> output = Optional.empty();

  @Option(
      names = "--quiet-after",
      paramLabel = "TIME",
      description = "Forget a track that has been silent this long (default: 5s).")
  Optional<TimeSpan> quiet = Optional.empty();

  @Option(
      names = "--max-tracks",
      paramLabel = "N",
      description = "The most live tracks in a scene (default: what fits in a third of the heap).")
  int maxTracks = Integer.MAX_VALUE;

  @Option(
      names = "--save-every",
      paramLabel = "SECONDS",
      description = "How often --save-state saves, besides at the end (default: 60).")
  double saveSeconds = 60;

  @Mixin TableOptions table;
  @Mixin ExpertOptions experts;
  @Mixin WeightOptions weights;
  @Mixin MethodOptions options;
  @Mixin LiveOptions live;
  @Mixin DeviceOptions device;

  private Optional<Pipe> pipe = Optional.empty();

  @Override
  @SuppressWarnings("try") // The lock works by being open.
  public void run() {
    LiveMethod method = MethodCatalog.named(name, LiveMethod.class);
    StateFiles files = check(method);
    Optional<Bundle> bundle = experts.bundle(weights);
    ReadOptions read = table.read(scene -> true);
    Terminal terminal = terminal();
    try (StateLock lock = files.lock();
        Spool spool = new Spool();
        RowStream rows =
            RowStream.follow(terminal.in(), "standard input", read, this::flush, terminal::note);
        Workers workers = new Workers(device.threads())) {
      boolean json = output.map(Output.jsonl::equals).orElse(rows.format() == Format.JSONL);
      boolean futures = live.outputs().futures() > 0;
      List<String> extra = Conventions.extraColumns(rows.hasTimes(), read.homography().isPresent());
      terminal
          .out()
          .print(json ? "" : ForecastWriter.header(rows.dimension(), true, futures, extra));
      SiteState state = files.open(method, terminal::note);
      state
          .summaries()
          .forEach(
              saved ->
                  saved
                      .origin()
                      .ifPresent(origin -> rows.mappings().restore(saved.scene(), origin)));
      Conventions conventions =
          rows.settle(
              !experts.hasNoPast(), state.summaries().stream().findFirst().map(SceneSummary::fps));
      terminal.note(method.name() + " on " + conventions);
      double rate = conventions.stepsPerSecond();
      Optional<ExpertFile> user =
          experts.file.map(file -> readExperts(file, read, conventions, spool));
      OptionalInt past = experts.past(rate, user, terminal);
      LiveSettings settings =
          new LiveSettings(
              options.settings(rate, false, terminal),
              rate,
              conventions.frameStep(),
              past.orElse(method instanceof EpisodeMethod ? 0 : 1),
              live.coverage.get(),
              live.outputs());
      TrackRules rules =
          TrackRules.of(conventions)
              .limitedTo(
                  quiet.stream()
                      .mapToInt(span -> span.steps("--quiet-after", rate, terminal))
                      .findFirst(),
                  maxTracks);
      try (PathModel model =
          bundle
              .filter(b -> !weights.noModel)
              .map(b -> new PathModel(b, rate, experts.seed, device.card(), device.threads()))
              .orElse(null)) {
        Pipeline pipeline =
            Pipeline.of(
                    weights.noPretrained
                        ? Optional.empty()
                        : Optional.of(ExpertChoice.headOf(bundle)),
                    user,
                    workers)
                .withModel(
                    Optional.ofNullable(model),
                    past.orElse(settings.steps(OrlSettings.PAST_SECONDS)));
        pipeline.check(method);
        if (user.isPresent() && rows.isInDegrees()) {
          terminal.note(Degrees.EXPERTS_WARNING);
        }
        if (user.isPresent()
            && !(method instanceof OrlPlus)
            && method.needs() == Method.Needs.NOTHING) {
          terminal.note("warning: " + method.name() + " does not use --experts");
        }
        try (StreamScenes scenes =
            new StreamScenes(
                scene -> {
                  GroundMapping ground = rows.mappings().of(scene);
                  return pipeline
                      .open(
                          method, settings, rules, scene, Pictures.find(scene, null, ground, read))
                      .on(ground);
                },
                state,
                files,
                saveSeconds,
                terminal::note)) {
          ForecastWriter out =
              new ForecastWriter(terminal.out(), json, conventions.dimension(), futures, extra);
          pipe =
              Optional.of(
                  new Pipe(rows, scenes, settings, method.name(), out, user, terminal::note));
          pipe.get().run();
        }
        flush();
      }
    } catch (Terminal.ReaderGoneException nobodyListens) {
      terminal.forgiveClosedPipe();
    }
  }

  private StateFiles check(LiveMethod method) {
    options.check();
    live.coverage.get();
    Limits.check(saveSeconds > 0 && saveSeconds <= 1e9, "--save-every", "positive", saveSeconds);
    Limits.checkCount("--max-tracks", maxTracks, Integer.MAX_VALUE);
    Outputs outputs = live.outputs();
    if ((outputs.futures() > 0 && !method.givesFutures())
        || (outputs.coversPath() && !method.givesRadius())) {
      throw new BadInputException(
          method.name()
              + " gives no "
              + (outputs.futures() > 0 ? "futures" : "radius")
              + "; use --method orl-plus");
    }
    StateFiles files = live.state();
    if (method instanceof EpisodeMethod && (files.isUsed() || live.wholePath)) {
      throw new BadInputException(
          method.name()
              + " learns one horizon and nothing that outlives a walk, so it has no state and no"
              + " whole path");
    }
    return files;
  }

  private void flush() {
    pipe.ifPresent(Pipe::beforeWaiting);
    terminal().flushOrStop();
  }

  private ExpertFile readExperts(
      Path path, ReadOptions read, Conventions conventions, Spool spool) {
    ExpertFile file = ExpertFile.read(path, read.encoding(), conventions.units().scale(), spool);
    if (!file.isRolling()) {
      file.checkDimension(conventions.dimension());
      file.overlap(conventions.frameStep())
          .ifPresent(
              overlap ->
                  terminal()
                      .note(
                          "warning: "
                              + overlap
                              + "; a stream skips an episode that starts inside another"));
    }
    return file;
  }
}
