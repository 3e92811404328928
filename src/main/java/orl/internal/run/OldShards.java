package orl.internal.run;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import orl.internal.io.ExactJson;
import orl.internal.io.Hashes;
import orl.internal.method.EpisodeForecast;
import orl.internal.method.Method;
import orl.internal.method.paper.OrlSettings;
import orl.internal.score.EpisodeDetail;
import orl.internal.score.MethodInfo;
import orl.internal.score.RunDescription;

/**
 * Converts the JSON of older shards to the present version. Version 1 had flat records, and kept
 * methods by number. Version 2 kept sums of errors in three layouts, where there is now one.
 */
final class OldShards {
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

  private OldShards() {}

  /** The fingerprint that an undamaged shard.json of version 1 has. */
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
    List<MethodInfo> methods = new ArrayList<>();
    int count = settings.get("ablation").getAsBoolean() ? METHODS.size() : WITHOUT_ABLATIONS;
    for (int m = 0; m < count; m++) {
      Method.Role role =
          m < 2
              ? Method.Role.CONTENDER
              : m < WITHOUT_ABLATIONS ? Method.Role.BASELINE : Method.Role.ABLATION;
      boolean hindsight = m == 4 || (orl.hindsight() && (m == 1 || m == 3));
      methods.add(new MethodInfo(METHODS.get(m), role, hindsight, m == 0));
    }
    JsonObject data =
        pick(old, "steps_per_second", "units", "dimension", "simulated", "inputs", "scenes");
    data.add(
        "reading",
        with(pick(old, "walks", "dropped"), Map.of("noun", "pedestrian", "notes", List.of())));
    JsonObject run = new JsonObject();
    run.add("software", pick(old, "version", "backend", "precision"));
    run.add("models", with(pick(old, "experts", "motion_head", "trained_on"), Map.of("state", "")));
    run.add("plan", with(pick(old, "batches", "reach"), Map.of("cuts", "")));
    with(run, Map.of("settings", settings, "methods", methods, "data", data));
    return ExactJson.GSON.fromJson(run, RunDescription.class);
  }

  /** Reads a batch's results of any version. */
  static BatchResult batchResult(JsonObject json) {
    int version = json.get("format_version").getAsInt();
    if (version == 1) {
      JsonObject overTime = json.getAsJsonObject("over_time");
      JsonObject distance = new JsonObject();
      overTime
          .getAsJsonArray("distance")
          .forEach(sums -> distance.add(METHODS.get(distance.size()), sums));
      overTime.add("distance", distance);
      JsonObject tally = pick(json, "short_episodes", "scored_walks", "scores");
      with(tally, Map.of("over_time", Map.of("in_episode", overTime, "at_site", Map.of())));
      with(json, Map.of("tally", tally, "detailed", json.get("portrayed")));
    }
    if (version <= 2) {
      JsonObject tally = json.getAsJsonObject("tally");
      tally.getAsJsonArray("scores").forEach(score -> upgrade(score.getAsJsonObject(), version));
      tally
          .getAsJsonObject("over_time")
          .asMap()
          .replaceAll((name, old) -> bins(old.getAsJsonObject()));
    }
    return ExactJson.GSON.fromJson(json, BatchResult.class);
  }

  /** Only the first method's coverage was kept, and only from version 2 on. */
  private static JsonObject bins(JsonObject old) {
    JsonObject byMethod = new JsonObject();
    for (String method :
        old.has("distance") ? old.getAsJsonObject("distance").keySet() : Set.<String>of()) {
      double[] steps = numbers(old.get("steps"));
      double[] distance = numbers(old.getAsJsonObject("distance").get(method));
      double[] covered =
          byMethod.isEmpty() && old.has("covered")
              ? numbers(old.get("covered"))
              : new double[steps.length];
      IntFunction<Object> bin =
          i -> Map.of("count", steps[i], "distance", distance[i], "covered", covered[i]);
      with(byMethod, Map.of(method, IntStream.range(0, steps.length).mapToObj(bin).toList()));
    }
    return byMethod;
  }

  /** Converts an episode's score in place. */
  private static void upgrade(JsonObject score, int version) {
    if (version == 1) {
      double[] distance = numbers(score.get("distance"));
      double[] squared = numbers(score.get("squared"));
      JsonObject errors = new JsonObject();
      for (int m = 0; m < distance.length; m++) {
        JsonObject sums = m == 0 ? pick(score, "covered", "radius") : new JsonObject();
        errors.add(
            METHODS.get(m), with(sums, Map.of("distance", distance[m], "squared", squared[m])));
      }
      score.add("errors", errors);
      score.add("id", pick(score, "scene", "track", "episode", "frame"));
      score.add(
          "regret",
          with(pick(score, "steps", "best_corrected", "best_fixed"), Map.of("own", squared[1])));
    }
    for (JsonElement sums : score.getAsJsonObject("errors").asMap().values()) {
      sums.getAsJsonObject().add("count", score.get("steps"));
    }
  }

  /** Reads an episode's details of any version. */
  static EpisodeDetail detail(JsonObject json, int version) {
    if (version <= 2) {
      upgrade(json.getAsJsonObject("score"), version);
    }
    if (version == 1) {
      nameMethods(json.getAsJsonObject("forecasts"));
    }
    return ExactJson.GSON.fromJson(json, EpisodeDetail.class);
  }

  private static void nameMethods(JsonObject forecasts) {

    double[] radii = numbers(forecasts.get("radii"));
    Map<String, EpisodeForecast> byMethod = new LinkedHashMap<>();
    for (double[][] positions :
        ExactJson.GSON.fromJson(forecasts.get("positions"), double[][][].class)) {
      byMethod.put(
          METHODS.get(byMethod.size()),
          new EpisodeForecast(positions, byMethod.isEmpty() ? radii : new double[0], 0));
    }
    with(
        forecasts,
        Map.of("scored", IntStream.range(0, radii.length).toArray(), "by_method", byMethod));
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
