package orl.internal.model;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import ai.djl.pytorch.jni.LibUtils;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import orl.internal.download.Wheel;
import orl.internal.support.NvidiaDriverSearch;
import orl.internal.support.UnavailableException;
import orl.testing.Subprocess;

/** Loads libtorch in the settings that users inherit, each in a JVM of its own. */
class LibtorchLoadingTest {
  private static final String LOADS = "libtorch 2.7.1, " + TorchModel.CPU_BUILD;

  @TempDir Path folder;

  /** Prints what a user would be told. */
  static final class Probe {
    private Probe() {}

    public static void main(String[] arguments) {
      try {
        DjlDependency.require();
        System.out.println(TorchModel.describeDevices());
      } catch (UnavailableException e) {
        System.out.println(e.getMessage());
      }
    }
  }

  private void assertSays(String words, String withoutJar, Map<String, String> variables) {
    Map<String, String> environment = new HashMap<>(variables);
    environment.putIfAbsent("ORL_CUDA", folder.resolve("none").toString());
    String classPath =
        Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator, -1))
            .filter(entry -> !new File(entry).getName().startsWith(withoutJar))
            .collect(Collectors.joining(File.pathSeparator));
    Subprocess probe =
        Subprocess.run(
            environment,
            Subprocess.JAVA,
            "-XX:TieredStopAtLevel=1",
            "-cp",
            classPath,
            Probe.class.getName());
    assertEquals(0, probe.status(), probe.output());
    assertTrue(probe.output().contains(words), probe.output());
  }

  private void assertSays(String words, Map<String, String> variables) {
    assertSays(words, "no jar", variables);
  }

  /** Another copy of the CPU's libtorch, with DJL's binding only if asked. */
  private static Path link(Path to, boolean binding) throws IOException {
    assumeTrue(System.getProperty("os.name").equals("Linux"), "the copy is made of links");
    Libtorch.engine();
    Files.createDirectories(to);
    for (File file : new File(LibUtils.getLibtorchPath()).listFiles()) {
      if (binding || !file.getName().contains("djl")) {
        try {
          Files.createLink(to.resolve(file.getName()), file.toPath());
        } catch (IOException anotherFileSystem) {
          Files.createSymbolicLink(to.resolve(file.getName()), file.toPath());
        }
      }
    }
    return to;
  }

  @Test
  void theVariablesOfOtherImagesDoNoHarm() {
    assertSays(
        LOADS,
        Map.of(
            "PYTORCH_VERSION",
            "2.8.0a0+5228986",
            "PYTORCH_FLAVOR",
            "cu121",
            "PYTORCH_PRECXX11",
            "true"));
  }

  @Test
  void aLibraryPathNeedsNoFlavour() throws IOException {
    String path = link(folder.resolve("lib"), false).toString();
    String cache = folder.resolve("cache").toString();
    assertSays(LOADS, Map.of("PYTORCH_LIBRARY_PATH", path, "DJL_CACHE_DIR", cache));
    assertFalse(String.join(" ", new File(path).list()).contains("djl"), "their folder is theirs");
    assertSays(
        "PYTORCH_VERSION is \"2.1.0\"",
        Map.of("PYTORCH_LIBRARY_PATH", path, "PYTORCH_VERSION", "2.1.0"));
  }

  @Test
  void aSettingThatCannotWorkIsNamed() throws IOException {
    assertSays("correct it, or unset it", Map.of("PYTORCH_LIBRARY_PATH", folder.toString()));
    assertSays("DJL_DEFAULT_ENGINE is MXNet", Map.of("DJL_DEFAULT_ENGINE", "MXNet"));
    assertSays(
        "set DJL_CACHE_DIR",
        Map.of("DJL_CACHE_DIR", Files.createFile(folder.resolve("file")).toString()));
  }

  @Test
  void aMissingJarIsNamed() {
    assertSays("ai.djl.pytorch:pytorch-engine", "api-", Map.of());
    assertSays(
        "ai.djl.pytorch:pytorch-native-cpu:2.7.1 with the classifier", "pytorch-native", Map.of());
  }

  @Test
  void aSystemThatLibtorchDoesNotServeIsNamed() {
    assertTrue(LibtorchLoader.noBuildFor("osx-x86_64").contains("Intel Macs"));
    Error old = new UnsatisfiedLinkError("libm.so.6: version `GLIBC_2.29' not found");
    assertTrue(Libtorch.explain(new IllegalStateException(old)).contains("needs glibc 2.29"));
  }

  @Test
  void cudasFailuresAreToldFromLibtorchsAdvice() {
    Error missing =
        new UnsatisfiedLinkError(
            "/x/libtorch_cuda.so: libcudnn.so.9: cannot open shared object file");
    assertTrue(Libtorch.explain(missing).contains("install-cuda again"));
    String error = "CUDA error: no kernel image is available";
    assertEquals(
        error,
        TorchModel.reason(
            new IllegalStateException(
                "Traceback\n" + error + "\nCompile with `TORCH_USE_CUDA_DSA`\n")));
  }

  /** The CPU's libtorch plays the CUDA one, and an empty file the driver. */
  @Test
  void anInstalledCudaBuildIsTakenBesideADriver() throws IOException {
    assumeTrue(NvidiaDriverSearch.isHopeless(), "this machine has a real driver");
    Path lib = link(folder.resolve("torch/lib"), true);
    Files.copy(lib.resolve("libtorch.so"), lib.resolve("libtorch_cuda.so"));
    Files.createFile(folder.resolve("libcuda.so.1"));
    String root = folder.toString();
    assertSays(LOADS, Map.of("ORL_CUDA", root));
    assertSays(
        "CUDA build",
        Map.of("ORL_CUDA", root, "LD_LIBRARY_PATH", root, "PYTORCH_VERSION", "2.1.0"));
  }

  @Test
  void aNewInstallationGetsTheBindingForCuda() throws IOException {
    assumeTrue(System.getProperty("os.name").equals("Linux"), "install-cuda is for Linux");
    Files.createFile(folder.resolve("libtorch_cuda.so"));
    LibtorchLoader.bind(folder);
    File[] bindings = folder.toFile().listFiles((in, name) -> name.endsWith("-libdjl_torch.so"));
    try (InputStream cuda =
        ClassLoader.getSystemResourceAsStream("jnilib/linux-x86_64/cu128/libdjl_torch.so")) {
      assertArrayEquals(cuda.readAllBytes(), Files.readAllBytes(bindings[0].toPath()));
    }
  }

  @Test
  void theVersionIsTheBuildsOwn() throws IOException {
    assertTrue(
        Files.readString(Path.of("pom.xml"))
            .contains("<torch.version>" + LibtorchChoice.VERSION + "<"));
    assertTrue(Wheel.cuda().get(0).path().startsWith("torch-" + LibtorchChoice.VERSION + "+cu128"));
    assertTrue(ClassLoader.getSystemResource("jnilib/linux-x86_64/cu128/libdjl_torch.so") != null);
  }
}
