package orl.internal.cli;

/**
 * Loads the Vector API into a running JVM. Naming it with {@code --add-modules} would do the same,
 * but makes Java print a warning about incubator modules at every start.
 */
final class VectorModule {
  private VectorModule() {}

  /** Needs the export in the launchers' jvm.options. */
  static void load() {
    try {
      Class.forName("jdk.internal.module.Modules")
          .getMethod("loadModule", String.class)
          .invoke(null, "jdk.incubator.vector");
    } catch (ReflectiveOperationException notExportedOrNotThere) {
      // The CPU engine then says that it is slow, and which flag cures that.
    }
  }
}
