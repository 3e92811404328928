package orl.internal.engine.cuda.pass;

import java.util.List;
import orl.internal.engine.Learning;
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

  private final Kernel start;
  private final Kernel accumulate;
  private final Kernel blend;
  private final Kernel summarize;

  public ScoreKernels(LoadedPrograms kernels, Precision precision) {
    Program program = Program.score(precision);
    start = kernels.get(program, "start");
    accumulate = kernels.get(program, "accumulate");
    blend = kernels.get(program, "blend");
    summarize = kernels.get(program, "summarize");
  }

  /** Writes the corrected forecasts that no learner does. */
  public void start(Stream stream, DevicePass data) {
    Task task = data.pass().layout().task();
    int untrained = task.learning().isPresent() ? task.horizon() : Integer.MAX_VALUE;
    double initial = task.learning().map(Learning::initial).orElse(0.0);
    stream.launch(start, data.totals().cells(), episodes(data), untrained, initial);
  }

  /**
   * Fills the download from the corrected forecasts. {@code losses} and {@code errors} are scratch.
   */
  void finish(Stream stream, DevicePass data, Address losses, Address errors) {
    PassLayout layout = data.pass().layout();
    EpisodeTotals totals = data.totals();
    List<Weighting> weightings = layout.task().weightings();
    for (int w = 0; w < weightings.size(); w++) {
      Weighting weighting = weightings.get(w);
      if (w == 0 || weighting.forgetting() != weightings.get(w - 1).forgetting()) {
        stream.launch(
            accumulate,
            totals.experts(),
            episodes(data),
            weighting.forgetting(),
            losses,
            data.download());
      }
      Address prior = weighting.prior().isEmpty() ? NULL : data.upload().plus(layout.prior(w));
      Address forecasts =
          layout.task().keepForecasts() ? data.download().plus(layout.forecasts(w)) : NULL;
      stream.launch(
          blend,
          totals.scored(),
          episodes(data),
          weighting.delay(data.horizon()),
          weighting.rate(),
          weighting.adaptivity(),
          prior,
          losses,
          errors,
          forecasts);
      stream.launch(
          summarize, totals.episodes(), data.table(), errors, data.download().plus(layout.sums(w)));
    }
  }

  private static List<Object> episodes(DevicePass data) {
    return List.of(data.table(), data.pass().layout().dimension(), data.horizon(), data.paths());
  }
}
