package orl.internal.engine.cuda.learn;

import orl.internal.engine.Learning;
import orl.internal.engine.cuda.compile.LoadedPrograms;
import orl.internal.engine.cuda.compile.Program;
import orl.internal.engine.cuda.driver.Kernel;
import orl.internal.engine.cuda.driver.Precision;
import orl.internal.engine.cuda.pass.DevicePass;
import orl.internal.engine.cuda.pass.LearnerKernels;
import orl.internal.engine.cuda.pass.PassStream;
import orl.internal.support.UnavailableException;

/** The {@code cuda} back end: one launch, with a thread for each learner. See fused.cu. */
public final class FusedLearners implements LearnerKernels {
  /**
   * The largest n p. State grows with its square, and the driver reserves what does not fit in
   * registers for every thread that the card can hold.
   */
  static final int WIDEST = 16;

  private final Learning learning;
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
    this.learning = learning;
    learn = kernels.get(Program.fused(precision, dimension, learning), "learn");
  }

  public static boolean fits(int dimension, Learning learning) {
    return dimension * learning.memory() <= WIDEST;
  }

  @Override
  public long workspace(long budget, int learners) {
    return 0;
  }

  @Override
  public void enqueue(PassStream carrier, DevicePass data, long workspace) {
    carrier.stream()
        .launch(
            learn,
            data.totals().learners(),
            data.table(),
            data.horizon(),
            learning.copies(),
            learning.stride(),
            learning.forgetting(),
            learning.regularizer(),
            Learning.CONDITION_FLOOR,
            learning.normBound(),
            learning.initial(),
            data.paths());
  }
}
