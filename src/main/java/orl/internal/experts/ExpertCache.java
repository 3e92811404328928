package orl.internal.experts;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.zip.CRC32;
import orl.internal.io.AtomicFile;
import orl.internal.motion.SceneMap;
import orl.internal.support.BadInputException;
import orl.internal.support.UnavailableException;

/**
 * The model's answers on disk, one file per batch, named by a hash of all that decides them. It
 * only saves time: a file that is damaged or cannot be written costs a warning.
 */
public final class ExpertCache {
  static final int VERSION = 1;
  private static final long MOST_BYTES = 1 << 28;

  private final Path folder;
  private final Consumer<String> warnings;
  private boolean writable = true;

  public ExpertCache(Path root, Consumer<String> warnings) {
    this.folder = root.resolve("experts");
    this.warnings = warnings;
  }

  Optional<ExpertSource.Advised> read(String key, Function<double[][], ExpertPaths> asPaths) {
    Path file = folder.resolve(key + ".bin");
    if (!Files.isRegularFile(file)) {
      return Optional.empty();
    }
    try {
      byte[] content = Files.size(file) > MOST_BYTES ? new byte[0] : Files.readAllBytes(file);
      ByteBuffer in = ByteBuffer.wrap(content);
      if (in.getLong() == checksum(key, content, Long.BYTES) && in.getInt() == VERSION) {
        byte[] map = new byte[in.getInt()];
        in.get(map);
        List<ExpertPaths> paths = new ArrayList<>();
        while (in.hasRemaining()) {
          double[][] knots = new double[in.getInt()][in.getInt()];
          for (double[] values : knots) {
            in.asDoubleBuffer().get(values);
            in.position(in.position() + values.length * Double.BYTES);
          }
          paths.add(asPaths.apply(knots));
        }
        return Optional.of(new ExpertSource.Advised(paths, SceneMap.fromBytes(map)));
      }
    } catch (IOException | BufferUnderflowException | BadInputException damaged) {
      // Reported below, as a wrong checksum is.
    }
    warnings.accept("warning: the cache file " + file + " is damaged; running the model again");
    return Optional.empty();
  }

  void write(String key, ExpertSource.Advised advised) {
    try {
      if (writable) {
        AtomicFile.write(
            folder.resolve(key + ".bin"),
            out -> {
              byte[] body = encode(advised);
              out.write(ByteBuffer.allocate(Long.BYTES).putLong(checksum(key, body, 0)).array());
              out.write(body);
            });
      }
    } catch (UnavailableException e) {
      writable = false;
      warnings.accept("warning: " + e.getMessage() + "; going on without the cache");
    }
  }

  private static byte[] encode(ExpertSource.Advised advised) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    DataOutputStream out = new DataOutputStream(bytes);
    byte[] map = advised.map().toBytes();
    out.writeInt(VERSION);
    out.writeInt(map.length);
    out.write(map);
    for (ExpertPaths paths : advised.paths()) {
      out.writeInt(paths.knots().length);
      out.writeInt(paths.knots()[0].length);
      for (double[] values : paths.knots()) {
        ByteBuffer block = ByteBuffer.allocate(values.length * Double.BYTES);
        block.asDoubleBuffer().put(values);
        out.write(block.array());
      }
    }
    return bytes.toByteArray();
  }

  /** It covers the key too, so that a whole file under the wrong name is not believed. */
  private static long checksum(String key, byte[] content, int from) {
    CRC32 checksum = new CRC32();
    key.chars().forEach(checksum::update);
    checksum.update(content, from, content.length - from);
    return checksum.getValue();
  }
}
