package orl.internal.cli.command;

import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import orl.internal.cli.option.DeviceOptions;
import orl.internal.cli.option.ExpertOptions;
import orl.internal.cli.option.LiveOptions;
import orl.internal.cli.option.MethodOptions;
import orl.internal.cli.option.TableOptions;
import orl.internal.cli.option.TimeSpan;
import orl.internal.cli.option.WeightOptions;
import orl.internal.experts.PathModel;
import orl.internal.experts.UserForecasts;
import orl.internal.io.Spool;
import orl.internal.method.EpisodeMethod;
import orl.internal.method.LiveMethod;
import orl.internal.method.MethodCatalog;
import orl.internal.method.OrlPlus;
import orl.internal.method.live.LiveSettings;
import orl.internal.method.paper.OrlSettings;
import orl.internal.model.Bundle;
import orl.internal.report.ForecastWriter;
import orl.internal.run.ExpertChoice;
import orl.internal.stream.LiveScene;
import orl.internal.stream.Pipe;
import orl.internal.stream.SiteState;
import orl.internal.stream.StateFiles;
import orl.internal.stream.StreamAids;
import orl.internal.stream.TrackRules;
import orl.internal.stream.VideoReplay;
import orl.internal.support.BadInputException;
import orl.internal.support.Limits;
import orl.internal.tracks.Conventions;
import orl.internal.tracks.Format;
import orl.internal.tracks.ReadOptions;
import orl.internal.tracks.SceneFiles;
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

  @Override
  public void run() {
    LiveMethod method = MethodCatalog.named(name, LiveMethod.class);
    StateFiles files = check(method);
    Optional<Bundle> bundle = experts.bundle(weights);
    ReadOptions read = table.read(scene -> true);
    Terminal terminal = terminal();
    try (Spool spool = new Spool();
        RowStream rows =
            RowStream.follow(
                terminal.in(), "standard input", read, terminal::flushOrStop, terminal::note)) {
      boolean json = output.map(Output.jsonl::equals).orElse(rows.format() == Format.JSONL);
      terminal.out().print(json ? "" : ForecastWriter.header(rows.dimension(), true));
      Conventions conventions =
          rows.settle(!experts.hasNoPast(), files.source().map(SiteState::fpsOf));
      terminal.note(method.name() + " on " + conventions);
      UserForecasts user =
          experts
              .file
              .map(
                  file ->
                      UserForecasts.read(file, read.encoding(), conventions.units().scale(), spool))
              .orElse(UserForecasts.NONE);
      try (PathModel model =
          bundle
              .filter(b -> !weights.noModel)
              .map(
                  b ->
                      new PathModel(
                          b,
                          conventions.stepsPerSecond(),
                          experts.seed,
                          device.card(),
                          device.threads()))
              .orElse(null)) {
        StreamAids aids =
            new StreamAids(
                method,
                user,
                Optional.ofNullable(model),
                weights.noPretrained ? Optional.empty() : Optional.of(ExpertChoice.headOf(bundle)),
                conventions,
                terminal::note);
        serve(method, rows, aids, read, files, json);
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
    StateFiles files = live.state();
    if (method instanceof EpisodeMethod && (files.isUsed() || live.wholePath)) {
      throw new BadInputException(
          method.name()
              + " learns one horizon and nothing that outlives a walk, so it has no state and no"
              + " whole path");
    }
    return files;
  }

  private void serve(
      LiveMethod method,
      RowStream rows,
      StreamAids aids,
      ReadOptions read,
      StateFiles files,
      boolean json) {
    Terminal terminal = terminal();
    Conventions conventions = rows.conventions();
    double rate = conventions.stepsPerSecond();
    OptionalInt past = experts.past(rate, aids.user(), terminal);
    LiveSettings settings =
        new LiveSettings(
            options.settings(rate, false, terminal),
            rate,
            conventions.frameStep(),
            past.orElse(method instanceof EpisodeMethod ? 0 : 1),
            live.coverage.get(),
            live.wholePath ? LiveSettings.WHOLE_PATH : 1);
    int quietSteps =
        quiet
            .map(span -> span.steps("--quiet-after", rate, terminal))
            .orElse(TrackRules.usualQuiet(rate, conventions.maxGap()));
    SiteState state =
        files.open(
            SiteState.empty(
                settings,
                conventions.maxGap(),
                conventions.units().scale(),
                aids.head(),
                aids.user().paths().isPresent()),
            method,
            terminal::note);
    Function<String, LiveScene> opener =
        scene -> {
          SceneFiles pictures = Pictures.find(scene, null, read);
          return new LiveScene(
              method,
              settings,
              aids.of(scene, pictures, past.orElse(settings.steps(OrlSettings.PAST_SECONDS))),
              new TrackRules(
                  conventions.maxGap(),
                  quietSteps,
                  maxTracks,
                  VideoReplay.isScaleKnown(conventions, scene, pictures)));
        };
    new Pipe(method, settings, opener, state, files, terminal::note)
        .run(
            rows,
            new ForecastWriter(terminal.out(), json, conventions.units(), conventions.dimension()),
            saveSeconds);
    terminal.flushOrStop();
  }
}
