package orl.internal.cli.option;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import orl.internal.support.Progress;
import orl.internal.support.UnavailableException;

/** Where orl keeps things when no flag says. */
public final class DefaultFolders {
  private DefaultFolders() {}

  /** The launcher sets orl.home. */
  public static Path model() {
    return Path.of(System.getProperty("orl.home", ""), "models", "sdd");
  }

  /** {@code results}, or a new temporary folder where that cannot be written. */
  public static Path results(Progress progress) {
    Path usual = Path.of("results");
    if (Files.isWritable(Files.exists(usual) ? usual : Path.of("."))) {
      return usual;
    }
    try {
      Path folder = Files.createTempDirectory("orl-results-");
      progress.note(
          "this folder is read-only, so results go to " + folder + "; --out names another");
      return folder;
    } catch (IOException e) {
      throw new UnavailableException("this folder is read-only; name another with --out", e);
    }
  }
}
