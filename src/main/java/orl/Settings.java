package orl;

import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import orl.internal.method.live.LiveSettings;
import orl.internal.method.live.Outputs;
import orl.internal.method.live.PathSource;
import orl.internal.method.paper.OrlSettings;
import orl.internal.motion.HeadWeights;
import orl.internal.run.ExpertChoice;
import orl.internal.tracks.ReadOptions;

/** What a {@link Forecaster.Builder} has been told, and what follows from it. */
final class Settings {
  Optional<Experts> experts = Optional.empty();
  Optional<Path> expertsFile = Optional.empty();
  Optional<Path> state = Optional.empty();
  ReadOptions camera = ReadOptions.DEFAULT;
  boolean boxes;
  boolean pretrained = true;
  boolean wholePath;
  int futures;
  boolean coversPath;
  double coverage = LiveSettings.COVERAGE;
  long seed;

  double samplesPerSecond = 30;
  OptionalDouble scale = OptionalDouble.empty();
  OptionalInt horizon = OptionalInt.empty();
  OptionalInt past = OptionalInt.empty();
  OptionalInt maxGap = OptionalInt.empty();
  OptionalInt quiet = OptionalInt.empty();
  int maxTracks = Integer.MAX_VALUE;

  int memory = OrlSettings.PAPER.memory();
  double forgetting = OrlSettings.PAPER.forgetting();
  double learningRate = OrlSettings.PAPER.learningRate();
  double regularizer = OrlSettings.PAPER.regularizer();
  double normBound = OrlSettings.PAPER.normBound();
  boolean hold;

  String backend = "auto";
  int threads = Math.min(1024, Runtime.getRuntime().availableProcessors());

  OrlSettings orl(double rate) {
    return new OrlSettings(
        horizon.orElse(steps(OrlSettings.HORIZON_SECONDS, rate)),
        memory,
        forgetting,
        learningRate,
        regularizer,
        normBound,
        hold,
        false);
  }

  Outputs outputs() {
    return new Outputs(wholePath, futures, coversPath);
  }

  /** How many samples the experts wait for. */
  int expertsPast(double rate) {
    return past.orElse(steps(OrlSettings.PAST_SECONDS, rate));
  }

  private static int steps(double seconds, double rate) {
    return (int) Math.max(1, Math.round(seconds * rate));
  }

  Optional<OfflineModel> model() {
    return experts.filter(OfflineModel.class::isInstance).map(OfflineModel.class::cast);
  }

  /** The program's own experts, which an {@link OfflineModel} is not. */
  Optional<PathSource> program(double rate, double pixelsPerUnit) {
    return experts
        .filter(own -> model().isEmpty())
        .map(own -> new CheckedExperts(own, expertsPast(rate), pixelsPerUnit));
  }

  Optional<HeadWeights> head() {
    return pretrained
        ? Optional.of(ExpertChoice.headOf(model().map(OfflineModel::bundle)))
        : Optional.empty();
  }
}
