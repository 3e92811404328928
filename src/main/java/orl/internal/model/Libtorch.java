package orl.internal.model;

import ai.djl.engine.Engine;
import ai.djl.pytorch.jni.JniUtils;
import com.sun.jna.NativeLibrary;
import orl.internal.support.UnavailableException;

/** Starts DJL's PyTorch engine, with telemetry and downloads off. */
final class Libtorch {
  private Libtorch() {}

  /** The engine. The first call must come before any other use of DJL. */
  static Engine engine() {
    System.setProperty("OPT_OUT_TRACKING", "true");
    if (System.getProperty("ai.djl.offline") == null) {
      System.setProperty("ai.djl.offline", "true");
    }
    try {
      Engine engine = Engine.getEngine("PyTorch");
      silenceWarnings();
      return engine;
    } catch (RuntimeException | LinkageError e) {
      Throwable cause = e;
      while (cause.getCause() != null) {
        cause = cause.getCause();
      }
      throw new UnavailableException(
          "libtorch did not load ("
              + cause
              + "). It needs the pytorch-native-cpu jar for this platform on the class path and a"
              + " writable DJL_CACHE_DIR (default ~/.djl.ai), or PYTORCH_LIBRARY_PATH set to the"
              + " lib folder of libtorch 2.7.1. A run with --experts FILE needs no libtorch.",
          e);
    }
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
