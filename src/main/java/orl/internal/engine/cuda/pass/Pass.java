package orl.internal.engine.cuda.pass;

import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.List;
import orl.internal.engine.Outcome;
import orl.internal.engine.Problem;
import orl.internal.engine.Task;
import orl.internal.engine.Weighting;
import orl.internal.engine.cuda.driver.Precision;

/**
 * The episodes that go to the card in one upload and come back in one download.
 *
 * @param problems longest first; each has a scored step
 * @param before the totals of the problems before each one, and lastly of them all
 */
public record Pass(List<Problem> problems, List<EpisodeTotals> before, PassLayout layout) {
  /**
   * A pass this large fills a card, and ends so that the next upload can overlap its kernels. An
   * RTX 3080 holds 104,448 threads at once.
   */
  private static final int ENOUGH_THREADS = 1 << 17;

  private static final int ENOUGH_SAMPLES = 1 << 20;

  /** The first of {@code waiting}, and as many more as are useful and fit in {@code bytes}. */
  public static Pass take(List<Problem> waiting, Task task, Precision precision, long bytes) {
    int dimension = waiting.get(0).dimension();
    List<EpisodeTotals> before = new ArrayList<>(List.of(EpisodeTotals.NONE));
    EpisodeTotals totals = EpisodeTotals.NONE;
    for (Problem problem : waiting) {
      EpisodeTotals more = totals.plus(problem, task);
      int threads = task.learning().isPresent() ? totals.learners() : totals.scored();
      boolean enough = threads >= ENOUGH_THREADS && totals.samples() >= ENOUGH_SAMPLES;
      boolean fits = new PassLayout(more, dimension, task, precision).deviceBytes() <= bytes;
      if (enough || (!fits && totals.episodes() > 0)) {
        break;
      }
      totals = more;
      before.add(totals);
    }
    return new Pass(
        waiting.subList(0, totals.episodes()),
        before,
        new PassLayout(totals, dimension, task, precision));
  }

  /** How many learners belong to episodes that have a prediction to make at {@code step}. */
  public int learnersAt(int step) {
    int low = 0;
    int high = problems.size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (step < layout.task().scoredSteps(problems.get(middle))) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return before.get(low).learners();
  }

  void pack(ByteBuffer upload) {
    for (int e = 0; e < problems.size(); e++) {
      before.get(e).putRow(upload, problems.get(e).steps(), problems.get(e).experts());
    }
    layout.totals().putRow(upload, 0, 0);
    for (Weighting weighting : layout.task().weightings()) {
      weighting.prior().forEach(upload::putDouble);
    }
    problems.forEach(problem -> put(upload, problem, problem.truth()));
    upload.position(Math.toIntExact(layout.advice()));
    problems.forEach(problem -> put(upload, problem, problem.advice()));
  }

  private void put(ByteBuffer upload, Problem problem, double[][] values) {
    for (int d = 0; d < values.length; d++) {
      layout.precision().put(upload, values[d], layout.precision().origin(problem.truth()[d]));
    }
  }

  List<Outcome> unpack(ByteBuffer download) {
    DoubleBuffer values = download.asDoubleBuffer();
    List<Outcome> outcomes = new ArrayList<>();
    for (int e = 0; e < problems.size(); e++) {
      double[] expertLoss = new double[problems.get(e).experts()];
      values.get(before.get(e).experts(), expertLoss);
      List<Outcome.Blend> blends = new ArrayList<>();
      for (int w = 0; w < layout.task().weightings().size(); w++) {
        int sums = index(layout.sums(w)) + 2 * e;
        blends.add(
            new Outcome.Blend(values.get(sums), values.get(sums + 1), forecasts(values, w, e)));
      }
      outcomes.add(new Outcome(blends, expertLoss));
    }
    return outcomes;
  }

  private double[][] forecasts(DoubleBuffer values, int weighting, int episode) {
    Problem problem = problems.get(episode);
    int scored = layout.task().scoredSteps(problem);
    double[][] forecasts =
        new double[layout.task().keepForecasts() ? layout.dimension() : 0][scored];
    int at = index(layout.forecasts(weighting)) + before.get(episode).scored() * forecasts.length;
    for (int d = 0; d < forecasts.length; d++) {
      double origin = layout.precision().origin(problem.truth()[d]);
      for (int t = 0; t < scored; t++) {
        forecasts[d][t] = origin + values.get(at++);
      }
    }
    return forecasts;
  }

  private static int index(long bytes) {
    return Math.toIntExact(bytes / Double.BYTES);
  }
}
