package orl.internal.engine.cuda.learn;

import java.util.stream.IntStream;
import orl.internal.engine.Learning;
import orl.internal.engine.cuda.compile.LoadedPrograms;
import orl.internal.engine.cuda.compile.Program;
import orl.internal.engine.cuda.driver.Address;
import orl.internal.engine.cuda.driver.Kernel;
import orl.internal.engine.cuda.driver.Precision;
import orl.internal.engine.cuda.driver.Stream;
import orl.internal.engine.cuda.pass.DevicePass;
import orl.internal.engine.cuda.pass.LearnerKernels;
import orl.internal.engine.cuda.pass.Pass;
import orl.internal.engine.cuda.pass.PassStream;
import orl.internal.support.UnavailableException;

/** The {@code cuda} back end: a thread for each learner. See fused.cu. */
public final class FusedLearners implements LearnerKernels {
  /**
   * The largest n p. State grows with its square, and the driver reserves what does not fit in
   * registers for every thread that the card can hold.
   */
  static final int WIDEST = 16;

  private final LaunchLimits limits;
  private final long stateBytes;
  private final Kernel learn;

  public FusedLearners(
      LoadedPrograms kernels, Precision precision, int dimension, Learning learning) {
    if (!fits(dimension, learning)) {
      throw new UnavailableException(
          "the cuda back end takes dimension x memory up to "
              + WIDEST
              + ", not "
              + dimension * learning.memory()
              + "; use --backend cublas");
    }
    limits = LaunchLimits.of(dimension, learning);
    long width = (long) dimension * learning.memory();
    stateBytes = (dimension * width + width * (width + 1) / 2 + 1) * precision.bytes;
    learn = kernels.get(Program.fused(precision, dimension, learning), "learn");
  }

  public static boolean fits(int dimension, Learning learning) {
    return dimension * learning.memory() <= WIDEST;
  }

  @Override
  public long workspace(long budget, int learners) {
    return Math.min(budget / 4, Math.min(learners, limits.updates()) * stateBytes);
  }

  /** One launch, if the limits allow. Otherwise learners wait in the workspace between launches. */
  @Override
  public void enqueue(PassStream carrier, DevicePass data, long workspace) {
    Pass pass = data.pass();
    int learners = data.totals().learners();
    if (pass.rounds() <= limits.rounds()
        && updates(pass, 0, learners, 0, pass.rounds()) <= limits.updates()) {
      launch(carrier.stream(), data, 0, learners, 0, pass.rounds(), new Address());
      return;
    }
    int capacity = (int) Math.min(learners, Math.max(1, workspace / stateBytes));
    Address saved = carrier.buffers().onDevice("states", capacity * stateBytes);
    for (int first = 0; first < learners; first += capacity) {
      for (int round = 0, count; (count = pass.learnersIn(round, first, capacity)) > 0; ) {
        int end = Math.min(pass.rounds(), round + limits.roundsFor(count));
        launch(carrier.stream(), data, first, capacity, round, end, saved);
        round = end;
      }
    }
  }

  private void launch(
      Stream stream, DevicePass data, int first, int capacity, int round, int end, Address saved) {
    int count = data.pass().learnersIn(round, first, capacity);
    if (count > 0) {
      stream.launch(
          learn,
          count,
          data.table(),
          data.horizon(),
          data.paths(),
          first,
          count,
          round,
          end,
          Learning.CONDITION_FLOOR,
          saved,
          capacity);
      stream.counter().learn(count, end - round, updates(data.pass(), first, count, round, end));
    }
  }

  private static long updates(Pass pass, int first, int count, int round, int end) {
    return IntStream.range(round, end).mapToLong(each -> pass.learnersIn(each, first, count)).sum();
  }
}
