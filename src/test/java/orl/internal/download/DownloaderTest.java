package orl.internal.download;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import orl.internal.io.Hashes;
import orl.internal.sdd.SddFile;
import orl.internal.sdd.Split;
import orl.internal.support.BadInputException;
import orl.internal.support.UnavailableException;
import orl.testing.Orl;
import orl.testing.Programs;
import orl.testing.Shared;
import orl.testing.Silence;
import orl.testing.Tables;
import orl.testing.UsesSharedData;

class DownloaderTest {
  private static final byte[] CONTENT =
      "0 1 2 3 4 5 0 0 0 \"Pedestrian\"\n".repeat(400).getBytes(StandardCharsets.UTF_8);

  private enum Reply {
    GOOD,
    CUT,
    CORRUPT,
    BUSY,
    GONE,
    SILENT,
    IGNORES_RANGE
  }

  @TempDir Path folder;
  private final Deque<Reply> replies = new java.util.concurrent.ConcurrentLinkedDeque<>();
  private final List<Integer> starts = new CopyOnWriteArrayList<>();
  private final Silence progress = new Silence();
  private volatile String retryAfter;
  private HttpServer server;
  private SddFile file;
  private Path target;

  @BeforeEach
  void serve() throws IOException {
    server =
        HttpServer.create(
            new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), 0), 0);
    server.createContext("/", this::reply);
    server.start();
    file =
        new SddFile(
            "quad/video0/annotations.txt",
            Hashes.gitBlob(Files.write(folder.resolve("original"), CONTENT)));
    target = folder.resolve("sdd").resolve(file.path());
  }

  @AfterEach
  void stop() {
    server.stop(0);
  }

  private void reply(HttpExchange exchange) throws IOException {
    Reply reply = Objects.requireNonNullElse(replies.poll(), Reply.GOOD);
    String range = exchange.getRequestHeaders().getFirst("Range");
    int from =
        range == null || reply == Reply.IGNORES_RANGE
            ? 0
            : Integer.parseInt(range.replaceAll("\\D", ""));
    starts.add(from);
    if (reply == Reply.SILENT) {
      return;
    }
    try (exchange) {
      if (reply == Reply.BUSY || reply == Reply.GONE) {
        if (retryAfter != null) {
          exchange.getResponseHeaders().set("Retry-After", retryAfter);
        }
        exchange.sendResponseHeaders(reply == Reply.BUSY ? 503 : 404, -1);
        return;
      }
      byte[] body = Arrays.copyOfRange(CONTENT, from, CONTENT.length);
      body[0] = reply == Reply.CORRUPT ? (byte) '!' : body[0];
      exchange.sendResponseHeaders(from > 0 ? 206 : 200, body.length);
      exchange.getResponseBody().write(body, 0, reply == Reply.CUT ? 1000 : body.length);
      exchange.getResponseBody().flush();
    }
  }

  private URI address() {
    return URI.create("http://127.0.0.1:" + server.getAddress().getPort());
  }

  private int fetch(Reply... script) {
    replies.addAll(List.of(script));
    return new Downloader(address(), Duration.ofMillis(1), Duration.ofSeconds(2), progress)
        .fetch(List.of(file), folder.resolve("sdd"));
  }

  @Test
  void resumesCutRepliesForAsLongAsTheyMakeProgress() throws IOException {
    assertEquals(1, fetch(Collections.nCopies(8, Reply.CUT).toArray(Reply[]::new)));
    assertEquals(IntStream.rangeClosed(0, 8).mapToObj(i -> 1000 * i).toList(), starts);
    assertArrayEquals(CONTENT, Files.readAllBytes(target));
    assertEquals(0, fetch());
    assertEquals(9, starts.size());
  }

  @ParameterizedTest
  @EnumSource(
      value = Reply.class,
      names = {"CORRUPT", "BUSY", "SILENT", "IGNORES_RANGE"})
  void recoversFrom(Reply fault) throws IOException {
    fetch(Reply.CUT, fault);
    assertArrayEquals(CONTENT, Files.readAllBytes(target));
    assertEquals(1, target.getParent().toFile().list().length);
  }

  @Test
  void backsOffAndGivesUpOnAFileThatIsAlwaysCorrupt() {
    UnavailableException failure =
        assertThrows(
            UnavailableException.class,
            () -> fetch(Collections.nCopies(20, Reply.CORRUPT).toArray(Reply[]::new)));
    assertTrue(failure.getMessage().contains("hash"));
    assertEquals(
        List.of("0.001", "0.002", "0.004", "0.008", "0.016"),
        progress.notes.stream().map(note -> note.replaceAll(".* in | s$", "")).toList());
    assertFalse(Files.exists(target));
  }

  @ParameterizedTest
  @CsvSource({"1,1", "soon,0.001", "'Thu, 01 Jan 2015 00:00:00 GMT',0.001"})
  void waitsAsLongAsTheServerAsks(String header, double seconds) {
    retryAfter = header;
    long start = System.nanoTime();
    assertEquals(1, fetch(Reply.BUSY));
    assertTrue((double) (System.nanoTime() - start) >= 1e9 * seconds);
    assertEquals(seconds, Double.parseDouble(progress.notes.get(0).replaceAll(".* in | s$", "")));
  }

  @ParameterizedTest
  @ValueSource(strings = {"86400", "Fri, 01 Jan 2100 00:00:00 GMT"})
  void stopsAtOnceIfTheServerAsksForALongWait(String header) {
    retryAfter = header;
    String message = assertThrows(UnavailableException.class, () -> fetch(Reply.BUSY)).getMessage();
    assertTrue(message.contains("asks for a wait"), message);
    assertEquals(1, starts.size());
  }

  @Test
  void aLaterCommandGoesOnWhereOneFailed() {
    assertThrows(UnavailableException.class, () -> fetch(Reply.CUT, Reply.GONE));
    fetch();
    assertEquals(List.of(0, 1000, 1000), starts);
  }

  @Test
  void leavesAChangedFileAlone() throws IOException {
    Files.createDirectories(target.getParent());
    Files.writeString(target, "mine");
    assertThrows(BadInputException.class, this::fetch);
    assertEquals("mine", Files.readString(target));
  }

  @Test
  void theCommandStatesTheLicenceAndNamesAFileThatIsGone() {
    replies.add(Reply.GONE);
    Orl.run("download", "sdd", "--from", address(), "--out", folder.resolve("sdd"))
        .fails(1, "CC BY-NC-SA", "annotations.txt", "404");
  }

  @Test
  void waitsForAnotherProcessThatIsDownloading() throws Exception {
    Path sdd = Files.createDirectory(folder.resolve("sdd"));
    Path first = sdd.resolve(SddFile.all().get(0).path());
    FutureTask<Orl> second =
        new FutureTask<>(
            () ->
                Orl.await(
                    Orl.process(List.of(), "download", "sdd", "--from", address(), "--out", sdd)));
    try (FileChannel turn =
        FileChannel.open(
            sdd.resolve(".orl-download-lock"),
            StandardOpenOption.CREATE,
            StandardOpenOption.WRITE)) {
      turn.lock();
      new Thread(second).start();
      while (!second.isDone() && !Files.exists(first.getParent())) {
        Thread.sleep(5);
      }
      Files.writeString(first, "from the other process");
    }
    second.get().fails(2, first, "differs");
    assertEquals(List.of(), starts);
  }

  @Test
  @UsesSharedData
  void reproduceDownloadsWhatItNeedsAndRuns() throws IOException {
    Path sdd = Shared.path("data/sdd");
    server.createContext(
        "/mirror/",
        exchange -> {
          try (exchange) {
            exchange.sendResponseHeaders(200, 0);
            Files.copy(
                sdd.resolve(exchange.getRequestURI().getPath().substring("/mirror/".length())),
                exchange.getResponseBody());
          }
        });
    Orl.run(
            "reproduce",
            "--from",
            address() + "/mirror",
            "--scene",
            "quad_0",
            "--data",
            folder.resolve("sdd"),
            "--out",
            folder.resolve("out"))
        .succeeds();
    assertEquals(
        Set.of("quad_0"), Orl.summary(folder.resolve("out")).getAsJsonObject("videos").keySet());
    Programs.fonts();
    String[] figures =
        folder
            .resolve("out/figures")
            .toFile()
            .list((parent, name) -> name.matches("quad_0-.*\\.(pdf|csv)"));
    assertEquals(8, figures.length);
  }

  @Test
  @UsesSharedData
  void theListHasEveryPublishedFile() {
    assertEquals(
        Tables.rows(Shared.path("data/sdd-files.csv")).stream()
            .map(row -> new SddFile(row[0].replace("datasets/SDD/", ""), row[1]))
            .collect(Collectors.toSet()),
        Set.copyOf(SddFile.all()));
    assertEquals(
        List.of(43L, 11L, 17L, 60L),
        Arrays.stream(Split.values())
            .map(
                split ->
                    SddFile.all().stream()
                        .map(SddFile::video)
                        .distinct()
                        .filter(split::has)
                        .count())
            .toList());
  }

  @Test
  void choosesAProxyFromTheEnvironment() {
    URI address = URI.create("https://files.example/a");
    assertEquals(
        InetSocketAddress.createUnresolved("proxy.example", 3128),
        Proxies.choose(address, Map.of("HTTPS_PROXY", "http://proxy.example:3128/"))
            .orElseThrow()
            .address());
    assertEquals(
        Optional.empty(),
        Proxies.choose(address, Map.of("https_proxy", "proxy.example", "no_proxy", "x, .example")));
  }
}
