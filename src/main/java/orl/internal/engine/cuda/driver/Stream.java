package orl.internal.engine.cuda.driver;

import static jcuda.driver.JCudaDriver.CU_LAUNCH_PARAM_BUFFER_POINTER;
import static jcuda.driver.JCudaDriver.CU_LAUNCH_PARAM_BUFFER_SIZE;
import static jcuda.driver.JCudaDriver.CU_LAUNCH_PARAM_END;
import static jcuda.driver.JCudaDriver.cuLaunchKernel;
import static jcuda.driver.JCudaDriver.cuMemcpyDtoHAsync;
import static jcuda.driver.JCudaDriver.cuMemcpyHtoDAsync;
import static jcuda.driver.JCudaDriver.cuStreamCreate;
import static jcuda.driver.JCudaDriver.cuStreamDestroy;
import static jcuda.driver.JCudaDriver.cuStreamSynchronize;
import static orl.internal.engine.cuda.driver.Context.check;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import jcuda.Pointer;
import jcuda.driver.CUstream;
import jcuda.driver.CUstream_flags;

/** A queue of work for the card. Only {@link #synchronize} waits for it. */
public final class Stream implements AutoCloseable {
  /** Threads per block, in every launch. */
  public static final int BLOCK = 128;

  private static final int MOST_ARGUMENTS = 32;

  private final CallCounter counter;
  private final CUstream handle = new CUstream();
  private final ByteBuffer arguments = direct(MOST_ARGUMENTS * Long.BYTES);
  private final ByteBuffer argumentBytes = direct(Long.BYTES);
  private final Pointer launchSettings =
      Pointer.to(
          CU_LAUNCH_PARAM_BUFFER_POINTER,
          Pointer.to(arguments),
          CU_LAUNCH_PARAM_BUFFER_SIZE,
          Pointer.to(argumentBytes),
          CU_LAUNCH_PARAM_END);

  private boolean skipsLaunches;

  public Stream(CallCounter counter) {
    this.counter = counter;
    // Non-blocking, so that it does not wait for the model's work on the default stream.
    check("cuStreamCreate", cuStreamCreate(handle, CUstream_flags.CU_STREAM_NON_BLOCKING));
  }

  public static ByteBuffer direct(int bytes) {
    return ByteBuffer.allocateDirect(bytes).order(ByteOrder.nativeOrder());
  }

  public CallCounter counter() {
    return counter;
  }

  /** For timing the host alone: kernels and cuBLAS calls are then counted, and not queued. */
  public void skipLaunches(boolean skip) {
    skipsLaunches = skip;
  }

  boolean skipsLaunches() {
    return skipsLaunches;
  }

  CUstream handle() {
    return handle;
  }

  public void upload(Address to, Pointer from, long bytes) {
    counter.upload(bytes);
    check("cuMemcpyHtoDAsync", cuMemcpyHtoDAsync(to, from, bytes, handle));
  }

  public void download(Pointer to, Address from, long bytes) {
    counter.download(bytes);
    check("cuMemcpyDtoHAsync", cuMemcpyDtoHAsync(to, from, bytes, handle));
  }

  /**
   * Queues at least {@code threads} threads of the kernel, or nothing for none. Each value is an
   * Integer for a {@code Count}, a Double, an Address, or a list of those.
   */
  public void launch(Kernel kernel, int threads, Object... values) {
    if (threads > 0) {
      launch(kernel, (threads - 1) / BLOCK + 1, BLOCK, List.of(values));
    }
  }

  public void launch(Kernel kernel, int blocks, int blockSize, List<?> values) {
    counter.launch();
    arguments.clear();
    put(values);
    argumentBytes.putLong(0, arguments.position());
    if (skipsLaunches) {
      return;
    }
    check(
        "launching " + kernel.name(),
        cuLaunchKernel(
            kernel.handle(), blocks, 1, 1, blockSize, 1, 1, 0, handle, null, launchSettings));
  }

  private void put(Object value) {
    if (value instanceof List<?> list) {
      list.forEach(this::put);
    } else if (value instanceof Address address) {
      arguments.putLong(address.value());
    } else if (value instanceof Double number) {
      arguments.putDouble(number);
    } else {
      arguments.putLong((Integer) value);
    }
  }

  /** Waits for all queued work. This is where a kernel's failure is reported. */
  public void synchronize() {
    check("cuStreamSynchronize", cuStreamSynchronize(handle));
  }

  @Override
  public void close() {
    check("cuStreamDestroy", cuStreamDestroy(handle));
  }
}
