package orl.internal.engine.cuda.driver;

import static jcuda.driver.JCudaDriver.cuCtxPopCurrent;
import static jcuda.driver.JCudaDriver.cuCtxPushCurrent;
import static jcuda.driver.JCudaDriver.cuDevicePrimaryCtxRelease;
import static jcuda.driver.JCudaDriver.cuDevicePrimaryCtxRetain;
import static jcuda.driver.JCudaDriver.cuMemGetInfo;

import java.util.function.Supplier;
import jcuda.driver.CUcontext;
import jcuda.driver.CUresult;

/**
 * A reference to a card's primary context, which cuBLAS and libtorch use too. It is current only
 * within {@link #call}, so any thread may use it and is left as it was found.
 */
public final class Context implements AutoCloseable {
  private final Device device;
  private final CUcontext handle = new CUcontext();

  public Context(Device device) {
    this.device = device;
    check("cuDevicePrimaryCtxRetain", cuDevicePrimaryCtxRetain(handle, device.handle()));
  }

  /** Throws unless the driver's {@code status} is success. */
  public static void check(String call, int status) {
    if (status != CUresult.CUDA_SUCCESS) {
      throw new CudaFailure(
          call, CUresult.stringFor(status), status == CUresult.CUDA_ERROR_OUT_OF_MEMORY);
    }
  }

  /** The free bytes of the current context's card. */
  public static long freeMemory() {
    long[] free = new long[1];
    check("cuMemGetInfo", cuMemGetInfo(free, new long[1]));
    return free[0];
  }

  public <T> T call(Supplier<T> work) {
    check("cuCtxPushCurrent", cuCtxPushCurrent(handle));
    try (Cleanup cleanup = new Cleanup()) {
      cleanup.add(() -> check("cuCtxPopCurrent", cuCtxPopCurrent(new CUcontext())));
      return work.get();
    }
  }

  public void run(Runnable work) {
    call(
        () -> {
          work.run();
          return null;
        });
  }

  @Override
  public void close() {
    check("cuDevicePrimaryCtxRelease", cuDevicePrimaryCtxRelease(device.handle()));
  }
}
