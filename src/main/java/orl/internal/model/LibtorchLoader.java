package orl.internal.model;

import ai.djl.engine.EngineProvider;
import ai.djl.util.Platform;
import ai.djl.util.Utils;
import ai.djl.util.cuda.CudaUtils;
import com.sun.jna.NativeLibrary;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.stream.Stream;
import orl.internal.io.AtomicFile;
import orl.internal.io.Failures;
import orl.internal.support.UnavailableException;

/**
 * Steers DJL's loader to a {@link LibtorchChoice}. A variable outranks a property there, and Java
 * cannot unset one. But given a folder that holds its binding too, DJL heeds neither
 * PYTORCH_VERSION nor PYTORCH_FLAVOR, so the binding is put beside each libtorch that is ours.
 */
public final class LibtorchLoader {
  private static final String BINDING = System.mapLibraryName("djl_torch");

  private static final String EXCLUSION = "PYTORCH_LIBRARY_EXCLUSION";

  private LibtorchLoader() {}

  /** Call it once, before any other use of DJL. */
  static void prepare(LibtorchChoice choice) {
    String engine = System.getenv().getOrDefault("DJL_DEFAULT_ENGINE", "");
    if (!engine.isEmpty()
        && !engine.equals("PyTorch")
        && ServiceLoader.load(EngineProvider.class).stream()
            .noneMatch(other -> other.get().getEngineName().equals(engine))) {
      throw new UnavailableException(
          "DJL_DEFAULT_ENGINE is " + engine + ", which is not there; unset it");
    }
    choice.folder().flatMap(LibtorchLoader::cudaRuntime).ifPresent(LibtorchLoader::loadCudaRuntime);
    // A library of PyTorch's own tests, which pip installs. DJL would load it before what it needs.
    if (LibtorchChoice.setting(EXCLUSION).isEmpty()) {
      System.setProperty(EXCLUSION, System.mapLibraryName("aoti_custom_ops"));
    }
    Platform platform = Platform.detectPlatform("pytorch");
    Path folder = choice.folder().isPresent() ? choice.folder().get() : unpack(platform);
    boolean ours = LibtorchChoice.setting(LibtorchChoice.PATH_VARIABLE).isEmpty();
    Path binding = binding(folder, platform);
    if (ours) {
      bind(folder, choice.folder().isPresent() ? choice.flavour() : platform.getFlavor(), platform);
    }
    // An empty variable hides the property, and DJL then looks in the jar by itself.
    boolean hidden = "".equals(System.getenv(LibtorchChoice.PATH_VARIABLE));
    if (hidden && choice.folder().isPresent()) {
      throw new UnavailableException(LibtorchChoice.PATH_VARIABLE + " is set and empty; unset it");
    }
    if (hidden || !(Files.exists(binding) || Files.exists(folder.resolve(BINDING)))) {
      requireIfSet("PYTORCH_VERSION", LibtorchChoice.VERSION);
      requireIfSet("PYTORCH_FLAVOR", choice.flavour());
    }
    System.setProperty(LibtorchChoice.PATH_VARIABLE, folder.toString());
    System.setProperty("PYTORCH_FLAVOR", choice.flavour());
  }

  /**
   * The CUDA runtime that came with a libtorch: in pip's layout, or beside it as in its own zip.
   */
  private static Optional<Path> cudaRuntime(Path lib) {
    return Stream.of(lib.resolve("../../nvidia/cuda_runtime/lib"), lib)
        .map(
            folder ->
                folder.toFile().listFiles((in, name) -> name.matches("libcudart.*\\.so\\.12")))
        .filter(Objects::nonNull)
        .flatMap(Arrays::stream)
        .map(File::toPath)
        .findFirst();
  }

  /**
   * DJL counts cards through whatever is named libcudart.so. Only toolkits have that name, and a
   * host's own may be too new for its driver. So ours gets the name for as long as DJL looks for
   * it.
   */
  private static void loadCudaRuntime(Path runtime) {
    try {
      Path folder = Files.createTempDirectory("orl-cudart-");
      Path link = folder.resolve("libcudart.so");
      try {
        Files.createSymbolicLink(link, runtime);
        NativeLibrary.addSearchPath("cudart", folder.toString());
        CudaUtils.getGpuCount();
      } finally {
        Files.deleteIfExists(link);
        Files.delete(folder);
      }
    } catch (IOException e) {
      throw new UnavailableException("cannot use the temporary folder: " + Failures.reason(e), e);
    }
  }

  /** For a new installation, which its users may not be able to write to. It loads no library. */
  public static void bind(Path folder) {
    bind(
        folder,
        new LibtorchChoice(Optional.of(folder)).flavour(),
        Platform.detectPlatform("pytorch"));
  }

  private static void bind(Path folder, String flavour, Platform platform) {
    Path binding = binding(folder, platform);
    if (!Files.exists(binding) && Files.isWritable(folder)) {
      AtomicFile.write(
          binding,
          out -> copy("jnilib/" + platform.getClassifier() + "/" + flavour + "/" + BINDING, out));
    }
  }

  private static Path binding(Path folder, Platform platform) {
    return folder.resolve(platform.getApiVersion() + "-" + BINDING);
  }

  private static void requireIfSet(String variable, String wanted) {
    String value = System.getenv().getOrDefault(variable, wanted);
    if (!value.equals(wanted)) {
      throw new UnavailableException(
          variable
              + " is \""
              + value
              + "\", but this libtorch must be "
              + wanted
              + "; unset the variable");
    }
  }

  /** Unpacks the jar's libtorch where DJL itself would, so that the two share one copy. */
  private static Path unpack(Platform platform) {
    if (platform.isPlaceholder()) {
      throw new UnavailableException(noBuildFor(platform.getClassifier()));
    }
    String build = platform.getFlavor() + "/" + platform.getClassifier();
    Path folder =
        Utils.getEngineCacheDir("pytorch")
            .resolve(platform.getVersion() + "-" + build.replace('/', '-'))
            .toAbsolutePath();
    String last = System.mapLibraryName("torch");
    if (!Files.exists(folder.resolve(last))) {
      // DJL takes that file as the sign that the folder is whole.
      Map<Path, AtomicFile.Content> files = new LinkedHashMap<>();
      Arrays.stream(platform.getLibraries())
          .sorted(Comparator.comparing(last::equals))
          .forEach(
              name ->
                  files.put(
                      folder.resolve(name), out -> copy("pytorch/" + build + "/" + name, out)));
      AtomicFile.removeLeftovers(folder);
      try {
        AtomicFile.writeAll(files);
      } catch (UnavailableException e) {
        throw new UnavailableException(
            e.getMessage() + "; set DJL_CACHE_DIR to a folder with 500 MB free", e);
      }
    }
    return folder;
  }

  static String noBuildFor(String classifier) {
    return switch (classifier) {
      case "linux-x86_64", "linux-aarch64", "osx-aarch64", "win-x86_64" ->
          "libtorch is not on the class path; add the dependency ai.djl.pytorch:pytorch-native-cpu:"
              + LibtorchChoice.VERSION
              + " with the classifier "
              + classifier;
      case "osx-x86_64" ->
          "libtorch "
              + LibtorchChoice.VERSION
              + " has no build for Intel Macs; on Apple silicon, use an arm64 JDK";
      default -> "libtorch " + LibtorchChoice.VERSION + " has no build for " + classifier;
    };
  }

  private static void copy(String resource, OutputStream out) throws IOException {
    try (InputStream in = Platform.class.getResourceAsStream("/" + resource)) {
      if (in == null) {
        throw new IOException(
            resource + " is not on the class path; add the dependency ai.djl.pytorch:pytorch-jni");
      }
      in.transferTo(out);
    }
  }
}
