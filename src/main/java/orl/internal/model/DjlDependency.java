package orl.internal.model;

import java.util.List;
import orl.internal.support.UnavailableException;

/** DJL is an optional dependency of the library. This class loads without it. */
public final class DjlDependency {
  private DjlDependency() {}

  /**
   * Throws, naming what to add, unless DJL is there. Call it before touching {@link TorchModel}.
   */
  public static void require() {
    for (String type :
        List.of("ai/djl/Model", "com/sun/jna/NativeLibrary", "ai/djl/pytorch/engine/PtEngine")) {
      if (DjlDependency.class.getResource("/" + type + ".class") == null) {
        throw new UnavailableException(
            "the model needs DJL, which is not on the class path; add the dependencies"
                + " ai.djl.pytorch:pytorch-engine:0.36.0, pytorch-jni:2.7.1-0.36.0 and"
                + " pytorch-native-cpu:2.7.1, the last with this platform's classifier");
      }
    }
  }
}
