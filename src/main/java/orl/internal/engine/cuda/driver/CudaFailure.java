package orl.internal.engine.cuda.driver;

/** A call to the driver, NVRTC or cuBLAS returned an error. */
public final class CudaFailure extends IllegalStateException {
  private static final long serialVersionUID = 1;

  private final boolean outOfMemory;

  public CudaFailure(String call, String status, boolean outOfMemory) {
    super(call + " failed with " + status);
    this.outOfMemory = outOfMemory;
  }

  /** Whether the same work might succeed in smaller pieces. */
  public boolean isOutOfMemory() {
    return outOfMemory;
  }
}
