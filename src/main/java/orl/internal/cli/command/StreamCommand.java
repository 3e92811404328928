package orl.internal.cli.command;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import orl.Experts;
import orl.internal.cli.option.CoverageOption;
import orl.internal.cli.option.DeviceOptions;
import orl.internal.cli.option.ExpertOptions;
import orl.internal.cli.option.MethodOptions;
import orl.internal.cli.option.TableOptions;
import orl.internal.cli.option.TimeSpan;
import orl.internal.experts.ExpertFile;
import orl.internal.experts.PathModel;
import orl.internal.io.Spool;
import orl.internal.method.Method;
import orl.internal.method.Plus;
import orl.internal.method.paper.OrlSettings;
import orl.internal.model.Bundle;
import orl.internal.motion.MotionHead;
import orl.internal.motion.SceneMap;
import orl.internal.stream.Advisers;
import orl.internal.stream.Pipe;
import orl.internal.stream.Scenes;
import orl.internal.stream.StreamSettings;
import orl.internal.stream.Tracks;
import orl.internal.support.BadInputException;
import orl.internal.support.Limits;
import orl.internal.tracks.Pictures;
import orl.internal.tracks.ReadOptions;
import orl.internal.tracks.SceneFiles;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "stream",
    description =
        "Forecast as positions arrive: a tracks table on standard input, forecasts on standard"
            + " output.",
    footer = {
      "  tracker | orl stream --fps 25 --unit m",
      "  orl stream --method orl --experts experts.csv < tracks.csv"
    })
public final class StreamCommand extends Subcommand {
  @Option(
      names = "--method",
      paramLabel = "NAME",
      description = "orl-plus or orl (default: orl-plus).")
  String name = Method.ORL_PLUS.toString();

  @Option(
      names = "--no-model",
      description = "Run orl-plus without offline paths, and so without libtorch.")
  boolean alone;

  @Option(
      names = "--quiet-after",
      paramLabel = "TIME",
      defaultValue = "5s",
      description = "End a track that has been silent this long (default: 5s).")
  TimeSpan quiet;

  @Option(
      names = "--max-tracks",
      paramLabel = "N",
      description = "The most live tracks in a scene (default: what fits in a third of the heap).")
  int maxTracks = Integer.MAX_VALUE;

  @Mixin TableOptions table;
  @Mixin ExpertOptions experts;
  @Mixin MethodOptions options;
  @Mixin CoverageOption coverage;
  @Mixin DeviceOptions device;

  @Override
  public void run() {
    options.check();
    Method method =
        Stream.of(Method.ORL_PLUS, Method.ORL)
            .filter(m -> m.toString().equals(name))
            .findFirst()
            .orElseThrow(
                () -> new BadInputException("--method must be orl-plus or orl, not " + name));
    if (alone && (method == Method.ORL || experts.file.isPresent() || experts.model.isPresent())) {
      throw new BadInputException("--no-model is for orl-plus without --experts or --model");
    }
    ReadOptions read = table.read(Optional.empty(), List.of(), scene -> true);
    Optional<Bundle> bundle = alone ? Optional.empty() : experts.bundle(terminal());
    long frameStep = read.frameStep().orElse(1L);
    double rate = read.fps().orElse(30.0) / (double) frameStep;
    Limits.check(rate >= 1e-3 && rate <= 1000, "samples a second", "between 0.001 and 1000", rate);
    OrlSettings orl = options.settings(rate, false, terminal());
    Optional<Plus> plus =
        method == Method.ORL
            ? Optional.empty()
            : Optional.of(
                new Plus(
                    MotionHead.read(ExpertOptions.head(bundle), "the model's motion head"),
                    rate,
                    orl.horizon(),
                    coverage.get()));
    int past = experts.pastSteps(rate, terminal());
    StreamSettings settings =
        new StreamSettings(
            orl,
            plus,
            rate,
            past,
            frameStep,
            quiet.steps("--quiet-after", rate, terminal()),
            maxTracks,
            1);
    try (Spool spool = new Spool();
        PathModel model =
            bundle
                .map(b -> new PathModel(b, rate, experts.seed, device.card(), device.threads()))
                .orElse(null)) {
      new Pipe(method, read, terminal())
          .run(
              terminal().in(),
              terminal().out(),
              units -> {
                Optional<Function<String, Experts>> stored =
                    experts.file.map(
                        file ->
                            Advisers.of(
                                ExpertFile.read(file, read.encoding(), units.scale(), spool),
                                frameStep,
                                terminal()));
                return new Scenes(
                    scene -> {
                      SceneFiles pictures = Pictures.find(scene, null, read);
                      return model == null
                          ? new Tracks(
                              settings, stored.map(byScene -> byScene.apply(scene)), SceneMap.NONE)
                          : new Tracks(
                              settings,
                              Optional.of(Advisers.of(model, pictures)),
                              model.map(pictures));
                    });
              });
    }
  }
}
