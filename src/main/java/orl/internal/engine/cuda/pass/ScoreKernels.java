package orl.internal.engine.cuda.pass;

import java.util.List;
import orl.internal.engine.Task;
import orl.internal.engine.Weighting;
import orl.internal.engine.cuda.compile.LoadedPrograms;
import orl.internal.engine.cuda.compile.Program;
import orl.internal.engine.cuda.driver.Address;
import orl.internal.engine.cuda.driver.Kernel;
import orl.internal.engine.cuda.driver.Precision;
import orl.internal.engine.cuda.driver.Stream;

/** Queues the kernels of score.cu, which both back ends share. */
public final class ScoreKernels {
  private static final Address NULL = new Address();

  /** The most steps that a thread sums in one launch, to stay clear of a display's watchdog. */
  private static final int MOST_STEPS = 1 << 17;

  private final Kernel interpolate;
  private final Kernel start;
  private final Kernel accumulate;
  private final Kernel blend;
  private final Kernel summarize;

  public ScoreKernels(LoadedPrograms kernels, Precision precision) {
    Program program = Program.score(precision);
    interpolate = kernels.get(program, "interpolate");
    start = kernels.get(program, "start");
    accumulate = kernels.get(program, "accumulate");
    blend = kernels.get(program, "blend");
    summarize = kernels.get(program, "summarize");
  }

  /** Writes the experts' paths at every step, and the corrected forecasts that no learner does. */
  public void start(Stream stream, DevicePass data) {
    Task task = data.pass().layout().task();
    int untrained = task.learning().isPresent() ? task.horizon() : Integer.MAX_VALUE;
    stream.launch(
        interpolate,
        data.totals().samples(),
        data.table(),
        data.pass().layout().dimension(),
        data.paths().subList(0, 2));
    stream.launch(start, data.totals().cells(), episodes(data), untrained);
  }

  /**
   * Fills the download from the corrected forecasts. {@code losses} and {@code errors} are scratch.
   */
  void finish(Stream stream, DevicePass data, Address losses, Address errors) {
    PassLayout layout = data.pass().layout();
    EpisodeTotals totals = data.totals();
    List<Weighting> weightings = layout.task().weightings();
    int longest = data.pass().longest();
    for (int from = 0; from < longest; from += MOST_STEPS) {
      stream.launch(
          accumulate,
          totals.experts(),
          episodes(data),
          from,
          from + MOST_STEPS,
          losses,
          data.download());
    }
    for (int w = 0; w < weightings.size(); w++) {
      Weighting weighting = weightings.get(w);
      Address forecasts =
          layout.task().keepForecasts() ? data.download().plus(layout.forecasts(w)) : NULL;
      stream.launch(
          blend,
          totals.scored(),
          episodes(data),
          weighting.delay(data.horizon()),
          weighting.rate(),
          losses,
          errors,
          forecasts);
      Address sums = data.download().plus(layout.sums(w));
      for (int from = 0; from < longest; from += MOST_STEPS) {
        stream.launch(
            summarize, totals.episodes(), data.table(), from, from + MOST_STEPS, errors, sums);
      }
    }
  }

  private static List<Object> episodes(DevicePass data) {
    return List.of(data.table(), data.pass().layout().dimension(), data.horizon(), data.paths());
  }
}
