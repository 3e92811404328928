package orl.internal.run;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import orl.internal.io.ExactJson;
import orl.internal.io.Hashes;
import orl.internal.method.EpisodeForecast;
import orl.internal.method.Method;
import orl.internal.method.MethodCatalog;
import orl.internal.method.paper.OrlSettings;
import orl.internal.score.BinnedErrors;
import orl.internal.score.EpisodeScore;
import orl.internal.score.MethodInfo;
import orl.internal.score.RunDescription;

/**
 * Brings the JSON of version 1 shards to the present shape. Those had flat records, and kept their
 * methods by number.
 */
final class ShardVersion1 {
  private static final List<String> METHODS =
      List.of(
          "orl-plus",
          "orl",
          "online",
          "offline-experts",
          "best-offline",
          "constant-velocity",
          "plus-no-correction",
          "plus-fixed-weights",
          "plus-no-online-learning",
          "plus-no-paths",
          "plus-no-scene");
  private static final int WITHOUT_ABLATIONS = 6;

  private ShardVersion1() {}

  /** What a sound shard.json has as its fingerprint. */
  static String fingerprint(JsonObject shard) {
    JsonObject setup = shard.getAsJsonObject("setup").deepCopy();
    setup.add(
        "inputs",
        ExactJson.GSON.toJsonTree(
            setup.getAsJsonArray("inputs").asList().stream()
                .map(JsonElement::getAsJsonObject)
                .map(
                    in ->
                        in.get("sha256").getAsString()
                            + in.get("format").getAsString()
                            + in.get("frame_step"))
                .sorted()
                .toList()));
    return Hashes.sha256(setup.toString()).substring(0, 16);
  }

  static RunDescription description(JsonObject shard) {
    JsonObject old = shard.getAsJsonObject("setup");
    JsonObject settings = old.getAsJsonObject("settings").deepCopy();
    settings.addProperty("kept", settings.get("forecasts").getAsBoolean() ? "HORIZON" : "NONE");
    OrlSettings orl = ExactJson.GSON.fromJson(settings.get("orl"), OrlSettings.class);
    List<MethodInfo> methods =
        METHODS.stream()
            .limit(settings.get("ablation").getAsBoolean() ? METHODS.size() : WITHOUT_ABLATIONS)
            .map(name -> MethodInfo.of(MethodCatalog.named(name, Method.class), orl))
            .map(
                info ->
                    new MethodInfo(
                        info.name(),
                        info.role(),
                        info.hindsight(),
                        info.name().equals(METHODS.get(0))))
            .toList();
    JsonObject data =
        pick(old, "steps_per_second", "units", "dimension", "simulated", "inputs", "scenes");
    data.add(
        "reading",
        with(pick(old, "walks", "dropped"), Map.of("noun", "pedestrian", "notes", List.of())));
    return ExactJson.GSON.fromJson(
        with(
            new JsonObject(),
            Map.of(
                "software",
                pick(old, "version", "backend", "precision"),
                "settings",
                settings,
                "methods",
                methods,
                "data",
                data,
                "models",
                with(pick(old, "experts", "motion_head", "trained_on"), Map.of("state", "")),
                "plan",
                with(pick(old, "batches", "reach"), Map.of("cuts", "")))),
        RunDescription.class);
  }

  static JsonObject batchResult(JsonObject old) {
    JsonObject overTime = old.getAsJsonObject("over_time");
    Map<String, JsonElement> distance = new LinkedHashMap<>();
    overTime
        .getAsJsonArray("distance")
        .forEach(sums -> distance.put(METHODS.get(distance.size()), sums));
    double[] steps = numbers(overTime.get("steps"));
    JsonObject tally =
        with(
            pick(old, "short_episodes", "scored_walks"),
            Map.of(
                "scores",
                    old.getAsJsonArray("scores").asList().stream()
                        .map(score -> score(score.getAsJsonObject()))
                        .toList(),
                "over_time",
                    Map.of(
                        "in_episode",
                        Map.of(
                            "steps",
                            steps,
                            "distance",
                            distance,
                            "covered",
                            new double[steps.length]),
                        "at_site",
                        new BinnedErrors(new double[0], Map.of(), new double[0]))));
    return with(
        pick(old, "format_version", "fingerprint", "index"),
        Map.of("tally", tally, "detailed", old.get("portrayed")));
  }

  private static EpisodeScore score(JsonObject old) {
    double[] distance = numbers(old.get("distance"));
    double[] squared = numbers(old.get("squared"));
    Map<String, EpisodeScore.Errors> errors = new LinkedHashMap<>();
    for (int m = 0; m < distance.length; m++) {
      errors.put(
          METHODS.get(m),
          new EpisodeScore.Errors(
              distance[m],
              squared[m],
              m == 0 ? old.get("covered").getAsInt() : 0,
              m == 0 ? old.get("radius").getAsDouble() : 0));
    }
    return new EpisodeScore(
        ExactJson.GSON.fromJson(old, EpisodeScore.Id.class),
        old.get("steps").getAsInt(),
        old.get("travelled").getAsDouble(),
        errors,
        new EpisodeScore.Regret(
            old.get("steps").getAsInt(),
            squared[1],
            old.get("best_corrected").getAsDouble(),
            old.get("best_fixed").getAsDouble()));
  }

  static JsonObject detail(JsonObject old) {
    JsonObject forecasts = old.getAsJsonObject("forecasts");
    double[] radii = numbers(forecasts.get("radii"));
    Map<String, EpisodeForecast> byMethod = new LinkedHashMap<>();
    for (double[][] positions :
        ExactJson.GSON.fromJson(forecasts.get("positions"), double[][][].class)) {
      byMethod.put(
          METHODS.get(byMethod.size()),
          new EpisodeForecast(positions, byMethod.isEmpty() ? radii : new double[0], 0));
    }
    return with(
        pick(old, "past", "paths", "photo"),
        Map.of(
            "score", score(old.getAsJsonObject("score")),
            "forecasts",
                with(
                    pick(forecasts, "horizon", "truth"),
                    Map.of(
                        "scored",
                        IntStream.range(0, radii.length).toArray(),
                        "by_method",
                        byMethod))));
  }

  private static double[] numbers(JsonElement packed) {
    return ExactJson.GSON.fromJson(packed, double[].class);
  }

  private static JsonObject pick(JsonObject from, String... names) {
    JsonObject picked = new JsonObject();
    Arrays.stream(names).forEach(name -> picked.add(name, Objects.requireNonNull(from.get(name))));
    return picked;
  }

  private static JsonObject with(JsonObject object, Map<String, Object> members) {
    members.forEach((name, value) -> object.add(name, ExactJson.GSON.toJsonTree(value)));
    return object;
  }
}
