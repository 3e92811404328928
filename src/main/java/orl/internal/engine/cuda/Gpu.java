package orl.internal.engine.cuda;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import orl.internal.engine.Engine;
import orl.internal.engine.cuda.compile.Nvrtc;
import orl.internal.engine.cuda.driver.Blas;
import orl.internal.engine.cuda.driver.CallCounter;
import orl.internal.engine.cuda.driver.CudaFailure;
import orl.internal.engine.cuda.driver.Device;
import orl.internal.engine.cuda.driver.NvidiaLibrary;
import orl.internal.engine.cuda.driver.Precision;
import orl.internal.engine.cuda.pass.PassTimer;
import orl.internal.support.NvidiaDriverSearch;
import orl.internal.support.UnavailableException;

/** The way in to the GPU back ends. This class loads whether or not JCuda does. */
public final class Gpu {

  private Gpu() {}

  /**
   * Opens "cuda", "cublas", or "auto", which runs each task on "cuda" if its size allows.
   *
   * @throws UnavailableException naming the missing piece and the cure
   */
  public static Engine open(String backend, boolean fp32, int device) {
    return open(backend, fp32, device, Optional.empty());
  }

  /** The same, keeping compiled kernels below {@code cache}. */
  public static Engine open(String backend, boolean fp32, int device, Optional<Path> cache) {
    return switch (backend) {
      case "cuda" -> open(GpuEngine.Kind.CUDA, fp32, device, cache);
      case "cublas" -> open(GpuEngine.Kind.CUBLAS, fp32, device, cache);
      case "auto" -> open(GpuEngine.Kind.BY_SIZE, fp32, device, cache);
      default -> throw new IllegalArgumentException("not a GPU back end: " + backend);
    };
  }

  /** Throws {@link UnavailableException} if there is certainly no driver. It loads nothing. */
  public static void lookForDriver() {
    if (NvidiaDriverSearch.isHopeless()) {
      throw NvidiaLibrary.DRIVER.notFound(null);
    }
  }

  private static Engine open(
      GpuEngine.Kind backend, boolean fp32, int device, Optional<Path> cache) {
    NvidiaLibrary.DRIVER.require();
    try {
      return GpuEngine.open(backend, fp32 ? Precision.FP32 : Precision.FP64, device, cache);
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
    lines.put(
        "CUDA driver",
        version(NvidiaLibrary.DRIVER, () -> "supports CUDA " + Device.driverVersion()));
    try {
      NvidiaLibrary.DRIVER.require();
      for (int i = 0, count = Device.count(); i < count; i++) {
        int ordinal = i;
        lines.put("GPU " + i, orReason(() -> Device.find(ordinal).description()));
      }
    } catch (UnavailableException | CudaFailure e) {
      lines.put("GPU", NvidiaLibrary.DRIVER.isPresent() ? e.getMessage() : "none without a driver");
    }
    lines.put("NVRTC", version(NvidiaLibrary.NVRTC, () -> Nvrtc.version()));
    lines.put("cuBLAS", version(NvidiaLibrary.CUBLAS, () -> Blas.version()));
    return lines;
  }

  /** {@code version} must be a lambda: a method reference would load its class, and so JCuda. */
  private static String version(NvidiaLibrary library, Supplier<String> version) {
    return orReason(
        () -> {
          library.require();
          return version.get();
        });
  }

  private static String orReason(Supplier<String> value) {
    try {
      return value.get();
    } catch (UnavailableException | CudaFailure e) {
      return e.getMessage();
    }
  }

  /** Whether the driver sees a card. */
  public static boolean hasCard() {
    return firstCard().isPresent();
  }

  /** Whether the driver is the tests' stand-in, whose times say nothing about a GPU. */
  public static boolean isStandIn() {
    return firstCard().filter(name -> name.startsWith("orl stand-in")).isPresent();
  }

  private static Optional<String> firstCard() {
    try {
      NvidiaLibrary.DRIVER.require();
      return Optional.of(Device.find(0).name());
    } catch (UnavailableException | CudaFailure noDevice) {
      return Optional.empty();
    }
  }

  /** What a GPU engine has asked of its card since this was last called. */
  public static Optional<CallCounter.Counts> takeCounts(Engine engine) {
    return engine instanceof GpuEngine gpu ? Optional.of(gpu.counter().take()) : Optional.empty();
  }

  /**
   * Does {@code work} with a GPU engine whose launches do nothing. The host still packs, copies and
   * unpacks everything, and the counts are the same; the outcomes mean nothing.
   */
  public static <T> T withoutLaunches(Engine engine, Supplier<T> work) {
    GpuEngine gpu = (GpuEngine) engine;
    gpu.skipLaunches(true);
    try {
      return work.get();
    } finally {
      gpu.skipLaunches(false);
    }
  }

  /** How many times faster the engine's card is in fp32 than in the precision that it uses. */
  public static int fp32SpeedUp(Engine engine) {
    return engine instanceof GpuEngine gpu ? gpu.fp32SpeedUp() : 1;
  }

  /** The times of the engine's last run; empty before the first, or if it is not a GPU engine. */
  public static Optional<PassTimer.Timing> lastTiming(Engine engine) {
    return engine instanceof GpuEngine gpu ? gpu.lastTiming() : Optional.empty();
  }
}
