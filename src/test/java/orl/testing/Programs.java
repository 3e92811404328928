package orl.testing;

import java.io.IOException;
import java.util.List;
import orl.internal.figure.FigureFiles;

/** Finds outside programs that some tests need; where one is absent the test is skipped. */
public final class Programs {
  private Programs() {}

  /** A Python that can import {@code module}. */
  public static String python(String module) throws InterruptedException {
    return first(List.of("/usr/bin/python3", "python3"), "-c", "import " + module);
  }

  public static void fonts() {
    FigureFiles.whyNotDrawable().ifPresent(reason -> Shared.require(false, reason));
  }

  public static String chromium() throws InterruptedException {
    return first(List.of("chromium", "chromium-browser", "google-chrome"), "--version");
  }

  private static String first(List<String> names, String... arguments) throws InterruptedException {
    for (String name : names) {
      if (succeeds(name, arguments)) {
        return name;
      }
    }
    Shared.require(false, "none of " + names + " runs with " + List.of(arguments));
    throw new AssertionError("unreachable");
  }

  private static boolean succeeds(String name, String... arguments) throws InterruptedException {
    ProcessBuilder builder = new ProcessBuilder(name).redirectErrorStream(true);
    builder.command().addAll(List.of(arguments));
    try {
      return builder.redirectOutput(ProcessBuilder.Redirect.DISCARD).start().waitFor() == 0;
    } catch (IOException absent) {
      return false;
    }
  }
}
