package orl.internal.download;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import orl.internal.io.Failures;
import orl.internal.support.BadInputException;
import orl.internal.support.Decimals;
import orl.internal.support.Limits;
import orl.internal.support.Progress;
import orl.internal.support.UnavailableException;

/**
 * Gets files and checks them against their hashes. A file has its final name only once it is right.
 *
 * @param source the address of the folder that holds them
 * @param firstWait before the first retry; each further one waits twice as long, or as long as the
 *     server asks
 * @param patience how long a server may be silent
 */
public record Downloader(URI source, Duration firstWait, Duration patience, Progress progress) {
  static final String LOCK = ".orl-download-lock";

  /** Attempts in a row that get no further. */
  private static final int ATTEMPTS = 6;

  private static final Set<Integer> FINAL_REFUSALS = Set.of(400, 401, 404, 410, 451);

  /** A server that asks for a longer wait than this is not waited for. */
  private static final Duration LONGEST_WAIT = Duration.ofMinutes(10);

  /** Why a transfer stopped, and how long the server asked to be left alone. */
  private record Setback(String cause, Duration retryAfter) {
    static Optional<Setback> of(String cause) {
      return Optional.of(new Setback(cause, Duration.ZERO));
    }
  }

  public Downloader {
    Limits.check(
        Set.of("http", "https").contains(String.valueOf(source.getScheme()))
            && source.getHost() != null,
        "--from",
        "an http or https address",
        source);
    source = source.toString().endsWith("/") ? source : URI.create(source + "/");
  }

  /** Returns how many files were not there yet. */
  public int fetch(List<? extends RemoteFile> files, Path folder) {
    int fetched = 0;
    for (int i = 0; i < files.size(); i++) {
      progress.advance("files", i, files.size());
      RemoteFile file = files.get(i);
      Path target = folder.resolve(file.path());
      try {
        if (!Files.exists(target, LinkOption.NOFOLLOW_LINKS) && fetchInTurn(file, target, folder)) {
          fetched++;
        } else if (!file.hashOf(target).equals(file.hash())) {
          throw new BadInputException(
              target + " differs from the published file; move it away to get that one");
        }
      } catch (IOException e) {
        throw new UnavailableException("cannot save " + target + ": " + Failures.reason(e), e);
      }
    }
    progress.advance("files", files.size(), files.size());
    return fetched;
  }

  /** The jobs of an array all start at once. One gets the file while the others wait for it. */
  private boolean fetchInTurn(RemoteFile file, Path target, Path folder) throws IOException {
    if (!Files.isDirectory(target.getParent())) {
      Files.createDirectories(target.getParent());
    }
    try (FileChannel turn =
        FileChannel.open(
            folder.resolve(LOCK), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
      try {
        turn.lock();
      } catch (IOException clusterFileSystemWithoutLocks) {
        progress.note("warning: " + folder + " cannot be locked; download it from one job only");
      }
      boolean missing = !Files.exists(target, LinkOption.NOFOLLOW_LINKS);
      if (missing) {
        fetch(file, target);
      }
      return missing;
    }
  }

  private void fetch(RemoteFile file, Path target) throws IOException {
    Path partial = target.resolveSibling(".orl-" + file.hash() + ".part");
    URI address = file.address(source);
    long furthest = size(partial);
    for (int failures = 0; ; ) {
      Optional<Setback> failure = transfer(address, partial, file.mostBytes());
      if (Files.exists(partial) && file.hashOf(partial).equals(file.hash())) {
        Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
        return;
      }
      if (failure.isEmpty()) {
        Files.deleteIfExists(partial);
      }
      Duration asked = failure.map(Setback::retryAfter).orElse(Duration.ZERO);
      String cause =
          failure.map(Setback::cause).orElse("its content does not match the published hash")
              + (asked.isZero() ? "" : " and asks for a wait of " + asked.toSeconds() + " s");
      failures = size(partial) > furthest ? 1 : failures + 1;
      furthest = Math.max(furthest, size(partial));
      if (failures == ATTEMPTS || asked.compareTo(LONGEST_WAIT) > 0) {
        throw new UnavailableException(
            "cannot get "
                + address
                + ": "
                + cause
                + ". What has arrived is kept; run the command again to go on");
      }
      Duration wait = Collections.max(List.of(asked, firstWait.multipliedBy(1L << (failures - 1))));
      progress.note(
          "warning: "
              + file.path()
              + ": "
              + cause
              + "; trying again in "
              + Decimals.brief((double) wait.toMillis() / 1000)
              + " s");
      pause(wait);
    }
  }

  /**
   * Adds to {@code partial}. Returns why it may be incomplete; throws only for faults of the disk.
   */
  private Optional<Setback> transfer(URI address, Path partial, long mostBytes) throws IOException {
    long have = size(partial);
    HttpURLConnection connection = Proxies.open(address, System.getenv());
    try (FileChannel out =
        FileChannel.open(partial, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
      connection.setConnectTimeout((int) patience.toMillis());
      connection.setReadTimeout((int) patience.toMillis());
      if (have > 0) {
        connection.setRequestProperty("Range", "bytes=" + have + "-");
      }
      int status = connection.getResponseCode();
      if (FINAL_REFUSALS.contains(status)) {
        throw new UnavailableException("cannot get " + address + ": the server answers " + status);
      }
      if (status != HttpURLConnection.HTTP_OK && status != HttpURLConnection.HTTP_PARTIAL) {
        // 416: we have all that the server has, so the hash decides.
        return status == 416
            ? Optional.empty()
            : Optional.of(new Setback("the server answers " + status, retryAfter(connection)));
      }
      long from = status == HttpURLConnection.HTTP_OK ? 0 : have;
      long received = copy(connection.getInputStream(), out, from, mostBytes);
      return received < connection.getContentLengthLong() && from + received <= mostBytes
          ? Setback.of("the reply was cut short")
          : Optional.empty();
    } catch (UncheckedIOException disk) {
      throw disk.getCause();
    } catch (java.nio.file.FileSystemException disk) {
      throw disk;
    } catch (java.net.UnknownHostException e) {
      return Setback.of("the host " + e.getMessage() + " cannot be found");
    } catch (IOException network) {
      return Setback.of(Failures.reason(network));
    } finally {
      connection.disconnect();
    }
  }

  /** Retry-After is seconds or a date, which is by the server's clock. Zero if it is neither. */
  private static Duration retryAfter(HttpURLConnection reply) {
    String value = Objects.requireNonNullElse(reply.getHeaderField("Retry-After"), "").strip();
    if (value.matches("[0-9]{1,15}")) {
      return Duration.ofSeconds(Long.parseLong(value));
    }
    long now = reply.getHeaderFieldDate("Date", System.currentTimeMillis());
    return Duration.ofMillis(Math.max(0, reply.getHeaderFieldDate("Retry-After", now) - now));
  }

  /** Faults of the disk are unchecked, to tell them from those of the network. */
  private static long copy(InputStream in, FileChannel out, long from, long mostBytes)
      throws IOException {
    byte[] buffer = new byte[1 << 16];
    long at = from;
    for (int count = in.read(buffer); count >= 0 && at <= mostBytes; count = in.read(buffer)) {
      try {
        out.truncate(at);
        for (ByteBuffer bytes = ByteBuffer.wrap(buffer, 0, count); bytes.hasRemaining(); ) {
          at += out.write(bytes, at);
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return at - from;
  }

  private static long size(Path file) throws IOException {
    return Files.exists(file) ? Files.size(file) : 0;
  }

  private static void pause(Duration wait) {
    try {
      Thread.sleep(wait.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new UnavailableException("the download was interrupted", e);
    }
  }
}
