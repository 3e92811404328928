package orl.internal.engine.cuda.driver;

import java.io.File;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import jcuda.JCudaVersion;
import jcuda.LibUtils;
import orl.internal.support.UnavailableException;
import orl.internal.support.UserFolders;

/** NVIDIA's libraries, and what to tell a user who lacks one. Loads whether or not JCuda does. */
public enum NvidiaLibrary {
  DRIVER(
      "jcuda.driver.JCudaDriver",
      "no NVIDIA driver (libcuda.so.1) was found; install version 525 or later, and start a"
          + " container with --gpus all"),
  NVRTC("jcuda.nvrtc.JNvrtc", fromToolkit("NVRTC (libnvrtc.so.12)")),
  CUBLAS("jcuda.jcublas.JCublas2", fromToolkit("cuBLAS (libcublas.so.12)"));

  /** A class that has failed to load says why only the first time. */
  private static final Map<NvidiaLibrary, Throwable> FAILURES = new ConcurrentHashMap<>();

  private final String binding;
  private final String advice;

  NvidiaLibrary(String binding, String advice) {
    this.binding = binding;
    this.advice = advice;
  }

  private static String fromToolkit(String library) {
    return library
        + " was not found; run orl install-cuda, or add the lib64 folder of a CUDA 12 toolkit to"
        + " LD_LIBRARY_PATH";
  }

  /** Loads the library, or throws {@link UnavailableException}. */
  public void require() {
    if (NvidiaLibrary.class.getResource("/" + binding.replace('.', '/') + ".class") == null
        || NvidiaLibrary.class.getResource("/jcuda/LibUtils.class") == null) {
      throw new UnavailableException(
          "JCuda is not on the class path; add the dependencies org.jcuda:jcuda, jcublas,"
              + " jcuda-natives and jcublas-natives, version 12.6.0, the last two with the"
              + " classifier linux-x86_64 or windows-x86_64");
    }
    try {
      loadInstalled();
      Class.forName(binding);
    } catch (ClassNotFoundException | LinkageError e) {
      throw explain(FAILURES.computeIfAbsent(this, library -> e));
    }
  }

  /**
   * Prefers the copy of {@code orl install-cuda}. A process has one library of each name, and that
   * libtorch may not work with another version.
   */
  private void loadInstalled() {
    switch (this) {
      case DRIVER -> {}
      case NVRTC -> loadInstalled("cuda_nvrtc", "libnvrtc-builtins.so.12", "libnvrtc.so.12");
      case CUBLAS -> loadInstalled("cublas", "libcublasLt.so.12", "libcublas.so.12");
    }
  }

  /** Loads a wheel's libraries whose names start so, in that order. */
  private static void loadInstalled(String wheel, String... names) {
    File folder = UserFolders.cuda().resolve("nvidia/" + wheel + "/lib").toFile();
    for (String start : names) {
      File[] files = folder.listFiles((in, name) -> name.startsWith(start));
      if (files != null && files.length > 0) {
        System.load(files[0].toString());
      }
    }
  }

  private UnavailableException explain(Throwable failure) {
    if (!hasNatives()) {
      return new UnavailableException(noNatives(), failure);
    }
    // JCuda's message is the stack trace of each attempt, and the last one starts with the reason.
    String reason =
        failure
            .toString()
            .lines()
            .filter(line -> line.startsWith("java."))
            .reduce(failure.toString(), (earlier, later) -> later);
    if (reason.contains(UserFolders.cuda().toString())) {
      return new UnavailableException(
          "a library of orl install-cuda did not load ("
              + reason
              + "); remove "
              + UserFolders.cuda()
              + " and install it again",
          failure);
    }
    if (reason.matches(".*(: lib(cuda|nvrtc|cublas)\\w*\\.so\\.\\d+: |dependent libraries).*")) {
      return notFound(failure);
    }
    return new UnavailableException(
        "JCuda's native library did not load ("
            + reason
            + "); it is unpacked into "
            + System.getProperty("java.io.tmpdir")
            + ", so name an empty folder that allows programs with JAVA_OPTS=-Djava.io.tmpdir=DIR",
        failure);
  }

  public UnavailableException notFound(Throwable cause) {
    return new UnavailableException(advice, cause);
  }

  public boolean isPresent() {
    try {
      require();
      return true;
    } catch (UnavailableException absent) {
      return false;
    }
  }

  private boolean hasNatives() {
    String name = binding.substring(binding.lastIndexOf('.') + 1) + "-" + JCudaVersion.get();
    String file = System.mapLibraryName(LibUtils.createPlatformLibraryName(name));
    return NvidiaLibrary.class.getResource("/lib/" + file) != null;
  }

  private static String noNatives() {
    return "the class path has no JCuda natives for "
        + System.getProperty("os.name")
        + " on "
        + System.getProperty("os.arch")
        + "; add org.jcuda:jcuda-natives and jcublas-natives, which exist for Linux and Windows on"
        + " x86-64, and elsewhere use --backend cpu";
  }
}
