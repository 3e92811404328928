package orl.internal.engine.cuda;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toCollection;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import orl.internal.io.Versions;
import orl.internal.support.UserFolders;
import orl.testing.Subprocess;

/** The steps of Dockerfile.cuda that need no Docker engine. */
class DockerScriptsIT {

  @TempDir Path folder;

  @BeforeEach
  void needsLinux() {
    StandIn.requireLinux();
  }

  private static Subprocess script(
      Map<String, String> environment, String name, Object... arguments) {
    Map<String, String> all = new HashMap<>(environment);
    all.put("JAVA_HOME", System.getProperty("java.home"));
    String[] words = new String[arguments.length + 2];
    Arrays.setAll(
        words,
        i -> i == 0 ? "bash" : i == 1 ? "native/docker/" + name : arguments[i - 2].toString());
    return Subprocess.run(all, words);
  }

  private Path assemble() {
    Path archive = Path.of("target", "orl-" + Versions.orl() + ".tar.gz");
    Path image = folder.resolve("image");
    assertEquals(new Subprocess(0, ""), script(Map.of(), "assemble.sh", archive, image));
    return image;
  }

  @Test
  void theLinkCheckFindsWhatTheImageLacks() {
    StandIn.build();
    Path image = assemble();
    assertEquals(
        new Subprocess(0, ""),
        script(Map.of(), "check-links.sh", image.resolve("jcuda"), StandIn.FOLDER));
    Subprocess bare =
        script(Map.of("LD_LIBRARY_PATH", ""), "check-links.sh", image.resolve("jcuda"));
    assumeFalse(StandIn.isThereAGpu(), "this machine may have the real libraries");
    assertEquals(1, bare.status());
    assertTrue(bare.output().contains("libnvrtc.so.12 => not found"), bare.output());
  }

  /** The variables that the Dockerfile sets, with its paths and arguments replaced. */
  private static Map<String, String> imageEnvironment(Map<String, String> replacements)
      throws IOException {
    String text = Files.readString(Path.of("Dockerfile.cuda")).replace("\\\n", " ");
    String line = text.lines().filter(each -> each.startsWith("ENV ")).findFirst().orElseThrow();
    Pattern known =
        Pattern.compile(replacements.keySet().stream().map(Pattern::quote).collect(joining("|")));
    Map<String, String> environment = new HashMap<>();
    for (Matcher setting = Pattern.compile("(\\w+)=(\\S+)").matcher(line); setting.find(); ) {
      environment.put(
          setting.group(1),
          known
              .matcher(setting.group(2))
              .replaceAll(found -> Matcher.quoteReplacement(replacements.get(found.group()))));
    }
    return environment;
  }

  /** The stand-in plays the driver, and its NVRTC and cuBLAS lie where install-cuda puts them. */
  @Test
  void theLayoutRunsOfflineWithNoToolkit() throws IOException {
    StandIn.build();
    Path image = assemble();
    Path cuda = folder.resolve("cuda");
    Path compiler = Files.createDirectories(cuda.resolve("nvidia/cuda_nvrtc/lib"));
    for (String name : List.of("libnvrtc.so.12", "prelude.h", "kernel_abi.h")) {
      Files.copy(StandIn.FOLDER.resolve(name), compiler.resolve(name));
    }
    Path blas = Files.createDirectories(cuda.resolve("nvidia/cublas/lib"));
    Files.copy(StandIn.FOLDER.resolve("libcublas.so.12"), blas.resolve("libcublas.so.12"));
    Files.copy(StandIn.FOLDER.resolve("libcuda.so.1"), image.resolve("jcuda/libcuda.so.1"));
    Path temporary = Files.createDirectory(folder.resolve("tmp"));
    Map<String, String> environment =
        imageEnvironment(
            Map.of(
                "/opt/orl", image.toString(),
                "/opt/cuda", cuda.toString(),
                "/tmp", temporary.toString(),
                "$PATH", System.getenv("PATH")));
    environment.put("TMPDIR", temporary.toString());
    Subprocess doctor = Subprocess.run(environment, image.resolve("orl").toString(), "doctor");
    assertEquals(1, doctor.status(), doctor.output());
    for (String words :
        List.of("cuda fp64 ok: ", "cublas fp64 ok: ", "run: orl install-cuda", "1 check failed")) {
      assertTrue(doctor.output().replaceAll(" +", " ").contains(words), doctor.output());
    }
  }

  /** The names of the files in a tree. */
  private static Stream<String> names(Path tree) throws IOException {
    try (Stream<Path> paths = Files.walk(tree)) {
      return paths
          .filter(Files::isRegularFile)
          .map(path -> path.getFileName().toString())
          .toList()
          .stream();
    }
  }

  /** Maven builds a jar without complaint when a resource is missing. */
  @Test
  void theBuildContextHoldsEveryResource() throws IOException {
    Set<String> missing =
        names(Path.of("target/classes"))
            .filter(name -> !name.endsWith(".class"))
            .collect(toCollection(TreeSet::new));
    assertTrue(missing.contains("fused.cu"));
    for (String line : Files.readAllLines(Path.of(".dockerignore"))) {
      if (line.startsWith("!")) {
        names(Path.of(line.substring(1))).forEach(missing::remove);
      }
    }
    assertEquals(Set.of(), missing);
  }

  @Test
  void theDockerfileCopiesTheFolderThatInstallCudaFills() throws IOException {
    assumeTrue(System.getenv("ORL_CUDA") == null, "ORL_CUDA hides the folder's own name");
    assertTrue(
        Files.readString(Path.of("Dockerfile.cuda"))
            .contains("/cache/orl/" + UserFolders.cuda().getFileName() + " "));
  }
}
