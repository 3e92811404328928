package orl.internal.report;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import orl.internal.io.Json;
import orl.internal.io.Versions;
import orl.internal.method.Orl;
import orl.internal.method.paper.OrlSettings;
import orl.internal.score.Comparison;
import orl.internal.score.CoverageGroups;
import orl.internal.score.EpisodeScore;
import orl.internal.score.ErrorOverTime;
import orl.internal.score.ErrorTally;
import orl.internal.score.Estimate;
import orl.internal.score.FutureTally;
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
    writeComparisons(json.name("groups"), results.groups(), results.run().units());
    writeComparisons(json.name("videos"), results.videos(), results.run().units());
    json.endObject().flush();
    out.write('\n');
  }

  private static JsonObject overall(
      Results results, JsonObject machine, Map<String, Double> timings) {
    RunDescription run = results.run();
    JsonObject summary = Json.document(VERSION);
    summary.addProperty("simulated", run.data().simulated());
    summary.addProperty("hindsight_weights", run.settings().orl().hindsight());
    if (!results.shard().isEmpty()) {
      summary.addProperty("shard", results.shard());
    }
    comparison(results.overall(), run.units()).asMap().forEach(summary::add);
    JsonObject counts = summary.getAsJsonObject("counts");
    counts.addProperty("scenes", results.videos().size());
    if (results.shard().isEmpty()) {
      counts.addProperty("walks", run.data().reading().walks());
      counts.addProperty(
          "walks_too_short", run.data().reading().walks() - results.tally().scoredWalks());
    }
    counts.addProperty("episodes_too_short", results.tally().shortEpisodes());
    counts.add("dropped_rows", Json.GSON.toJsonTree(run.data().reading().dropped()));
    counts.addProperty("bridged_samples", run.data().reading().bridged());
    counts.addProperty("counted", run.data().reading().noun());
    summary.add("notes", Json.GSON.toJsonTree(run.data().reading().notes()));
    summary.add("units", units(run.units()));
    summary.add("settings", settings(run));
    if (run.has(Orl.NAME)) {
      summary.add("regret", regret(results));
    }
    ErrorOverTime overTime = results.tally().overTime();
    summary.add(
        "error_over_time",
        binned(overTime.inEpisode(), bin -> ErrorOverTime.secondsInEpisode(bin, run), run));
    summary.add(
        "error_at_site",
        binned(overTime.atSite(), bin -> ErrorOverTime.secondsAtSite(bin, run), run));
    results.pathCoverage().ifPresent(share -> summary.addProperty("path_coverage", share));
    summary.add("coverage_by_group", coverage(results));
    summary.add("inputs", Json.GSON.toJsonTree(run.data().inputs()));
    summary.add("experts", run.models().experts());
    summary.addProperty("motion_head_sha256", run.models().motionHead());
    summary.addProperty("loaded_state_sha256", run.models().state());
    summary.addProperty("seed", run.settings().seed());
    summary.addProperty("backend", run.software().backend());
    summary.addProperty("precision", run.software().precision());
    summary.add("versions", Json.GSON.toJsonTree(Versions.all()));
    summary.add("machine", machine);
    summary.add("timings", Json.GSON.toJsonTree(timings));
    return summary;
  }

  private static void writeComparisons(JsonWriter json, Map<String, Comparison> named, Units units)
      throws IOException {
    json.beginObject();
    for (Map.Entry<String, Comparison> entry : named.entrySet()) {
      Json.GSON.toJson(comparison(entry.getValue(), units), json.name(entry.getKey()));
    }
    json.endObject();
  }

  private static JsonObject comparison(Comparison comparison, Units units) {
    JsonObject methods = new JsonObject();
    for (Comparison.Row row : comparison.rows()) {
      JsonObject method = new JsonObject();
      add(method, "ade", row.ade());
      add(method, "mse", row.mse());
      method.addProperty("hindsight", row.method().hindsight());
      if (row.method().radius()) {
        method.addProperty("coverage", row.coverage());
        method.addProperty("mean_radius", row.meanRadius());
      }
      Optional.ofNullable(comparison.futures().get(row.method().name()))
          .ifPresent(tally -> method.add("futures", futures(tally, units)));
      methods.add(row.method().name(), method);
    }
    JsonArray differences = new JsonArray();
    for (Comparison.Difference difference : comparison.differences()) {
      JsonObject pair = new JsonObject();
      pair.addProperty("method", difference.method().name());
      pair.addProperty("baseline", difference.baseline().name());
      add(pair, "ade", difference.ade());
      add(pair, "percent", difference.percent());
      differences.add(pair);
    }
    JsonObject counts = new JsonObject();
    counts.addProperty("pedestrians", comparison.people());
    counts.addProperty("episodes", comparison.episodes());
    counts.addProperty("scored_steps", comparison.steps());
    JsonObject json = new JsonObject();
    json.add("methods", methods);
    json.add("differences", differences);
    json.add("counts", counts);
    return json;
  }

  private static JsonObject futures(FutureTally tally, Units units) {
    Function<IntToDoubleFunction, JsonElement> byK =
        error ->
            Json.GSON.toJsonTree(
                IntStream.rangeClosed(1, tally.size())
                    .mapToDouble(error)
                    .map(units::length)
                    .toArray());
    JsonArray reliability = new JsonArray();
    for (FutureTally.Calibration bin : tally.reliability()) {
      JsonObject json = new JsonObject();
      json.addProperty("futures", (long) bin.count());
      json.addProperty("probability", bin.probability());
      json.addProperty("wins", bin.winRate());
      reliability.add(json);
    }
    JsonObject json = new JsonObject();
    json.addProperty("count", Math.round(tally.meanFutures()));
    json.addProperty("min_ade", units.length(tally.minAde(tally.size())));
    json.addProperty("min_fde", units.length(tally.minFde(tally.size())));
    json.addProperty("top_ade", units.length(tally.minAde(1)));
    json.addProperty("top_fde", units.length(tally.minFde(1)));
    json.addProperty("top_probability", tally.first().probability());
    json.addProperty("top_wins", tally.first().winRate());
    json.addProperty("winner_log_probability", tally.winnerLogProbability());
    json.add("min_ade_by_k", byK.apply(tally::minAde));
    json.add("min_fde_by_k", byK.apply(tally::minFde));
    json.add("reliability", reliability);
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

  private static JsonObject settings(RunDescription run) {
    JsonObject json = settings(run.settings().orl());
    json.addProperty("tuning", run.settings().tuning());
    json.addProperty("coverage", run.settings().coverage());
    json.addProperty("cover", run.settings().outputs().coversPath() ? "path" : "step");
    json.addProperty("futures", run.settings().outputs().futures());
    json.addProperty("steps_per_second", run.stepsPerSecond());
    json.add("labels", Json.GSON.toJsonTree(run.settings().labels()));
    return json;
  }

  private static JsonArray coverage(Results results) {
    Units units = results.run().units();
    JsonArray groups = new JsonArray();
    for (CoverageGroups.Group group : results.tally().coverage().groups(results.run())) {
      JsonObject json = new JsonObject();
      json.addProperty("by", group.by());
      json.addProperty("group", group.name());
      json.addProperty("scored_steps", (long) group.errors().count());
      json.addProperty("coverage", group.errors().coverage());
      json.addProperty("mean_radius", units.length(group.errors().meanRadius()));
      json.addProperty("ade", units.length(group.errors().mean()));
      groups.add(json);
    }
    return groups;
  }

  private static JsonObject regret(Results results) {
    JsonObject json = new JsonObject();
    json.addProperty("best_corrected_expert", results.regret(EpisodeScore.Regret::bestCorrected));
    if (results.run().settings().regret()) {
      json.addProperty("best_fixed_matrix", results.regret(EpisodeScore.Regret::bestFixed));
    }
    return json;
  }

  private static JsonObject binned(
      Map<String, List<ErrorTally>> bins, IntToDoubleFunction seconds, RunDescription run) {
    Function<IntToDoubleFunction, JsonElement> column =
        value ->
            Json.GSON.toJsonTree(
                Arrays.stream(ErrorOverTime.used(bins)).mapToDouble(value).toArray());
    JsonObject ade = new JsonObject();
    bins.forEach(
        (method, own) ->
            ade.add(method, column.apply(bin -> run.units().length(own.get(bin).mean()))));
    JsonObject json = new JsonObject();
    json.add("seconds", column.apply(seconds));
    json.add("scored_steps", column.apply(bin -> bins.get(run.lead()).get(bin).count()));
    json.add("ade", ade);
    return json;
  }
}
