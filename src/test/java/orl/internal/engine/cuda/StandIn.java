package orl.internal.engine.cuda;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.sun.jna.Function;
import com.sun.jna.NativeLibrary;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import orl.testing.Shared;
import orl.testing.Subprocess;

/** Builds, loads and controls the stand-in CUDA libraries of {@code native/standin}. */
final class StandIn {
  static final Path FOLDER = Path.of("target", "standin").toAbsolutePath();
  static final List<String> LIBRARIES =
      List.of("libcuda.so.1", "libnvrtc.so.12", "libcublas.so.12");

  /** Where Maven's profile {@code nvrtc} puts NVIDIA's compiler. */
  static final Path REAL_NVRTC =
      Path.of("target/nvrtc/org/bytedeco/cuda/linux-x86_64").toAbsolutePath();

  private static NativeLibrary driver;

  private StandIn() {}

  static void requireLinux() {
    Shared.require(
        System.getProperty("os.name").equals("Linux")
            && System.getProperty("os.arch").equals("amd64"),
        "the GPU tests need Linux on x86-64");
  }

  static void build() {
    requireLinux();
    Shared.require(
        Subprocess.run(Map.of(), "sh", "-c", "command -v g++").status() == 0,
        "the stand-in CUDA libraries need g++");
    Subprocess result =
        Subprocess.run(
            Map.of("JAVA_HOME", System.getProperty("java.home")),
            "bash",
            "native/standin/build.sh",
            FOLDER.toString(),
            jar("jcuda-natives"),
            jar("jcublas-natives"));
    assertEquals(0, result.status(), result.output());
  }

  static List<String> classPath() {
    return Arrays.asList(System.getProperty("java.class.path").split(File.pathSeparator, -1));
  }

  private static String jar(String name) {
    return classPath().stream().filter(entry -> entry.contains(name)).findFirst().orElseThrow();
  }

  /** Loads them before JCuda asks for NVIDIA's, which have the same names, and resets them. */
  static synchronized void load() {
    if (driver == null) {
      build();
      if (Boolean.getBoolean("orl.ptx")) {
        runRealPtx();
      }
      LIBRARIES.forEach(library -> System.load(FOLDER.resolve(library).toString()));
      driver = NativeLibrary.getInstance(FOLDER.resolve(LIBRARIES.get(0)).toString());
    }
    reset();
  }

  /** From now on, kernels are translated from what NVIDIA's compiler makes of their sources. */
  static void runRealPtx() {
    requireRealNvrtc();
    NativeLibrary.getInstance("c")
        .getFunction("setenv")
        .invokeInt(new Object[] {"ORL_REAL_NVRTC", REAL_NVRTC.toString(), 1});
  }

  static void requireRealNvrtc() {
    requireLinux();
    Shared.require(
        Files.isDirectory(REAL_NVRTC), "NVRTC is absent; build with -Pnvrtc to fetch it");
  }

  /** Whether this machine has an NVIDIA GPU, natively or through WSL. */
  static boolean isThereAGpu() {
    return new File("/dev/nvidiactl").exists()
        || new File("/usr/lib/wsl/lib/libcuda.so.1").exists();
  }

  static void loadUnlessThereIsAGpu() {
    if (!isThereAGpu()) {
      load();
    }
  }

  /** Asserts that no call was misused and nothing is left allocated, if they are in use. */
  static void assertClean() {
    if (driver != null) {
      assertEquals("", misuses());
      assertEquals("", leaks());
    }
  }

  static void reset() {
    control("reset").invokeVoid(new Object[0]);
  }

  /** {@code hidden} bytes are reported as free, but cannot be allocated. */
  static void setMemory(long total, long hidden) {
    control("set_memory").invokeVoid(new Object[] {total, hidden});
  }

  static void setVersions(long capability, long driverVersion) {
    control("set_versions").invokeVoid(new Object[] {capability, driverVersion});
  }

  static void setFp64Slowdown(long ratio) {
    control("set_fp64_slowdown").invokeVoid(new Object[] {ratio});
  }

  /** Until the next reset, calls are checked and counted, but compute nothing. */
  static void countOnly() {
    control("count_only").invokeVoid(new Object[0]);
  }

  /** The share of warps' lanes that have work during {@code work}, as warps.h estimates it. */
  static double activeLanes(Runnable work) {
    control("count_warps").invokeVoid(new Object[0]);
    work.run();
    return control("active_lanes").invokeDouble(new Object[0]);
  }

  /** Makes {@code function} return {@code status} once, after {@code skip} calls. */
  static void inject(String function, long skip, int status) {
    control("inject").invokeVoid(new Object[] {function, skip, status});
  }

  /** The most streams that had work waiting at once. */
  static long busyStreams() {
    return control("busy_streams").invokeLong(new Object[0]);
  }

  static Map<String, Long> calls() {
    Map<String, Long> calls = new TreeMap<>();
    text("calls")
        .lines()
        .map(line -> line.split(" ", -1))
        .forEach(f -> calls.put(f[0], Long.valueOf(f[1])));
    return calls;
  }

  static String misuses() {
    return text("misuses");
  }

  static String leaks() {
    return text("leaks");
  }

  private static String text(String name) {
    return control(name).invokeString(new Object[0], false);
  }

  private static Function control(String name) {
    return driver.getFunction("standin_" + name);
  }
}
