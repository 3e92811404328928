package orl.internal.support;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** Where orl keeps what outlives a run. */
public final class UserFolders {
  private UserFolders() {}

  /** The model's answers and compiled kernels. */
  public static Path cache() {
    return variable("ORL_CACHE")
        .orElseGet(() -> variable("XDG_CACHE_HOME").orElse(home(".cache")).resolve("orl"));
  }

  /** Where {@code orl install-cuda} puts libtorch and NVIDIA's libraries. */
  public static Path cuda() {
    return variable("ORL_CUDA")
        .orElseGet(
            () ->
                variable("XDG_DATA_HOME")
                    .orElse(home(".local/share"))
                    .resolve("orl/torch-2.7.1-cu128"))
        .toAbsolutePath();
  }

  /** Whether a folder such as {@link #cuda} has been filled. */
  public static boolean holdsCuda(Path folder) {
    return Files.isRegularFile(libtorchIn(folder).resolve("libtorch_cuda.so"));
  }

  /** Where such a folder has libtorch's libraries. */
  public static Path libtorchIn(Path folder) {
    return folder.resolve("torch/lib");
  }

  private static Path home(String below) {
    return Path.of(System.getProperty("user.home"), below);
  }

  private static Optional<Path> variable(String name) {
    return Optional.ofNullable(System.getenv(name)).filter(value -> !value.isEmpty()).map(Path::of);
  }
}
