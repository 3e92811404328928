package orl.internal.sweep;

import de.siegmar.fastcsv.writer.CsvWriter;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import orl.internal.figure.Figure;
import orl.internal.figure.FigureFiles;
import orl.internal.figure.Heatmap;
import orl.internal.io.Csv;
import orl.internal.io.OwnFile;
import orl.internal.method.paper.OrlSettings;
import orl.internal.support.Decimals;
import orl.internal.support.Progress;
import orl.internal.tracks.Units;

/** A sweep's table and heatmaps. */
public final class SweepFiles {
  private static final String HEADER =
      "horizon,memory,forgetting,learning_rate,regularizer,norm_bound,initial,hindsight,train_ade,train_mse,train_steps,test_ade,test_mse,test_steps,unit,chosen,simulated";

  private final Path folder;
  private final OwnFile table;
  private final Map<String, List<Axis>> maps = new LinkedHashMap<>();

  /** Refuses a folder in which a file of the user's would be replaced. */
  public SweepFiles(Path folder, Grid grid) {
    this.folder = folder;
    table = new OwnFile(folder.resolve("sweep.csv"), HEADER).claim();
    List<Axis> varied =
        Arrays.stream(Axis.values())
            .filter(axis -> grid.values(axis).size() > 1)
            .collect(Collectors.toCollection(ArrayList::new));
    if (varied.size() == 1) {
      varied.add(varied.contains(Axis.HORIZON) ? Axis.MEMORY : Axis.HORIZON);
    }
    for (int i = 0; i < varied.size(); i++) {
      for (Axis other : varied.subList(i + 1, varied.size())) {
        maps.put("sweep_" + varied.get(i) + "_" + other, List.of(varied.get(i), other));
      }
    }
    maps.keySet().forEach(stem -> FigureFiles.claim(folder, stem, false));
  }

  public void write(Sweep sweep, Units units, boolean simulated, Progress progress) {
    List<OrlSettings> chosen = sweep.chosen();
    table.write(
        out -> {
          CsvWriter csv = Csv.writer(out);
          csv.writeRecord(HEADER.split(",", -1));
          for (OrlSettings point : sweep.grid().points()) {
            List<String> row = new ArrayList<>();
            Arrays.stream(Axis.values()).forEach(axis -> row.add(exact(axis.of(point))));
            row.addAll(
                List.of(point.hold() ? "hold" : "zero", Boolean.toString(point.hindsight())));
            for (Sweep.Errors errors : List.of(sweep.train(point), sweep.test(point))) {
              row.addAll(
                  errors.steps() == 0
                      ? List.of("", "", "0")
                      : List.of(
                          Decimals.six(units.length(errors.ade())),
                          Decimals.six(units.area(errors.mse())),
                          Long.toString(errors.steps())));
            }
            row.addAll(
                List.of(
                    units.name(),
                    Boolean.toString(chosen.contains(point)),
                    Boolean.toString(simulated)));
            csv.writeRecord(row);
          }
          csv.flush();
        });
    FigureFiles.whyNotDrawable()
        .ifPresentOrElse(
            reason -> progress.note("warning: no heatmaps: " + reason),
            () ->
                maps.forEach(
                    (stem, axes) ->
                        FigureFiles.save(
                            heatmap(sweep, axes.get(0), axes.get(1), units, simulated),
                            folder,
                            stem,
                            false)));
  }

  /** The flags that give {@code point}. */
  public static String flags(OrlSettings point) {
    return Arrays.stream(Axis.values())
            .map(axis -> "--" + axis + " " + exact(axis.of(point)))
            .collect(Collectors.joining(" "))
        + (point.hold() ? " --initial hold" : "")
        + (point.hindsight() ? " --hindsight-weights" : "");
  }

  private static String exact(double value) {
    return Double.isInfinite(value)
        ? "inf"
        : BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }

  /** A cell is the best over the other settings, at the first horizon unless that is an axis. */
  private static Figure heatmap(Sweep sweep, Axis x, Axis y, Units units, boolean simulated) {
    List<Double> xs = sweep.grid().values(x);
    List<Double> ys = sweep.grid().values(y);
    OrlSettings first = sweep.grid().points().get(0);
    boolean allHorizons = x == Axis.HORIZON || y == Axis.HORIZON;
    double[][] errors = new double[xs.size()][ys.size()];
    Arrays.stream(errors).forEach(column -> Arrays.fill(column, Float.MAX_VALUE));
    for (OrlSettings point : sweep.grid().points()) {
      double ade = units.length(sweep.train(point).ade());
      double[] column = errors[xs.indexOf(x.of(point))];
      int row = ys.indexOf(y.of(point));
      if ((allHorizons || point.horizon() == first.horizon()) && ade < column[row]) {
        column[row] = ade;
      }
    }
    String title =
        "Best training ADE of orl"
            + (allHorizons ? "" : " at k = " + first.horizon())
            + (first.hindsight() ? ", with hindsight" : "")
            + (simulated ? " (simulated data)" : "");
    return Heatmap.of(
        title,
        "ADE (" + units.name() + ")",
        new Heatmap.Side(x.toString(), xs.stream().map(Decimals::brief).toList()),
        new Heatmap.Side(y.toString(), ys.stream().map(Decimals::brief).toList()),
        errors);
  }
}
