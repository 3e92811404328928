package orl.internal.model;

import ai.djl.engine.Engine;
import ai.djl.pytorch.jni.JniUtils;
import com.sun.jna.NativeLibrary;
import orl.internal.support.UnavailableException;
import orl.internal.support.UserFolders;

/** Starts DJL's PyTorch engine, with telemetry and downloads off. */
final class Libtorch {
  private static final String WITHOUT =
      ". A run with --no-model or --experts FILE needs no libtorch.";

  private static Engine engine;

  /** A second try would only hear that a class has failed before. */
  private static String failure;

  private Libtorch() {}

  /** The engine. The first call must come before any other use of DJL. */
  static synchronized Engine engine() {
    if (engine == null && failure == null) {
      System.setProperty("OPT_OUT_TRACKING", "true");
      if (System.getProperty("ai.djl.offline") == null) {
        System.setProperty("ai.djl.offline", "true");
      }
      try {
        LibtorchLoader.prepare(LibtorchChoice.find());
        engine = Engine.getEngine("PyTorch");
        silenceWarnings();
      } catch (UnavailableException e) {
        failure = e.getMessage() + WITHOUT;
        throw new UnavailableException(failure, e);
      } catch (RuntimeException | LinkageError e) {
        failure = explain(e) + WITHOUT;
        throw new UnavailableException(failure, e);
      }
    }
    if (failure != null) {
      throw new UnavailableException(failure);
    }
    return engine;
  }

  static String explain(Throwable failure) {
    Throwable cause = failure;
    while (cause.getCause() != null) {
      cause = cause.getCause();
    }
    return "libtorch did not load (" + cause + "); " + cure(cause.toString());
  }

  private static String cure(String cause) {
    if (cause.matches("(?s).*(GLIBC|ld-linux).*")) {
      return "on Linux it needs glibc 2.29 and the libstdc++ of GCC 9, or newer, as in Ubuntu 20.04"
          + " and RHEL 9";
    }
    if (cause.matches("(?s).*: lib(cu|nv|nccl)[\\w.-]*: cannot open.*")) {
      return "one of NVIDIA's libraries is missing; if that libtorch is not your own, remove "
          + UserFolders.cuda()
          + " and run orl install-cuda again";
    }
    if (cause.contains("CUDA")) {
      return "CUDA 12.8 needs driver 570 or later, which nvidia-smi shows; CUDA_VISIBLE_DEVICES=-1"
          + " keeps orl on the CPU";
    }
    return "it must be version "
        + LibtorchChoice.VERSION
        + ", whole, and in a folder that allows programs (DJL_CACHE_DIR moves it)";
  }

  /**
   * On processors that NNPACK does not know, libtorch warns at every convolution. It reads
   * TORCH_CPP_LOG_LEVEL only under Python and DJL has no call for it, so this sets the flag itself.
   */
  private static void silenceWarnings() {
    int errorsOnly = 2;
    try {
      NativeLibrary.getInstance("c10")
          .getGlobalVariableAddress("FLAGS_caffe2_log_level")
          .setInt(0, errorsOnly);
    } catch (LinkageError otherBuildOfLibtorch) {
      // The warnings stay, and do no harm.
    }
  }

  /** Applies the settings that libtorch keeps for each calling thread. */
  static void prepareThread(int threads) {
    JniUtils.setNumThreads(threads);
    JniUtils.setGradMode(false);
    // The optimiser rewrites a graph after its first runs, which would change later answers.
    JniUtils.setGraphExecutorOptimize(false);
  }
}
