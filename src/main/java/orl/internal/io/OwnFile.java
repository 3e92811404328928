package orl.internal.io;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Optional;
import java.util.zip.GZIPInputStream;
import orl.internal.support.BadInputException;

/**
 * A file that orl writes. It replaces an earlier one of its kind, and never anything else.
 *
 * @param signature text found near the start of every file of this kind
 */
public record OwnFile(Path path, String signature) {
  /** Names the version in every experts file that orl writes, whatever its format. */
  public static final String VERSION_MARK = "orl_format_version";

  private static final int HEAD = 1024;

  /** Refuses a path that holds something of the user's. Call it before the work starts. */
  public OwnFile claim() {
    return claim("--out");
  }

  /** The same for a path that {@code flag} gave. */
  public OwnFile claim(String flag) {
    if (Files.exists(path, LinkOption.NOFOLLOW_LINKS) && !isOurs()) {
      throw new BadInputException(
          path + " exists and was not written by orl; move it, or choose another " + flag);
    }
    Path folder = path.getParent();
    if (folder != null && Files.exists(folder) && !Files.isDirectory(folder)) {
      throw new BadInputException(folder + " is a file, and not a folder; choose another " + flag);
    }
    return this;
  }

  public void write(AtomicFile.Content content) {
    AtomicFile.write(claim().path, content);
  }

  public void write(String text) {
    AtomicFile.write(claim().path, text);
  }

  /** Whether the file exists, and is empty or has the signature. */
  public boolean isOurs() {
    return head(path).filter(head -> head.isEmpty() || head.contains(signature)).isPresent();
  }

  /**
   * The start of a file, unpacked, where signatures are; nothing if it is not a readable plain
   * file.
   */
  public static Optional<String> head(Path path) {
    if (!Files.isRegularFile(path, LinkOption.NOFOLLOW_LINKS)) {
      return Optional.empty();
    }
    try (InputStream raw = Files.newInputStream(path)) {
      boolean packed = path.toString().endsWith(".gz") && Files.size(path) > 0;
      byte[] head = (packed ? new GZIPInputStream(raw) : raw).readNBytes(HEAD);
      return Optional.of(new String(head, StandardCharsets.ISO_8859_1));
    } catch (IOException unreadable) {
      return Optional.empty();
    }
  }
}
