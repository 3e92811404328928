package orl.internal.engine.cuda.pass;

/** Algorithm 1 for one task, compiled and ready. This is where the two back ends differ. */
public interface LearnerKernels {
  /** How much of a stream's {@code budget}, in bytes, this many learners get for their state. */
  long workspace(long budget, int learners);

  /** How many learners a pass should have before it ends. */
  default int enoughThreads() {
    return Pass.ENOUGH_THREADS;
  }

  /** Queues the work that writes every corrected forecast made at step k or later. */
  void enqueue(PassStream carrier, DevicePass data, long workspace);
}
