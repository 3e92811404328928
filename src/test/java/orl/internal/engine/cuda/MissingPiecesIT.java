package orl.internal.engine.cuda;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import jcuda.JCudaVersion;
import jcuda.LibUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import orl.internal.engine.Engine;
import orl.internal.support.UnavailableException;
import orl.testing.Subprocess;

/** Each piece of the installation is taken away in turn, in a JVM of its own. */
class MissingPiecesIT {
  /** Prints what a user would be told. */
  static final class Probe {
    private Probe() {}

    public static void main(String[] arguments) {
      for (String backend : new String[] {"cuda", "cublas", "auto"}) {
        try (Engine engine = Gpu.open(backend, false, 0)) {
          System.out.println(backend + " runs " + engine.name());
        } catch (UnavailableException e) {
          System.out.println(backend + ": " + e.getMessage());
        }
      }
      System.out.println(Gpu.describe() + " " + Gpu.isStandIn());
    }
  }

  @ParameterizedTest
  @CsvSource({
    "jcuda, cuda: JCuda is not on the class path, cublas: JCuda is not",
    "-natives, cuda: the class path has no JCuda natives, cublas: the class path",
    "libcuda.so.1, cuda: no NVIDIA driver, auto: no NVIDIA driver",
    "libnvrtc.so.12, cuda: NVRTC (libnvrtc.so.12) was not found, GPU 0=orl stand-in",
    "libcublas.so.12, auto runs cuda, cublas: cuBLAS (libcublas.so.12) was not found"
  })
  void theMessageNamesIt(String piece, String first, String second, @TempDir Path libraries)
      throws IOException {
    StandIn.build();
    assumeFalse(
        Subprocess.run(Map.of(), "sh", "-c", "/sbin/ldconfig -p")
            .output()
            .contains("\t" + piece + " "),
        "this machine has the real " + piece);
    for (String library : StandIn.LIBRARIES) {
      if (!library.equals(piece)) {
        Files.copy(StandIn.FOLDER.resolve(library), libraries.resolve(library));
      }
    }
    for (String header : new String[] {"prelude.h", "kernel_abi.h"}) {
      Files.copy(StandIn.FOLDER.resolve(header), libraries.resolve(header));
    }
    String classPath =
        StandIn.classPath().stream()
            .filter(entry -> !new File(entry).getName().contains(piece))
            .collect(Collectors.joining(File.pathSeparator));
    Subprocess result =
        Subprocess.run(
            Map.of("LD_LIBRARY_PATH", libraries.toString()),
            Subprocess.JAVA,
            "-Djava.io.tmpdir=" + libraries,
            "-cp",
            classPath,
            Probe.class.getName());
    assertEquals(0, result.status(), result.output());
    assertTrue(
        result.output().contains(first) && result.output().contains(second), result.output());
  }

  @Test
  void aDamagedBindingIsNotBlamedOnTheDriver(@TempDir Path temporary) throws IOException {
    StandIn.build();
    String binding = LibUtils.createPlatformLibraryName("JCudaDriver-" + JCudaVersion.get());
    Files.createFile(temporary.resolve(System.mapLibraryName(binding)));
    String output =
        Subprocess.run(
                Map.of("LD_LIBRARY_PATH", StandIn.FOLDER.toString()),
                Subprocess.JAVA,
                "-Djava.io.tmpdir=" + temporary,
                "-cp",
                System.getProperty("java.class.path"),
                Probe.class.getName())
            .output();
    for (String backend : new String[] {"cuda", "cublas", "auto"}) {
      String cause = "did not load (java.lang.UnsatisfiedLinkError: " + temporary;
      assertTrue(output.contains(backend + ": JCuda's native library " + cause), output);
    }
  }
}
