package orl.internal.engine.cuda.compile;

import static java.nio.charset.StandardCharsets.UTF_8;
import static jcuda.nvrtc.JNvrtc.nvrtcCompileProgram;
import static jcuda.nvrtc.JNvrtc.nvrtcCreateProgram;
import static jcuda.nvrtc.JNvrtc.nvrtcDestroyProgram;
import static jcuda.nvrtc.JNvrtc.nvrtcGetCUBIN;
import static jcuda.nvrtc.JNvrtc.nvrtcGetCUBINSize;
import static jcuda.nvrtc.JNvrtc.nvrtcGetPTX;
import static jcuda.nvrtc.JNvrtc.nvrtcGetProgramLog;
import static jcuda.nvrtc.JNvrtc.nvrtcVersion;

import java.util.Optional;
import jcuda.nvrtc.nvrtcProgram;
import jcuda.nvrtc.nvrtcResult;
import orl.internal.engine.cuda.driver.Cleanup;
import orl.internal.engine.cuda.driver.CudaFailure;

/** Compiles kernels at run time. */
public final class Nvrtc {
  /** Every NVRTC 12 knows this target, and every card that one does not know can run it. */
  private static final String PORTABLE = "compute_75";

  /**
   * A compiled program.
   *
   * @param image a cubin, or PTX with a final zero
   * @param log warnings, and each kernel's registers and spills
   */
  @SuppressWarnings("ArrayRecordComponent") // Handed to the driver as it is.
  public record Binary(byte[] image, String log) {}

  private Nvrtc() {}

  public static String version() {
    int[] major = new int[1];
    int[] minor = new int[1];
    check("nvrtcVersion", nvrtcVersion(major, minor), "");
    return major[0] + "." + minor[0];
  }

  /**
   * Prefers a cubin, because a driver older than NVRTC rejects its PTX. A card too new for NVRTC
   * has a newer driver, and gets PTX.
   */
  public static Binary compile(Program program, int capability) {
    // Found by trying: JCuda's nvrtcGetSupportedArchs writes through an uninitialised pointer.
    return compile(program, "sm_" + capability)
        .or(() -> compile(program, PORTABLE))
        .orElseThrow(() -> new CudaFailure("compiling " + program, "an invalid option", false));
  }

  /** Empty if this NVRTC does not know the architecture. */
  public static Optional<Binary> compile(Program program, String architecture) {
    String[] names = Program.HEADERS.toArray(String[]::new);
    String[] headers = Program.HEADERS.stream().map(Program::read).toArray(String[]::new);
    nvrtcProgram handle = new nvrtcProgram();
    check(
        "nvrtcCreateProgram",
        nvrtcCreateProgram(handle, program.source(), program.name(), names.length, headers, names),
        "");
    try (Cleanup cleanup = new Cleanup()) {
      cleanup.add(() -> check("nvrtcDestroyProgram", nvrtcDestroyProgram(handle), ""));
      String[] options = program.options(architecture);
      int status = nvrtcCompileProgram(handle, options.length, options);
      if (status == nvrtcResult.NVRTC_ERROR_INVALID_OPTION) {
        return Optional.empty();
      }
      String[] log = new String[1];
      check("nvrtcGetProgramLog", nvrtcGetProgramLog(handle, log), "");
      check("compiling " + program, status, "\n" + log[0].strip());
      byte[] image = architecture.startsWith("sm_") ? cubin(handle) : ptx(handle);
      return Optional.of(new Binary(image, log[0]));
    }
  }

  private static byte[] cubin(nvrtcProgram handle) {
    long[] size = new long[1];
    check("nvrtcGetCUBINSize", nvrtcGetCUBINSize(handle, size), "");
    byte[] cubin = new byte[Math.toIntExact(size[0])];
    check("nvrtcGetCUBIN", nvrtcGetCUBIN(handle, cubin), "");
    return cubin;
  }

  private static byte[] ptx(nvrtcProgram handle) {
    String[] ptx = new String[1];
    check("nvrtcGetPTX", nvrtcGetPTX(handle, ptx), "");
    return (ptx[0] + '\0').getBytes(UTF_8);
  }

  private static void check(String call, int status, String details) {
    if (status != nvrtcResult.NVRTC_SUCCESS) {
      throw new CudaFailure(call, nvrtcResult.stringFor(status) + details, false);
    }
  }
}
