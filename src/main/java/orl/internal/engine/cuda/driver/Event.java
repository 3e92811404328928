package orl.internal.engine.cuda.driver;

import static jcuda.driver.JCudaDriver.cuEventCreate;
import static jcuda.driver.JCudaDriver.cuEventDestroy;
import static jcuda.driver.JCudaDriver.cuEventElapsedTime;
import static jcuda.driver.JCudaDriver.cuEventRecord;
import static orl.internal.engine.cuda.driver.Context.check;

import jcuda.driver.CUevent;
import jcuda.driver.CUevent_flags;

/** A time stamp that the card takes when a stream reaches it. */
public final class Event implements AutoCloseable {
  private final CUevent handle = new CUevent();

  public Event() {
    check("cuEventCreate", cuEventCreate(handle, CUevent_flags.CU_EVENT_DEFAULT));
  }

  public void mark(Stream stream) {
    check("cuEventRecord", cuEventRecord(handle, stream.handle()));
  }

  /** Both events must have been reached. */
  public double secondsSince(Event earlier) {
    float[] milliseconds = new float[1];
    check("cuEventElapsedTime", cuEventElapsedTime(milliseconds, earlier.handle, handle));
    return milliseconds[0] / 1e3;
  }

  @Override
  public void close() {
    check("cuEventDestroy", cuEventDestroy(handle));
  }
}
