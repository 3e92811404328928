package orl.internal.figure;

import de.siegmar.fastcsv.writer.CsvWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import orl.internal.io.Csv;
import orl.internal.io.Hashes;
import orl.internal.io.OwnFile;
import orl.internal.io.Photos;
import orl.internal.method.Kalman;
import orl.internal.method.Method;
import orl.internal.score.EpisodeDetail;
import orl.internal.score.EpisodeScore;
import orl.internal.score.MethodInfo;
import orl.internal.score.RunDescription;
import orl.internal.support.Decimals;
import orl.internal.tracks.Units;

/**
 * The files that {@code plot} writes for one episode: its paths, its instantaneous and cumulative
 * errors, and orl's weights.
 *
 * @param methods the names of those to draw; none for all of the run's
 * @param squared whether the errors are squared distances, as the paper's loss is
 * @param csv whether to write the numbers behind each figure too
 * @param paper whether to draw as the paper does: no titles, and one forecast a second on the photo
 */
public record EpisodePlot(
    List<String> methods, boolean squared, boolean pdf, boolean csv, boolean paper) {
  /** The methods that the paper compares. */
  public static final List<String> PAPER_METHODS =
      List.of("orl", "online", "offline-experts", "best-offline");

  public static final EpisodePlot PAPER = new EpisodePlot(PAPER_METHODS, true, true, true, true);

  /** Ends the header of each table. */
  private static final String SIGNATURE = ",unit,simulated";

  /** A figure, and its numbers: {@code rows} have the {@code columns}, in the {@code unit}. */
  private record Panel(
      String name, Figure figure, String columns, String unit, Stream<List<String>> rows) {}

  /** Returns the paths that it wrote. It writes none if one holds a file of the user's. */
  public List<Path> save(EpisodeDetail detail, RunDescription run, Path folder) {
    EpisodeScore.Id id = detail.score().id();
    String stem = fileName(id.scene()) + "-" + fileName(id.track()) + "-" + id.episode() + "-";
    List<Panel> panels = panels(detail, run);
    Function<Panel, OwnFile> table =
        panel -> new OwnFile(folder.resolve(stem + panel.name() + ".csv"), SIGNATURE);
    for (Panel panel : panels) {
      FigureFiles.claim(folder, stem + panel.name(), pdf);
      if (csv) {
        table.apply(panel).claim();
      }
    }
    List<Path> written = new ArrayList<>();
    for (Panel panel : panels) {
      written.addAll(FigureFiles.save(panel.figure(), folder, stem + panel.name(), pdf));
      if (csv) {
        List<String> last = List.of(panel.unit(), Boolean.toString(run.data().simulated()));
        table
            .apply(panel)
            .write(
                out -> {
                  CsvWriter writer = Csv.writer(out);
                  writer.writeRecord((panel.columns() + SIGNATURE).split(",", -1));
                  panel
                      .rows()
                      .forEach(
                          row ->
                              writer.writeRecord(
                                  Stream.concat(row.stream(), last.stream()).toList()));
                  writer.flush();
                });
        written.add(table.apply(panel).path());
      }
    }
    return written;
  }

  /** Names come from the data. They must not steer the path, and two must not become one. */
  private static String fileName(String name) {
    String plain = name.substring(0, Math.min(30, name.length())).replaceAll("[^A-Za-z0-9_]", "_");
    return plain.equals(name) ? name : plain + "." + Hashes.sha256(name).substring(0, 6);
  }

  private List<Panel> panels(EpisodeDetail detail, RunDescription run) {
    List<MethodInfo> drawn =
        methods.isEmpty()
            ? run.mainMethods()
            : run.methods().stream().filter(method -> methods.contains(method.name())).toList();
    EpisodeFigures figures = new EpisodeFigures(detail, run, drawn);
    // All methods on one photo would hide each other, unless few were asked for.
    Predicate<MethodInfo> onPhoto =
        method ->
            !methods.isEmpty()
                || method.role() == Method.Role.CONTENDER
                || method.name().equals(Kalman.NAME);
    int stride = paper ? (int) Math.max(1, Math.round(run.stepsPerSecond())) : 1;
    List<Panel> panels = new ArrayList<>();
    Figure paths =
        figures.paths(title("Paths", run), Photos.readIfThere(detail.photo()), onPhoto, stride);
    panels.add(
        new Panel("paths", paths, "path,seconds,x,y", run.units().name(), positions(figures)));
    List<Series> errors = figures.errors(MethodInfo::label);
    errors.addAll(figures.radii());
    panels.add(errorPanel("error", "Instantaneous error", errors, run));
    panels.add(
        errorPanel("cumulative", "Cumulative error", figures.errors(MethodInfo::label), run));
    figures
        .weights()
        .ifPresent(
            weights -> {
              String title =
                  title(
                      "Weights of orl" + (run.settings().orl().hindsight() ? " (hindsight)" : ""),
                      run);
              Stream<List<String>> rows =
                  IntStream.range(0, weights.length)
                      .boxed()
                      .flatMap(
                          i ->
                              rows(
                                  Integer.toString(i),
                                  Series.upTo(weights[i].length),
                                  t -> new double[] {t / run.stepsPerSecond(), weights[i][t]}));
              panels.add(
                  new Panel(
                      "weights",
                      figures.weights(title, weights),
                      "expert,seconds,weight",
                      "",
                      rows));
            });
    return panels;
  }

  private Panel errorPanel(String name, String title, List<Series> lines, RunDescription run) {
    boolean summed = name.equals("cumulative");
    for (Series line : lines) {
      Arrays.setAll(
          line.y(),
          i -> Math.pow(line.y()[i], squared ? 2 : 1) + (summed && i > 0 ? line.y()[i - 1] : 0));
    }
    String measure = (summed ? "summed " : "") + (squared ? "squared error" : "distance");
    String label = measure + " (" + run.units().name() + (squared ? "²)" : ")");
    return new Panel(
        name,
        Chart.lines(EpisodeFigures.TIME, y -> Axis.logarithmic(label, y), lines)
            .figure(title(title, run), ""),
        "method,seconds," + measure.replace(' ', '_'),
        run.units().name() + (squared ? "^2" : ""),
        lines.stream()
            .flatMap(
                line ->
                    rows(
                        line.name().replace(" (hindsight)", ""),
                        Series.upTo(line.x().length),
                        i -> new double[] {line.x()[i], line.y()[i]})));
  }

  /**
   * Every step of the past, the walk, the forecasts (at the time forecast) and the offline paths.
   */
  private static Stream<List<String>> positions(EpisodeFigures figures) {
    RunDescription run = figures.run();
    EpisodeDetail detail = figures.detail();
    double rate = run.stepsPerSecond();
    Units units = run.units();
    double[][] past = detail.past();
    double[][] truth = detail.forecasts().truth();
    int[] steps = Series.upTo(truth[0].length);
    List<Stream<List<String>>> parts = new ArrayList<>();
    parts.add(
        rows(
            "past",
            Series.upTo(past[0].length),
            t ->
                new double[] {
                  (t + 1 - past[0].length) / rate,
                  units.length(past[0][t]),
                  units.length(past[1][t])
                }));
    parts.add(
        rows(
            "walk",
            steps,
            t -> new double[] {t / rate, units.length(truth[0][t]), units.length(truth[1][t])}));
    for (MethodInfo method : figures.methods()) {
      double[][] at = detail.forecasts().byMethod().get(method.name()).positions();
      parts.add(
          rows(
              method.name(),
              detail.forecasts().scored(),
              t ->
                  new double[] {
                    (t + run.horizon()) / rate, units.length(at[0][t]), units.length(at[1][t])
                  }));
    }
    int experts = figures.hasOfflinePaths() ? detail.paths().experts() : 0;
    double[][] advice = experts == 0 ? truth : detail.paths().expand(steps.length);
    IntStream.range(0, experts)
        .forEach(
            i ->
                parts.add(
                    rows(
                        "expert " + i,
                        steps,
                        t ->
                            new double[] {
                              t / rate,
                              units.length(advice[0][t * experts + i]),
                              units.length(advice[1][t * experts + i])
                            })));
    return parts.stream().flatMap(rows -> rows);
  }

  private static Stream<List<String>> rows(
      String name, int[] indices, IntFunction<double[]> numbers) {
    return Arrays.stream(indices)
        .mapToObj(
            i ->
                Stream.concat(
                        Stream.of(name), Arrays.stream(numbers.apply(i)).mapToObj(Decimals::six))
                    .toList());
  }

  /** A paper's figure has a caption instead, but simulated data and hindsight are always marked. */
  private String title(String title, RunDescription run) {
    return paper && !run.data().simulated() && !run.settings().orl().hindsight()
        ? ""
        : title + (run.data().simulated() ? " (simulated data)" : "");
  }
}
