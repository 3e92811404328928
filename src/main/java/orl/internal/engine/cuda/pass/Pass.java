package orl.internal.engine.cuda.pass;

import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import orl.internal.engine.Outcome;
import orl.internal.engine.Problem;
import orl.internal.engine.Task;
import orl.internal.engine.cuda.driver.Precision;

/**
 * The jobs that go to the card in one upload and come back in one download.
 *
 * @param jobs longest first; each has a scored step
 * @param before the totals of the jobs before each one, and lastly of them all
 */
public record Pass(List<Job> jobs, List<EpisodeTotals> before, PassLayout layout) {
  /** A pass this large fills a card. An RTX 3080 holds 104,448 threads at once. */
  public static final int FULL_CARD = 1 << 17;

  /**
   * A pass ends here, so that the next upload can overlap its kernels. It starts over-full, since
   * its shorter episodes drop out round by round.
   */
  public static final int ENOUGH_THREADS = 2 * FULL_CARD;

  private static final int ENOUGH_CELLS = 1 << 20;

  /**
   * The first of {@code waiting}, and as many more as are useful and fit in {@code bytes}. It
   * leaves no remainder too small to fill the card, if it can help it.
   *
   * @param threads how many are enough, as a rule {@link #ENOUGH_THREADS}
   */
  public static Pass take(
      List<Job> waiting,
      Precision precision,
      Optional<ResidentPaths.Block> resident,
      int threads,
      long bytes) {
    int dimension = waiting.get(0).problem().dimension();
    Task task = waiting.get(0).task();
    List<EpisodeTotals> before = new ArrayList<>(List.of(EpisodeTotals.NONE));
    EpisodeTotals totals = EpisodeTotals.NONE;
    long taken = 0;
    long left = waiting.stream().mapToLong(Pass::threads).sum();
    for (Job job : waiting) {
      EpisodeTotals more = totals.plus(job, isShared(waiting, totals.episodes()));
      boolean enough = taken >= threads && left >= FULL_CARD && totals.cells() >= ENOUGH_CELLS;
      boolean fits =
          new PassLayout(more, dimension, task, precision, resident).deviceBytes() <= bytes;
      if (enough || (!fits && totals.episodes() > 0)) {
        break;
      }
      totals = more;
      before.add(totals);
      taken += threads(job);
      left -= threads(job);
    }
    return new Pass(
        waiting.subList(0, totals.episodes()),
        before,
        new PassLayout(totals, dimension, task, precision, resident));
  }

  private static long threads(Job job) {
    return job.task().learning().isPresent()
        ? EpisodeTotals.learnersOf(job)
        : job.task().scoredSteps(job.problem());
  }

  private static boolean isShared(List<Job> jobs, int at) {
    return at > 0 && jobs.get(at).source() == jobs.get(at - 1).source();
  }

  /** The scored steps of the longest episode. */
  int longest() {
    return layout.task().scoredSteps(jobs.get(0).problem());
  }

  /** The most updates that a learner makes. */
  public int rounds() {
    return (longest() - 1) / layout.task().horizon();
  }

  /**
   * How many of the {@code size} learners from {@code first} on belong to episodes that last into
   * {@code round}. Episodes come longest first, so those that have ended drop off the end.
   */
  public int learnersIn(int round, int first, int size) {
    long step = (round + 1L) * layout.task().horizon();
    int low = 0;
    int high = jobs.size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (step < layout.task().scoredSteps(jobs.get(middle).problem())) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return Math.max(0, Math.min(size, before.get(low).learners() - first));
  }

  void pack(ByteBuffer upload) {
    for (int e = 0; e < jobs.size(); e++) {
      Job job = jobs.get(e);
      EpisodeTotals after = before.get(e + 1);
      int firstValue =
          layout
              .resident()
              .map(block -> block.offsets().get(job.source()))
              .orElse(after.values() - ResidentPaths.values(job.problem()));
      before.get(e).putRow(upload, job, after, firstValue);
    }
    layout.totals().putLastRow(upload);
    for (int e = 0; e < jobs.size() && layout.resident().isEmpty(); e++) {
      if (!isShared(jobs, e)) {
        ResidentPaths.put(upload, jobs.get(e).problem(), layout.precision());
      }
    }
  }

  List<Outcome> unpack(ByteBuffer download) {
    DoubleBuffer values = download.asDoubleBuffer();
    List<Outcome> outcomes = new ArrayList<>();
    for (int e = 0; e < jobs.size(); e++) {
      double[] expertLoss = new double[jobs.get(e).problem().experts()];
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
    Problem problem = jobs.get(episode).problem();
    int scored = layout.task().scoredSteps(problem);
    double[][] forecasts =
        new double[layout.task().keepForecasts() ? layout.dimension() : 0][scored];
    int at = index(layout.forecasts(weighting)) + before.get(episode).scored() * forecasts.length;
    for (int d = 0; d < forecasts.length; d++) {
      double origin = layout.precision().origin(problem.truth()[d]);
      values.get(at + d * scored, forecasts[d]);
      for (int t = 0; t < scored; t++) {
        forecasts[d][t] += origin;
      }
    }
    return forecasts;
  }

  private static int index(long bytes) {
    return Math.toIntExact(bytes / Double.BYTES);
  }
}
