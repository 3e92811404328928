package orl.internal.download;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.net.httpserver.HttpServer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import orl.internal.io.Hashes;
import orl.internal.support.BadInputException;
import orl.internal.support.UnavailableException;
import orl.internal.support.UserFolders;
import orl.testing.Silence;

/** Installs small wheels from a server on the loopback interface. */
class CudaInstallerTest {
  @TempDir Path root;
  private final Map<String, byte[]> served = new ConcurrentHashMap<>();
  private HttpServer server;

  @BeforeEach
  void serve() throws IOException {
    server =
        HttpServer.create(
            new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          byte[] body = served.get(exchange.getRequestURI().getPath().substring(1));
          exchange.sendResponseHeaders(body == null ? 404 : 200, body == null ? -1 : body.length);
          if (body != null) {
            exchange.getResponseBody().write(body);
          }
          exchange.close();
        });
    server.start();
  }

  @AfterEach
  void stop() {
    server.stop(0);
  }

  private Wheel publish(String name, String... entries) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (String entry : entries) {
        zip.putNextEntry(new ZipEntry(entry));
        zip.write(entry.getBytes(UTF_8));
      }
    }
    served.put(name, bytes.toByteArray());
    return new Wheel(
        name,
        HexFormat.of().formatHex(Hashes.sha256().digest(bytes.toByteArray())),
        Optional.empty());
  }

  private void install(Wheel... wheels) {
    URI source = URI.create("http://127.0.0.1:" + server.getAddress().getPort());
    CudaInstaller.install(
        List.of(wheels),
        new Downloader(source, Duration.ofMillis(1), Duration.ofSeconds(5), new Silence()),
        root.resolve("cuda"));
  }

  @Test
  void keepsTheLibrariesAndLicencesInTheirPlacesAndNothingElse() throws IOException {
    install(
        publish(
            "torch+cu.whl",
            "torch/lib/libtorch_cuda.so",
            "torch/lib/libgomp-a3.so.1",
            "torch/lib/libtorch_python.so",
            "torch/lib/libaoti_custom_ops.so",
            "torch/nn.py",
            "torch-2+cu.dist-info/NOTICE",
            "torch-2+cu.dist-info/RECORD",
            "../lib/libout.so"),
        publish(
            "nvrtc.whl",
            "nvrtc-12.8.dist-info/License.txt",
            "nvidia/cuda_nvrtc/lib/libnvrtc-builtins.so.12.8"));
    try (Stream<Path> files = Files.walk(root)) {
      assertEquals(
          List.of(
              "cuda/nvidia/cuda_nvrtc/lib/libnvrtc-builtins.so.12.8",
              "cuda/nvrtc-12.8.dist-info/License.txt",
              "cuda/torch-2+cu.dist-info/NOTICE",
              "cuda/torch/lib/libgomp-a3.so.1",
              "cuda/torch/lib/libtorch_cuda.so"),
          files
              .filter(Files::isRegularFile)
              .map(file -> root.relativize(file).toString().replace('\\', '/'))
              .sorted()
              .toList());
    }
    assertTrue(UserFolders.holdsCuda(root.resolve("cuda")));
  }

  @Test
  void aWrongChecksumInstallsNothingAndTheNextRunGoesOn() throws IOException {
    Wheel torch = publish("torch.whl", "torch/lib/libtorch_cuda.so");
    Wheel blas = publish("blas.whl", "nvidia/cublas/lib/libcublas.so.12");
    byte[] right = served.put("blas.whl", served.get("torch.whl"));
    String message =
        assertThrows(UnavailableException.class, () -> install(torch, blas)).getMessage();
    assertTrue(message.contains("does not match the published hash"), message);
    assertFalse(Files.exists(root.resolve("cuda")));
    served.put("blas.whl", right);
    served.remove("torch.whl");
    install(torch, blas);
    assertTrue(UserFolders.holdsCuda(root.resolve("cuda")));
  }

  @Test
  void leavesAFolderThatIsAlreadyThereAlone() throws IOException {
    Files.createDirectory(root.resolve("cuda"));
    assertThrows(
        BadInputException.class, () -> install(publish("t.whl", "torch/lib/libtorch_cuda.so")));
  }

  @Test
  void everyRealWheelHasAChecksumAndASecureAddress() {
    assertEquals(15, Wheel.cuda().size());
    for (Wheel wheel : Wheel.cuda()) {
      assertTrue(
          wheel.hash().matches("[0-9a-f]{64}") && wheel.path().endsWith("x86_64.whl"),
          wheel.path());
      assertEquals("https", wheel.published().orElseThrow().getScheme());
    }
  }
}
