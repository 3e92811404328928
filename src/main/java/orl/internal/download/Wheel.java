package orl.internal.download;

import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import orl.internal.io.Hashes;
import orl.internal.io.Resources;

/**
 * A Python wheel, which is a zip file. No Python is needed to use the native libraries in it.
 *
 * @param published where its publisher has it; empty to take it from a mirror's folder by name
 */
public record Wheel(String path, String hash, Optional<URI> published) implements RemoteFile {
  /** The CUDA build of libtorch, and the libraries that it needs. */
  public static List<Wheel> cuda() {
    return Resources.text("cuda-wheels.txt")
        .lines()
        .filter(line -> !line.startsWith("#"))
        .map(line -> line.split(" ", 2))
        .map(cells -> at(URI.create(cells[1]), cells[0]))
        .toList();
  }

  private static Wheel at(URI address, String hash) {
    String name = address.getPath().substring(address.getPath().lastIndexOf('/') + 1);
    return new Wheel(name, hash, Optional.of(address));
  }

  /** The same file, from the downloader's source. */
  public Wheel mirrored() {
    return new Wheel(path, hash, Optional.empty());
  }

  @Override
  public URI address(URI source) {
    return published.orElseGet(() -> source.resolve(path.replace("+", "%2B")));
  }

  @Override
  public String hashOf(Path file) {
    return Hashes.sha256(file);
  }

  @Override
  public long mostBytes() {
    return 2L << 30;
  }
}
