package orl.internal.engine.cuda;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import orl.internal.engine.Engine;
import orl.internal.support.UnavailableException;

/** The way in to the GPU back ends. This class loads whether or not JCuda does. */
public final class Gpu {
  /**
   * Times between CUDA events. Neither includes compiling kernels.
   *
   * @param secondsWithTransfers from the start of the first upload to the end of the last download
   * @param secondsWithoutTransfers for how much of that time a pass was running kernels
   */
  public record Timing(double secondsWithTransfers, double secondsWithoutTransfers) {}

  private Gpu() {}

  /**
   * Opens the back end "cuda" or "cublas".
   *
   * @throws UnavailableException naming the missing piece and the cure
   */
  public static Engine open(String backend, boolean fp32, int device) {
    return switch (backend) {
      case "cuda" -> open(Backend.CUDA, fp32, device);
      case "cublas" -> open(Backend.CUBLAS, fp32, device);
      default -> throw new IllegalArgumentException("not a GPU back end: " + backend);
    };
  }

  /**
   * Opens an engine that runs each task on "cuda" if its size allows, and otherwise on "cublas".
   * Its name is "cuda" until a task has needed cuBLAS.
   *
   * @throws UnavailableException with the reason why no GPU works
   */
  public static Engine openAuto(boolean fp32, int device) {
    if (DriverSearch.isHopeless()) {
      throw Library.DRIVER.notFound(null);
    }
    return open(Backend.BY_SIZE, fp32, device);
  }

  private static Engine open(Backend backend, boolean fp32, int device) {
    Library.DRIVER.require();
    try {
      return GpuEngine.open(backend, fp32 ? Precision.FP32 : Precision.FP64, device);
    } catch (CudaFailure e) {
      throw new UnavailableException(
          "GPU " + device + " cannot be used: " + e.getMessage() + "; check it with nvidia-smi", e);
    }
  }

  /** Whether opening failed on a card that is there, and not for want of a card or a library. */
  public static boolean isFault(UnavailableException failure) {
    return failure.getCause() instanceof CudaFailure;
  }

  /** Labels and values for a bug report, in order. What is missing has the reason as its value. */
  public static Map<String, String> describe() {
    Map<String, String> lines = new LinkedHashMap<>();
    lines.put("CUDA driver", orReason(() -> "supports CUDA " + Library.DRIVER.version()));
    try {
      Library.DRIVER.require();
      for (int i = 0, count = Device.count(); i < count; i++) {
        int ordinal = i;
        lines.put("GPU " + i, orReason(() -> Device.find(ordinal).description()));
      }
    } catch (UnavailableException | CudaFailure e) {
      lines.put("GPU", Library.DRIVER.isPresent() ? e.getMessage() : "none without a driver");
    }
    lines.put("NVRTC", orReason(Library.NVRTC::version));
    lines.put("cuBLAS", orReason(Library.CUBLAS::version));
    return lines;
  }

  private static String orReason(Supplier<String> value) {
    try {
      return value.get();
    } catch (UnavailableException | CudaFailure e) {
      return e.getMessage();
    }
  }

  /** Whether the driver is the tests' stand-in, whose times say nothing about a GPU. */
  public static boolean isStandIn() {
    try {
      Library.DRIVER.require();
      return Device.find(0).name().startsWith("orl stand-in");
    } catch (UnavailableException | CudaFailure noDevice) {
      return false;
    }
  }

  /** The times of the engine's last run; empty before the first, or if it is not a GPU engine. */
  public static Optional<Timing> lastTiming(Engine engine) {
    return engine instanceof GpuEngine gpu ? gpu.lastTiming() : Optional.empty();
  }
}
