package orl.internal.cli.command;

import java.nio.charset.StandardCharsets;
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
import orl.internal.stream.BinaryFraming;
import orl.internal.stream.FrameLoop;
import orl.internal.stream.FrameParser;
import orl.internal.stream.Framing;
import orl.internal.stream.JsonFraming;
import orl.internal.stream.Pipe;
import orl.internal.stream.StreamScenes;
import orl.internal.support.BadInputException;
import orl.internal.support.Limits;
import orl.internal.support.Workers;
import orl.internal.tracks.Conventions;
import orl.internal.tracks.Format;
import orl.internal.tracks.ReadOptions;
import orl.internal.tracks.Units;
import orl.internal.tracks.ground.Degrees;
import orl.internal.tracks.ground.GroundMapping;
import orl.internal.tracks.input.Pictures;
import orl.internal.tracks.input.RowStream;
import orl.internal.tracks.input.TrackObjects;
import orl.internal.tracks.rows.SceneMappings;
import orl.internal.tracks.time.Clock;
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
      "  tracker | orl stream --frames --fps 25 --homography camera.txt --futures 20",
      "  orl stream --method orl --experts experts.csv < tracks.csv"
    })
public final class StreamCommand extends Subcommand {
  /** Named as on the command line. */
  enum Output {
    csv,
    jsonl
  }

  /** What the flags say before any input is read. */
  private record Setup(
      LiveMethod method, StateFiles files, Optional<Bundle> bundle, ReadOptions read) {}

  /** What the input means, and the state from which it goes on. */
  private record Input(
      Conventions conventions, SceneMappings mappings, boolean inDegrees, SiteState state) {}

  /** Answers the input until it ends. */
  private interface Loop {
    void run(StreamScenes scenes, LiveSettings settings, Optional<ExpertFile> user);
  }

  @Option(
      names = "--frames",
      description =
          "Read a JSON request for each frame, and write one reply with every live track, new and"
              + " briefly hidden ones too.")
  boolean frames;

  /** The framing of the Python package. */
  @Option(names = "--binary", hidden = true)
  boolean binary;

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
    Setup setup = new Setup(method, files, experts.bundle(weights), table.read(scene -> true));
    try (StateLock lock = files.lock()) {
      if (frames) {
        answerFrames(setup);
      } else {
        answerRows(setup);
      }
    } catch (Terminal.ReaderGoneException nobodyListens) {
      terminal().forgiveClosedPipe();
    }
  }

  private void answerRows(Setup setup) {
    Terminal terminal = terminal();
    ReadOptions read = setup.read();
    try (RowStream rows =
        RowStream.follow(terminal.in(), "standard input", read, this::flush, terminal::note)) {
      boolean json = output.map(Output.jsonl::equals).orElse(rows.format() == Format.JSONL);
      boolean futures = live.outputs().futures() > 0;
      List<String> extra = Conventions.extraColumns(rows.hasTimes(), read.homography().isPresent());
      terminal
          .out()
          .print(json ? "" : ForecastWriter.header(rows.dimension(), true, futures, extra));
      SiteState state = openState(setup, rows.mappings());
      Conventions conventions =
          rows.settle(
              !experts.hasNoPast(), state.summaries().stream().findFirst().map(SceneSummary::fps));
      ForecastWriter out =
          new ForecastWriter(terminal.out(), json, conventions.dimension(), futures, extra);
      serve(
          setup,
          new Input(conventions, rows.mappings(), rows.isInDegrees(), state),
          (scenes, settings, user) -> {
            String method = setup.method().name();
            pipe = Optional.of(new Pipe(rows, scenes, settings, method, out, user, terminal::note));
            pipe.get().run();
          });
      flush();
    }
  }

  /** No frame may be held back, so the flags alone give the rate. */
  private void answerFrames(Setup setup) {
    Terminal terminal = terminal();
    ReadOptions read = setup.read();
    TrackObjects objects = new TrackObjects(read, terminal::note);
    SiteState state = openState(setup, objects.mappings());
    Conventions conventions =
        Conventions.of(
            Format.JSONL,
            2,
            read.frameStep().orElse(1L),
            Clock.DEFAULT_FPS,
            Optional.empty(),
            Optional.empty(),
            read);
    serve(
        setup,
        new Input(conventions, objects.mappings(), read.degrees(), state),
        (scenes, settings, user) -> {
          Units units = conventions.units();
          Framing framing =
              binary
                  ? new BinaryFraming(terminal.in(), terminal::writeOrStop, settings, units)
                  : new JsonFraming(terminal.in(), terminal.out(), this::flush, settings, units);
          FrameParser parser = new FrameParser(objects, read, conventions, settings.horizon());
          new FrameLoop(
                  framing, parser, scenes, settings, conventions, read.strict(), terminal::note)
              .run();
        });
  }

  private SiteState openState(Setup setup, SceneMappings mappings) {
    SiteState state = setup.files().open(setup.method(), terminal()::note);
    for (SceneSummary saved : state.summaries()) {
      saved.origin().ifPresent(origin -> mappings.restore(saved.scene(), origin));
    }
    return state;
  }

  private void serve(Setup setup, Input input, Loop loop) {
    Terminal terminal = terminal();
    LiveMethod method = setup.method();
    Optional<Bundle> bundle = setup.bundle();
    ReadOptions read = setup.read();
    Conventions conventions = input.conventions();
    terminal.note(method.name() + " on " + conventions);
    double rate = conventions.stepsPerSecond();
    try (Spool spool = new Spool();
        Workers workers = new Workers(device.threads())) {
      Optional<ExpertFile> user =
          experts.file.map(file -> readExperts(file, read, conventions, spool));
      OptionalInt past = experts.past(rate, user, terminal);
      LiveSettings settings =
          new LiveSettings(
              options.settings(rate, false, terminal),
              rate,
              conventions.frameStep(),
              past.orElse(frames || method instanceof EpisodeMethod ? 0 : 1),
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
        if (!frames || method.needs() != Method.Needs.ROLLING_FORECASTS) {
          pipeline.check(method);
        }
        if (user.isPresent() && input.inDegrees()) {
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
                  GroundMapping ground = input.mappings().of(scene);
                  return pipeline
                      .open(
                          method, settings, rules, scene, Pictures.find(scene, null, ground, read))
                      .on(ground);
                },
                input.state(),
                setup.files(),
                saveSeconds,
                terminal::note)) {
          loop.run(scenes, settings, user);
        }
      }
    }
  }

  private StateFiles check(LiveMethod method) {
    options.check();
    live.coverage.get();
    Limits.check(saveSeconds > 0 && saveSeconds <= 1e9, "--save-every", "positive", saveSeconds);
    Limits.checkCount("--max-tracks", maxTracks, Integer.MAX_VALUE);
    if (frames
        && (output.equals(Optional.of(Output.csv))
            || table.format.filter(format -> format != Format.JSONL).isPresent()
            || table.encoding.filter(name -> !name.equals(StandardCharsets.UTF_8)).isPresent())) {
      throw new BadInputException(
          "--frames reads and writes JSON Lines in UTF-8; leave out --format, --output and"
              + " --encoding");
    }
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
