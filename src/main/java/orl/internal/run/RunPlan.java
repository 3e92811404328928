package orl.internal.run;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import orl.internal.experts.Batch;
import orl.internal.experts.Episode;
import orl.internal.experts.ExpertFile;
import orl.internal.io.Hashes;
import orl.internal.io.Versions;
import orl.internal.method.Method;
import orl.internal.method.MethodCatalog;
import orl.internal.method.OrlPlus;
import orl.internal.method.live.LiveSettings;
import orl.internal.method.site.Part;
import orl.internal.motion.HeadWeights;
import orl.internal.score.DataDescription;
import orl.internal.score.MethodInfo;
import orl.internal.score.RunDescription;
import orl.internal.score.RunSettings;
import orl.internal.support.BadInputException;
import orl.internal.support.Decimals;
import orl.internal.support.Progress;
import orl.internal.tracks.SceneFiles;
import orl.internal.tracks.Video;
import orl.internal.tracks.Walk;
import orl.internal.tracks.input.Dataset;

/** What a run will do: which methods, and on which steps of which episodes. */
public final class RunPlan {
  private final RunInputs inputs;
  private final RunSettings settings;
  private final List<Method> methods;
  private final Map<String, List<Episode>> episodes = new HashMap<>();

  /** Where rolling forecasts are scored, all methods keep to the steps that those cover. */
  private final IdentityHashMap<Episode, BitSet> covered = new IdentityHashMap<>();

  /**
   * Refuses a method that the inputs do not allow.
   *
   * @param ablation whether to add orl-plus without each of the parts that it uses here
   * @param wanted none for all that can run
   */
  public RunPlan(
      RunInputs inputs,
      RunSettings settings,
      boolean ablation,
      List<Method> wanted,
      Progress progress) {
    this.settings = settings;
    inputs
        .batches()
        .forEach(
            batch ->
                episodes
                    .computeIfAbsent(batch.video().name(), name -> new ArrayList<>())
                    .addAll(batch.episodes()));
    Set<Method.Needs> atHand = EnumSet.noneOf(Method.Needs.class);
    if (inputs.experts().count() > 0) {
      atHand.add(Method.Needs.OFFLINE_PATHS);
    }
    if (inputs.choice().rolling().filter(rolling -> cover(inputs, rolling, progress)).isPresent()) {
      atHand.add(Method.Needs.ROLLING_FORECASTS);
    }
    Set<Part> used = usedParts(inputs);
    methods =
        MethodCatalog.available(atHand, used).stream()
            .filter(
                method ->
                    wanted.contains(method)
                        || (method.role() == Method.Role.ABLATION ? ablation : wanted.isEmpty()))
            .toList();
    for (Method method : wanted) {
      if (!methods.contains(method)) {
        throw new BadInputException(
            method.name()
                + " "
                + switch (method.needs()) {
                  case OFFLINE_PATHS ->
                      "needs offline paths, from the model or from an experts file of whole"
                          + " episodes";
                  case ROLLING_FORECASTS ->
                      "needs rolling forecasts at this horizon, from an experts file with a"
                          + " made_at column";
                  case NOTHING -> "takes away a part that this run does not use";
                });
      }
    }
    boolean needsPaths =
        methods.stream().anyMatch(method -> method.needs() == Method.Needs.OFFLINE_PATHS);
    this.inputs =
        needsPaths || inputs.choice().paths().isPresent() || inputs.experts().count() == 0
            ? inputs
            : inputs.withoutPaths(methods.stream().anyMatch(OrlPlus.class::isInstance));
  }

  private Set<Part> usedParts(RunInputs given) {
    ExpertChoice choice = given.choice();
    boolean futures = settings.futures() != null;
    boolean model = choice.model().isPresent();
    boolean photo =
        given.data().videos().stream().anyMatch(video -> !video.pictures().equals(SceneFiles.NONE));
    return Arrays.stream(Part.values())
        .filter(
            part ->
                switch (part) {
                  case PRETRAINED -> choice.head().isPresent();
                  case SCENE -> choice.head().isPresent() && model && photo;
                  case PATHS -> choice.paths().isPresent() || (model && futures);
                  case PAST_ERRORS -> futures;
                  default -> true;
                })
        .collect(Collectors.toSet());
  }

  private boolean cover(RunInputs given, ExpertFile rolling, Progress progress) {
    long possible = 0;
    long found = 0;

    for (Video video : given.data().videos()) {
      ExpertFile.InScene scene = rolling.ofScene(video.name());
      for (Episode episode : episodesOf(video)) {
        BitSet steps = episode.scored(horizon());
        possible += steps.cardinality();
        for (int made = steps.nextSetBit(0); made >= 0; made = steps.nextSetBit(made + 1)) {
          steps.set(
              made,
              scene
                  .given(episode.track(), episode.frame(made), episode.walk().frameStep())
                  .covers(horizon()));
        }
        found += steps.cardinality();
        covered.put(episode, steps);
      }
    }
    if (found == 0) {
      covered.clear();
      progress.note(
          "warning: "
              + rolling.path()
              + " has no forecast "
              + Decimals.count(horizon(), "step")
              + " ahead that can be scored, so given is left out; check --horizon");
    } else if (found < possible) {
      progress.note(
          Decimals.format(
              "%s covers %,d of the %,d steps that could be scored, and every method is scored on"
                  + " those",
              rolling.path(), found, possible));
    }
    return found > 0;
  }

  public RunInputs inputs() {
    return inputs;
  }

  public RunSettings settings() {
    return settings;
  }

  public List<Method> methods() {
    return methods;
  }

  public int horizon() {
    return settings.orl().horizon();
  }

  List<Episode> episodesOf(Video video) {
    return episodes.getOrDefault(video.name(), List.of());
  }

  /** The steps whose forecasts are scored. Nobody may change the set. */
  BitSet scored(Episode episode) {
    return covered.isEmpty() ? episode.scored(horizon()) : covered.get(episode);
  }

  /** Any step can be asked for, since the episodes say where scoring starts. */
  LiveSettings liveSettings(Video video, int horizons) {
    return new LiveSettings(
        settings.orl(),
        inputs.data().stepsPerSecond(),
        video.conventions().frameStep(),
        0,
        settings.coverage(),
        horizons);
  }

  LiveSettings liveSettings(Video video) {
    return new LiveSettings(
        settings.orl(),
        inputs.data().stepsPerSecond(),
        video.conventions().frameStep(),
        0,
        settings.coverage(),
        settings.outputs());
  }

  /**
   * The scene that the report shows: the largest, of those that the model never saw if there are
   * any.
   */
  String featured() {
    return Collections.max(
            inputs.data().videos(),
            Comparator.comparingDouble(
                video ->
                    episodesOf(video).stream()
                            .mapToLong(episode -> scored(episode).cardinality())
                            .sum()
                        * (inputs.choice().trainedOn().test(video.name()) ? 1e-15 : 1)))
        .name();
  }

  /** {@code state} is the hash of the state that is loaded, or empty. */
  public RunDescription describe(String backend, String precision, String state) {
    Dataset data = inputs.data();
    MessageDigest cuts = Hashes.sha256();
    for (Batch batch : inputs.batches()) {
      batch
          .episodes()
          .forEach(
              e ->
                  cuts.update(
                      (e.frame(0) + "+" + e.steps() + " ").getBytes(StandardCharsets.UTF_8)));
    }
    double seconds =
        data.videos().stream()
            .mapToDouble(
                video ->
                    (double)
                            (video.walks().stream()
                                    .mapToLong(walk -> walk.frame(walk.length()))
                                    .max()
                                    .orElseThrow()
                                - firstFrame(video))
                        / video.conventions().fps())
            .max()
            .orElseThrow();
    return new RunDescription(
        new RunDescription.Software(Versions.orl(), backend, precision),
        settings,
        methods.stream().map(method -> MethodInfo.of(method, settings.orl())).toList(),
        DataDescription.of(data, inputs.simulated(), inputs.notes()),
        new RunDescription.Models(
            inputs.experts().identity(data.videos()),
            inputs.choice().head().map(HeadWeights::sha256).orElse(""),
            state,
            inputs.trainedOn()),
        new RunDescription.Plan(
            inputs.batches().size(),
            Batch.mostSteps(inputs.batches()) - 1,
            seconds,
            Hashes.hex(cuts).substring(0, 16)));
  }

  static long firstFrame(Video video) {
    return video.walks().stream().mapToLong(Walk::firstFrame).min().orElseThrow();
  }
}
