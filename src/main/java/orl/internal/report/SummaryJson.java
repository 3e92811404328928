package orl.internal.report;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import orl.internal.io.Json;
import orl.internal.io.Versions;
import orl.internal.method.Method;
import orl.internal.method.paper.OrlSettings;
import orl.internal.score.Comparison;
import orl.internal.score.EpisodeScore;
import orl.internal.score.ErrorOverTime;
import orl.internal.score.Estimate;
import orl.internal.score.Results;
import orl.internal.score.RunDescription;
import orl.internal.tracks.Units;

/** The content of summary.json. Scripts depend on its members: add to them, and never rename. */
public final class SummaryJson {
  public static final int VERSION = 1;

  private SummaryJson() {}

  /** {@code machine} describes where this was computed. Videos are written one at a time. */
  public static void write(
      OutputStream out, Results results, JsonObject machine, Map<String, Double> timings)
      throws IOException {
    JsonWriter json = Json.GSON.newJsonWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8));
    json.beginObject();
    for (Map.Entry<String, JsonElement> member : overall(results, machine, timings).entrySet()) {
      Json.GSON.toJson(member.getValue(), json.name(member.getKey()));
    }
    writeComparisons(json.name("groups"), results.groups(), results.setup());
    writeComparisons(json.name("videos"), results.videos(), results.setup());
    json.endObject().flush();
    out.write('\n');
  }

  private static JsonObject overall(
      Results results, JsonObject machine, Map<String, Double> timings) {
    RunDescription setup = results.setup();
    JsonObject summary = Json.document(VERSION);
    summary.addProperty("simulated", setup.simulated());
    summary.addProperty("hindsight_weights", setup.settings().orl().hindsight());
    if (!results.shard().isEmpty()) {
      summary.addProperty("shard", results.shard());
    }
    comparison(results.overall(), setup).asMap().forEach(summary::add);
    JsonObject counts = summary.getAsJsonObject("counts");
    counts.addProperty("scenes", results.videos().size());
    if (results.shard().isEmpty()) {
      counts.addProperty("walks", setup.walks());
      counts.addProperty("walks_too_short", setup.walks() - results.scoredWalks());
    }
    counts.addProperty("episodes_too_short", results.shortEpisodes());
    counts.add("dropped_rows", Json.GSON.toJsonTree(setup.dropped()));
    summary.add("units", units(setup.units()));
    summary.add("settings", settings(setup));
    summary.add("regret", regret(results));
    summary.add("error_over_time", overTime(results));
    summary.add("inputs", Json.GSON.toJsonTree(setup.inputs()));
    summary.add("experts", setup.experts());
    summary.addProperty("motion_head_sha256", setup.motionHead());
    summary.addProperty("seed", setup.settings().seed());
    summary.addProperty("backend", setup.backend());
    summary.addProperty("precision", setup.precision());
    summary.add("versions", Json.GSON.toJsonTree(Versions.all()));
    summary.add("machine", machine);
    summary.add("timings", Json.GSON.toJsonTree(timings));
    return summary;
  }

  private static void writeComparisons(
      JsonWriter json, Map<String, Comparison> named, RunDescription setup) throws IOException {
    json.beginObject();
    for (Map.Entry<String, Comparison> entry : named.entrySet()) {
      Json.GSON.toJson(comparison(entry.getValue(), setup), json.name(entry.getKey()));
    }
    json.endObject();
  }

  private static JsonObject comparison(Comparison comparison, RunDescription setup) {
    JsonObject methods = new JsonObject();
    for (Comparison.Row row : comparison.rows()) {
      JsonObject method = new JsonObject();
      add(method, "ade", row.ade());
      add(method, "mse", row.mse());
      method.addProperty(
          "hindsight", row.method().usesHindsight(setup.settings().orl().hindsight()));
      if (row.method() == Method.ORL_PLUS) {
        method.addProperty("coverage", comparison.coverage());
        method.addProperty("mean_radius", comparison.meanRadius());
      }
      methods.add(row.method().toString(), method);
    }
    JsonArray differences = new JsonArray();
    for (Comparison.Difference difference : comparison.differences()) {
      JsonObject pair = new JsonObject();
      pair.addProperty("method", difference.method().toString());
      pair.addProperty("baseline", difference.baseline().toString());
      add(pair, "ade", difference.ade());
      add(pair, "percent", difference.percent());
      differences.add(pair);
    }
    JsonObject counts = new JsonObject();
    counts.addProperty("pedestrians", comparison.pedestrians());
    counts.addProperty("episodes", comparison.episodes());
    counts.addProperty("scored_steps", comparison.steps());
    JsonObject json = new JsonObject();
    json.add("methods", methods);
    json.add("differences", differences);
    json.add("counts", counts);
    return json;
  }

  private static void add(JsonObject json, String name, Estimate estimate) {
    json.addProperty(name, estimate.value());
    json.add(name + "_interval", Json.GSON.toJsonTree(estimate.interval()));
  }

  private static JsonObject units(Units units) {
    JsonObject json = new JsonObject();
    json.addProperty("ade", units.name());
    json.addProperty("mse", units.name() + "^2");
    json.addProperty("pixels_per_unit", units.scale());
    json.addProperty("timings", "s");
    return json;
  }

  /** The settings of orl, under the names of their flags. */
  public static JsonObject settings(OrlSettings orl) {
    JsonObject json = new JsonObject();
    json.addProperty("horizon", orl.horizon());
    json.addProperty("memory", orl.memory());
    json.addProperty("forgetting", orl.forgetting());
    json.addProperty("learning_rate", orl.learningRate());
    json.addProperty("regularizer", orl.regularizer());
    json.add("norm_bound", Json.number(orl.normBound()));
    json.addProperty("initial", orl.hold() ? "hold" : "zero");
    json.addProperty("hindsight_weights", orl.hindsight());
    return json;
  }

  private static JsonObject settings(RunDescription setup) {
    JsonObject json = settings(setup.settings().orl());
    json.addProperty("tuning", setup.settings().tuning());
    json.addProperty("coverage", setup.settings().coverage());
    json.addProperty("steps_per_second", setup.stepsPerSecond());
    json.add("labels", Json.GSON.toJsonTree(setup.settings().labels()));
    return json;
  }

  private static JsonObject regret(Results results) {
    JsonObject json = new JsonObject();
    json.addProperty("best_corrected_expert", results.regret(EpisodeScore::bestCorrected));
    if (results.setup().settings().regret()) {
      json.addProperty("best_fixed_matrix", results.regret(EpisodeScore::bestFixed));
    }
    return json;
  }

  private static JsonObject overTime(Results results) {
    RunDescription setup = results.setup();
    ErrorOverTime overTime = results.overTime();
    Function<IntToDoubleFunction, JsonElement> column =
        value ->
            Json.GSON.toJsonTree(IntStream.range(0, overTime.used()).mapToDouble(value).toArray());
    JsonObject ade = new JsonObject();
    setup
        .methods()
        .forEach(
            m ->
                ade.add(
                    m.toString(), column.apply(bin -> setup.units().length(overTime.ade(m, bin)))));
    JsonObject json = new JsonObject();
    json.add(
        "seconds",
        column.apply(bin -> overTime.centre(bin, setup.horizon()) / setup.stepsPerSecond()));
    json.add("scored_steps", column.apply(bin -> overTime.steps()[bin]));
    json.add("ade", ade);
    return json;
  }
}
