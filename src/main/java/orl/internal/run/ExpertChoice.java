package orl.internal.run;

import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Predicate;
import orl.internal.experts.ExpertCache;
import orl.internal.experts.UserForecasts;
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
    UserForecasts user,
    Optional<Model> model,
    Optional<HeadWeights> head,
    Predicate<String> trainedOn,
    OptionalInt past) {
  /** How to run a bundle; {@code card} is the GPU to use if libtorch has any. */
  public record Model(
      Bundle bundle, long seed, int card, int threads, Optional<ExpertCache> cache) {}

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
