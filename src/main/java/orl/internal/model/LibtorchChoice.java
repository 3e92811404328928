package orl.internal.model;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import orl.internal.support.NvidiaDriverSearch;
import orl.internal.support.UnavailableException;
import orl.internal.support.UserFolders;

/**
 * Which libtorch to load. DJL would go by variables that other programs set for their own ends, and
 * would guess the flavour wrongly. This class loads no DJL class and no library.
 *
 * @param folder the one that holds it; empty for the CPU build in the jar
 */
public record LibtorchChoice(Optional<Path> folder) {
  static final String VERSION = "2.7.1";
  static final String PATH_VARIABLE = "PYTORCH_LIBRARY_PATH";

  /**
   * The user's own, or else that of {@code orl install-cuda} beside a driver, or else the jar's.
   */
  public static LibtorchChoice find() {
    String own = setting(PATH_VARIABLE);
    if (!own.isEmpty()) {
      return new LibtorchChoice(Optional.of(search(own)));
    }
    Path installed = UserFolders.cuda();
    boolean usable = UserFolders.holdsCuda(installed) && !NvidiaDriverSearch.isHopeless();
    return new LibtorchChoice(
        usable ? Optional.of(UserFolders.libtorchIn(installed)) : Optional.empty());
  }

  /** As DJL reads it: the variable, or else the property. Empty if neither is set. */
  static String setting(String name) {
    return System.getenv().getOrDefault(name, System.getProperty(name, ""));
  }

  private static Path search(String paths) {
    String library = System.mapLibraryName("torch");
    return Arrays.stream(paths.split(File.pathSeparator, -1))
        .map(path -> Path.of(path).toAbsolutePath())
        .map(path -> path.endsWith(library) ? path.getParent() : path)
        .filter(path -> Files.isRegularFile(path.resolve(library)))
        .findFirst()
        .orElseThrow(
            () ->
                new UnavailableException(
                    PATH_VARIABLE
                        + " is "
                        + paths
                        + ", which has no "
                        + library
                        + "; correct it, or unset it"));
  }

  public boolean isCuda() {
    return folder
        .filter(lib -> Files.exists(lib.resolve(System.mapLibraryName("torch_cuda"))))
        .isPresent();
  }

  /** DJL's name for the build. */
  String flavour() {
    return isCuda() ? "cu128" : "cpu";
  }
}
