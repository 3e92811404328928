package orl.internal.engine.cuda.driver;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static jcuda.driver.CUdevice_attribute.CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MAJOR;
import static jcuda.driver.CUdevice_attribute.CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MINOR;
import static jcuda.driver.CUdevice_attribute.CU_DEVICE_ATTRIBUTE_SINGLE_TO_DOUBLE_PRECISION_PERF_RATIO;
import static jcuda.driver.JCudaDriver.cuDeviceGet;
import static jcuda.driver.JCudaDriver.cuDeviceGetAttribute;
import static jcuda.driver.JCudaDriver.cuDeviceGetCount;
import static jcuda.driver.JCudaDriver.cuDeviceGetName;
import static jcuda.driver.JCudaDriver.cuDeviceTotalMem;
import static jcuda.driver.JCudaDriver.cuDriverGetVersion;
import static jcuda.driver.JCudaDriver.cuInit;
import static orl.internal.engine.cuda.driver.Context.check;

import jcuda.driver.CUdevice;
import jcuda.driver.CUresult;
import orl.internal.support.UnavailableException;

/**
 * One card, as the driver describes it.
 *
 * @param capability the compute capability, such as 86 for 8.6
 * @param memory in bytes
 * @param fp64Slowdown how many times faster it is in floats than in doubles
 */
public record Device(CUdevice handle, String name, int capability, long memory, int fp64Slowdown) {
  private static final int OLDEST_DRIVER = 12_000;
  private static final int OLDEST_CAPABILITY = 50;

  /** The newest version of CUDA that the driver supports. */
  public static String driverVersion() {
    int version = driverNumber();
    return version / 1000 + "." + version % 1000 / 10;
  }

  private static int driverNumber() {
    int[] version = new int[1];
    check("cuDriverGetVersion", cuDriverGetVersion(version));
    return version[0];
  }

  /** Starts the driver, and counts its cards. */
  public static int count() {
    // First, because JCuda calls functions that an older driver lacks, and that ends the process.
    if (driverNumber() < OLDEST_DRIVER) {
      throw new UnavailableException(
          "the NVIDIA driver supports CUDA "
              + driverVersion()
              + " and 12.0 is needed; install version 525 or later");
    }
    int status = cuInit(0);
    if (status == CUresult.CUDA_ERROR_NO_DEVICE) {
      throw new UnavailableException(
          "the NVIDIA driver sees no GPU; check nvidia-smi and CUDA_VISIBLE_DEVICES, and start a"
              + " container with --gpus all");
    }
    check("cuInit", status);
    int[] count = new int[1];
    check("cuDeviceGetCount", cuDeviceGetCount(count));
    return count[0];
  }

  public static Device find(int ordinal) {
    int count = count();
    if (ordinal < 0 || ordinal >= count) {
      throw new UnavailableException(
          "there is no GPU "
              + ordinal
              + "; the driver sees "
              + count
              + ", and --device counts from 0");
    }
    CUdevice handle = new CUdevice();
    check("cuDeviceGet", cuDeviceGet(handle, ordinal));
    byte[] name = new byte[256];
    check("cuDeviceGetName", cuDeviceGetName(name, name.length - 1, handle));
    long[] memory = new long[1];
    check("cuDeviceTotalMem", cuDeviceTotalMem(memory, handle));
    int capability =
        10 * attribute(handle, CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MAJOR)
            + attribute(handle, CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MINOR);
    String text = new String(name, US_ASCII);
    Device device =
        new Device(
            handle,
            text.substring(0, text.indexOf(0)),
            capability,
            memory[0],
            attribute(handle, CU_DEVICE_ATTRIBUTE_SINGLE_TO_DOUBLE_PRECISION_PERF_RATIO));
    if (capability < OLDEST_CAPABILITY) {
      throw new UnavailableException(
          device.description() + " is too old for CUDA 12, which needs sm_50; use --backend cpu");
    }
    return device;
  }

  private static int attribute(CUdevice handle, int which) {
    int[] value = new int[1];
    check("cuDeviceGetAttribute", cuDeviceGetAttribute(value, which, handle));
    return value[0];
  }

  public String description() {
    return name + " (sm_" + capability + ", " + (memory >> 20) + " MiB)";
  }
}
