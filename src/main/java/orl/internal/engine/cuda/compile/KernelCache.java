package orl.internal.engine.cuda.compile;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import orl.internal.engine.cuda.driver.Device;
import orl.internal.io.AtomicFile;
import orl.internal.io.Hashes;
import orl.internal.support.CacheFolder;
import orl.internal.support.UnavailableException;

/**
 * Compiled programs on disk. It only saves time: an entry that is damaged or cannot be written is
 * compiled again. A file is the SHA-256 of its name and its image, and then the image. Beyond its
 * capacity, the files that were used least recently go.
 */
final class KernelCache {
  private static final int VERSION = 1;
  private static final int CHECKSUM_BYTES = 32;
  private static final int MOST_BYTES = 1 << 26;

  private static final long CAPACITY = 1 << 27;

  private final Path folder;
  private final Device device;

  KernelCache(Path root, Device device) {
    folder = root.resolve("kernels");
    this.device = device;
  }

  Optional<byte[]> read(Program program) {
    Path file = file(program);
    try (InputStream in = Files.newInputStream(file)) {
      byte[] checksum = in.readNBytes(CHECKSUM_BYTES);
      byte[] image = in.readNBytes(MOST_BYTES);
      CacheFolder.touch(file);
      return Arrays.equals(checksum, checksum(file, image)) ? Optional.of(image) : Optional.empty();
    } catch (IOException absent) {
      return Optional.empty();
    }
  }

  void write(Program program, byte[] image) {
    Path file = file(program);
    try {
      AtomicFile.write(
          file,
          out -> {
            out.write(checksum(file, image));
            out.write(image);
          });
      CacheFolder.trim(folder, CAPACITY);
    } catch (UnavailableException readOnly) {
      // The next run compiles again.
    }
  }

  /** Named by all that decides the image: the sources, the options, the compiler and the card. */
  private Path file(Program program) {
    List<String> parts =
        new ArrayList<>(List.of(VERSION + " " + Nvrtc.version(), device.name(), program.source()));
    parts.addAll(List.of(program.options("sm_" + device.capability())));
    Program.HEADERS.forEach(header -> parts.add(Program.read(header)));
    return folder.resolve(Hashes.sha256(String.join("\0", parts)) + ".bin");
  }

  private static byte[] checksum(Path file, byte[] image) {
    MessageDigest digest = Hashes.sha256();
    digest.update(file.getFileName().toString().getBytes(UTF_8));
    return digest.digest(image);
  }
}
