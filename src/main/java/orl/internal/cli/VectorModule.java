package orl.internal.cli;

/**
 * Loads the Vector API into a running JVM, by reflection into the JDK. The launcher could pass
 * {@code --add-modules} instead, but Java then prints a warning about incubator modules at every
 * start, which no flag turns off and which scripts would find among orl's own warnings. Java 17
 * also stops using its archived module graph then, so every command would start later. The library
 * never does this: its users pass the flag themselves.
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
