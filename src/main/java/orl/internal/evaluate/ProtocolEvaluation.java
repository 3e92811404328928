package orl.internal.evaluate;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import de.siegmar.fastcsv.writer.CsvWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import orl.internal.io.Csv;
import orl.internal.io.Json;
import orl.internal.score.Estimate;
import orl.internal.support.Decimals;

/**
 * Scores under a benchmark's protocol: of one method, or of a model before and after correction.
 */
public final class ProtocolEvaluation {
  public static final String PER_WINDOW_HEADER = "scene,track,last_observed_frame,method,unit";

  /** The scenes of ETH/UCY in the order of the field's tables, and their files. */
  private static final List<Map.Entry<String, String>> USUAL_SCENES =
      List.of(
          Map.entry("eth", "biwi_eth"),
          Map.entry("hotel", "biwi_hotel"),
          Map.entry("univ", "students00[13]"),
          Map.entry("zara1", "crowds_zara01"),
          Map.entry("zara2", "crowds_zara02"));

  private final Benchmark benchmark;
  private final Optional<MethodScores> before;
  private final MethodScores after;
  private final boolean futures;
  private final long seed;
  private final List<String> notes;

  /** The windows of each row of the table. */
  private final Map<String, List<Benchmark.Entry>> rows = new LinkedHashMap<>();

  /**
   * Keeps the windows that every method forecast.
   *
   * @param futures whether futures were asked for
   * @param notes what else a reader must know
   */
  public ProtocolEvaluation(
      Benchmark all,
      Optional<MethodScores> before,
      MethodScores after,
      boolean futures,
      long seed,
      List<String> notes) {
    this.before = before;
    this.after = after;
    this.futures = futures || after.paths() > 1;
    this.seed = seed;
    benchmark =
        all.filter(entry -> methods().stream().allMatch(m -> m.windows().containsKey(entry)));
    Map<String, List<Benchmark.Entry>> scenes = scenes();
    for (Map.Entry<String, String> usual : USUAL_SCENES) {
      for (String scene : List.copyOf(scenes.keySet())) {
        if (scene.matches("(?i)(.*[/_])?" + usual.getValue())
            && !scenes.containsKey(usual.getKey())) {
          rows.computeIfAbsent(usual.getKey(), name -> new ArrayList<>())
              .addAll(scenes.remove(scene));
        }
      }
    }
    rows.putAll(scenes);
    this.notes = new ArrayList<>(notes);
    if (benchmark.size() < benchmark.asked()) {
      this.notes.add(
          Decimals.format(
              "%,d of all %,d windows were scored; the others had no forecast or no future.",
              benchmark.size(), benchmark.asked()));
    }
    for (MethodScores method : methods()) {
      double defined = method.tally(Score.KDE_NLL, benchmark.entries()).count();
      if (defined > 0 && defined < benchmark.size()) {
        this.notes.add(
            Decimals.format(
                "The KDE NLL of %s leaves out %s whose paths lie on a line.",
                method.name(), Decimals.count(benchmark.size() - (long) defined, "window")));
      }
    }
    if (rows.size() > USUAL_SCENES.size()
        && USUAL_SCENES.stream().allMatch(usual -> rows.containsKey(usual.getKey()))) {
      this.notes.add(
          "Papers average eth, hotel, univ, zara1 and zara2 only; name their six files for that"
              + " mean.");
    }
    this.notes.add(benchmark.rule());
    after.caveat().ifPresent(this.notes::add);
  }

  private List<MethodScores> methods() {
    return Stream.concat(before.stream(), Stream.of(after)).toList();
  }

  private Map<String, List<Benchmark.Entry>> scenes() {
    return benchmark.entries().stream()
        .collect(
            Collectors.groupingBy(
                entry -> entry.scene().video.name(), LinkedHashMap::new, Collectors.toList()));
  }

  private String unit() {
    return benchmark.data().units().name();
  }

  /** Those that apply to a method, and are defined on some window. */
  private List<Score> scores(MethodScores method) {
    return Arrays.stream(Score.values())
        .filter(score -> futures || !score.needsFutures())
        .filter(score -> !Double.isNaN(method.mean(score, benchmark.entries())))
        .toList();
  }

  private double meanOfRows(MethodScores method, Score score) {
    return rows.values().stream().mapToDouble(row -> method.mean(score, row)).sum() / rows.size();
  }

  private PairedDifferences differences(Score score) {
    return PairedDifferences.of(score, before.orElseThrow(), after, rows.values(), seed);
  }

  public void addTo(JsonObject document) {
    json(after).asMap().forEach(document::add);
    document.addProperty("incomplete", benchmark.asked() - benchmark.size());
    document.addProperty("all_windows", benchmark.asked());
    document.addProperty("protocol", benchmark.protocol().toString());
    document.addProperty("lone_windows", benchmark.dropsLone() ? "dropped" : "kept");
    document.addProperty("step_seconds", 1 / benchmark.data().stepsPerSecond());
    document.add("notes", Json.GSON.toJsonTree(notes));
    before.ifPresent(
        first -> {
          document.add("before", json(first));
          JsonObject differences = new JsonObject();
          for (Score score : scores(after).stream().filter(scores(first)::contains).toList()) {
            PairedDifferences paired = differences(score);
            JsonObject byRow = new JsonObject();
            rows.keySet().forEach(row -> byRow.add(row, json(paired.rows().get(byRow.size()))));
            JsonObject own = new JsonObject();
            own.add("rows", byRow);
            own.add("mean_of_scenes", json(paired.mean()));
            differences.add(score.toString(), own);
          }
          document.add("differences", differences);
        });
  }

  private static JsonElement json(Estimate estimate) {
    return Double.isNaN(estimate.value()) ? new JsonObject() : Json.GSON.toJsonTree(estimate);
  }

  private JsonObject json(MethodScores method) {
    List<Score> scores = scores(method);
    Function<List<Benchmark.Entry>, JsonObject> pooled =
        entries -> json(scores, score -> method.mean(score, entries), entries.size());
    JsonObject json = pooled.apply(benchmark.entries());
    json.addProperty("method", method.name());
    json.addProperty("paths", method.paths());
    json.addProperty("online", method.online());
    json.addProperty("hindsight", method.hindsight());
    method.caveat().ifPresent(caveat -> json.addProperty("caveat", caveat));
    json.add("mean_of_scenes", json(scores, score -> meanOfRows(method, score), benchmark.size()));
    json.add("scenes", new JsonObject());
    scenes()
        .forEach(
            (name, entries) -> json.getAsJsonObject("scenes").add(name, pooled.apply(entries)));
    json.add("rows", new JsonObject());
    rows.forEach((name, entries) -> json.getAsJsonObject("rows").add(name, pooled.apply(entries)));
    return json;
  }

  private JsonObject json(List<Score> scores, ToDoubleFunction<Score> value, int windows) {
    JsonObject json = new JsonObject();
    scores.stream()
        .filter(score -> !Double.isNaN(value.applyAsDouble(score)))
        .forEach(score -> json.addProperty(score.toString(), value.applyAsDouble(score)));
    json.addProperty("unit", unit());
    json.addProperty("windows", windows);
    return json;
  }

  /** A row for each scene, and their mean. Without {@code chosen} scores, it has the usual ones. */
  public ScoreTable table(List<Score> chosen) {
    List<String> header = new ArrayList<>(List.of("scene", "windows"));
    List<List<String>> cells = new ArrayList<>();
    rows.forEach(
        (name, entries) ->
            cells.add(new ArrayList<>(List.of(name, Decimals.format("%,d", entries.size())))));
    cells.add(new ArrayList<>(List.of("mean", "")));
    List<List<Benchmark.Entry>> windows = List.copyOf(rows.values());
    for (Score score : chosen.isEmpty() ? usualScores() : chosen) {
      for (MethodScores method : methods()) {

        header.add(
            before.isEmpty()
                ? score.heading
                : method.method().equals(after.method()) ? "after" : score.heading + " before");
        for (int row = 0; row < cells.size(); row++) {
          cells
              .get(row)
              .add(
                  cell(
                      score,
                      "",
                      row < rows.size()
                          ? method.mean(score, windows.get(row))
                          : meanOfRows(method, score)));
        }
      }
      if (before.isPresent()) {
        header.add("change (95% interval)");
        PairedDifferences paired = differences(score);
        for (int row = 0; row < cells.size(); row++) {
          Estimate change = row < rows.size() ? paired.rows().get(row) : paired.mean();
          cells
              .get(row)
              .add(
                  cell(score, "+", change.value())
                      + (change.interval().isEmpty()
                          ? ""
                          : change.interval().stream()
                              .map(end -> cell(score, "+", end))
                              .collect(Collectors.joining(" to ", " (", ")"))));
        }
      }
    }
    List<String> all = new ArrayList<>(notes);
    before.ifPresent(
        first ->
            all.add(
                0,
                "Intervals are paired, from 1,000 draws of whole tracks; a row with fewer than 30"
                    + " tracks has none."));
    return new ScoreTable(headline(), header, rows.size() > 1 ? cells : cells.subList(0, 1), all);
  }

  private List<Score> usualScores() {
    if (before.isPresent()) {
      return futures ? List.of(Score.MIN_ADE, Score.MIN_FDE) : List.of(Score.ADE, Score.FDE);
    }
    List<Score> scores = new ArrayList<>(scores(after));
    scores.removeAll(List.of(Score.TOP_PROBABILITY, Score.TOP_WINS, Score.WINNER_LOG_PROBABILITY));
    if (futures && isBestOfPaths()) {
      scores.removeAll(List.of(Score.ADE, Score.FDE));
    }
    return scores;
  }

  private boolean isBestOfPaths() {
    return after.method().isEmpty() && benchmark.protocol() == Protocol.ETH_UCY;
  }

  private static String cell(Score score, String sign, double value) {
    return Double.isNaN(value)
        ? "n/a"
        : score.isShare()
            ? Decimals.format("%" + sign + ".1f", 100 * value)
            : Decimals.format("%" + sign + ".3f", value);
  }

  private String headline() {
    String size =
        " under " + benchmark.protocol() + ", on " + Decimals.count(benchmark.size(), "window");
    String name = after.name() + (after.hindsight() ? " (hindsight)" : "");
    if (before.isPresent()) {
      return Decimals.format(
          "The model (%s) before and after correction by %s (%s)%s. Lengths are in %s.",
          Decimals.count(before.get().paths(), "path"),
          name,
          Decimals.count(after.paths(), "path"),
          size,
          unit());
    }
    String paths =
        after.paths() == 1
            ? ""
            : after.method().isPresent()
                ? " with " + after.paths() + " futures"
                : (isBestOfPaths() ? ", best of " : ", first of ") + after.paths();
    return Decimals.format(
        "%s%s%s: ADE %s %s, FDE %s %s%s",
        name,
        paths,
        size,
        Decimals.error(after.mean(Score.ADE, benchmark.entries())),
        unit(),
        Decimals.error(after.mean(Score.FDE, benchmark.entries())),
        unit(),
        rows.size() > 1 ? ", pooled over windows." : ".");
  }

  /** A row for each window and method. A score that is undefined is left empty. */
  public void writePerWindow(OutputStream out) throws IOException {
    List<Score> scores =
        methods().stream().map(this::scores).flatMap(List::stream).distinct().sorted().toList();
    CsvWriter csv = Csv.writer(out);
    csv.writeRecord(
        Stream.concat(
                Arrays.stream(PER_WINDOW_HEADER.split(",", -1)),
                scores.stream().map(Score::toString))
            .toList());
    for (Benchmark.Entry entry : benchmark.entries()) {
      for (MethodScores method : methods()) {
        List<String> row =
            new ArrayList<>(
                List.of(
                    Csv.guard(entry.scene().video.name()),
                    Csv.guard(entry.track()),
                    Long.toString(entry.frame()),
                    method.name(),
                    unit()));
        scores.stream()
            .map(method.windows().get(entry)::get)
            .forEach(value -> row.add(value.isNaN() ? "" : Decimals.six(value)));
        csv.writeRecord(row);
      }
    }
    csv.flush();
  }

  /** The last method's forecasts, which must have been kept, as NumPy arrays. */
  public void writeForecasts(OutputStream out) throws IOException {
    WindowExport.writeForecasts(
        out,
        benchmark.entries(),
        benchmark.entries().stream().map(after.forecasts()::get).toList(),
        benchmark.data().units());
  }
}
