package orl.internal.run;

import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Predicate;
import orl.internal.experts.ExpertCache;
import orl.internal.experts.ExpertFile;
import orl.internal.experts.PathModel;
import orl.internal.model.Bundle;
import orl.internal.motion.HeadWeights;
import orl.internal.sdd.Split;

/**
 * Where a job's offline paths and weights come from.
 *
 * @param user the user's own, which take the model's place
 * @param model the model to run, if any
 * @param head the motion head, if any
 * @param trainedOn which scenes the model or the head has seen
 * @param past steps before a walk's first episode; empty to choose
 */
public record ExpertChoice(
    Optional<ExpertFile> user,
    Optional<Model> model,
    Optional<HeadWeights> head,
    Predicate<String> trainedOn,
    OptionalInt past) {
  /** How to run a bundle; {@code card} is the GPU to use if libtorch has any. */
  public record Model(
      Bundle bundle, long seed, int card, int threads, Optional<ExpertCache> cache) {
    public PathModel open(double stepsPerSecond) {
      return new PathModel(bundle, stepsPerSecond, seed, card, threads);
    }
  }

  /** The user's paths of whole episodes. */
  public Optional<ExpertFile> paths() {
    return user.filter(file -> !file.isRolling());
  }

  public Optional<ExpertFile> rolling() {
    return user.filter(ExpertFile::isRolling);
  }

  /** The bundle's motion head if it has one, and otherwise the built-in one. */
  public static HeadWeights headOf(Optional<Bundle> bundle) {
    return bundle
        .flatMap(Bundle::motionFile)
        .map(HeadWeights::read)
        .orElseGet(HeadWeights::builtIn);
  }

  /** The scenes that a bundle and the head that goes with it have seen. */
  public static Predicate<String> seenBy(Optional<Bundle> bundle, boolean pretrained) {
    boolean builtIn = pretrained && bundle.flatMap(Bundle::motionFile).isEmpty();
    return scene ->
        (builtIn && Split.TRAIN.has(scene))
            || bundle.filter(b -> b.trainedOn().contains(scene)).isPresent();
  }
}
