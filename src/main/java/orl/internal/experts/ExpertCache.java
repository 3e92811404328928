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
import orl.internal.support.CacheFolder;
import orl.internal.support.UnavailableException;

/**
 * The model's answers on disk, one file per batch, named by a hash of all that decides them. It
 * only saves time: a file that is damaged or cannot be written costs a warning. Beyond its
 * capacity, the files that were used least recently go.
 */
public final class ExpertCache {
  static final int VERSION = 1;
  private static final String FOLDER = "experts";
  private static final long MOST_BYTES = 1 << 28;

  private static final long CAPACITY = 1L << 30;

  private final Path folder;
  private final long capacity;
  private final Consumer<String> warnings;
  private boolean writable = true;

  /** How much more may be written before the folder is looked at again. */
  private long unchecked;

  public ExpertCache(Path root, Consumer<String> warnings) {
    this(root, CAPACITY, warnings);
  }

  ExpertCache(Path root, long capacity, Consumer<String> warnings) {
    this.capacity = capacity;
    this.folder = root.resolve(FOLDER);
    this.warnings = warnings;
  }

  public static boolean existsIn(Path root) {
    return Files.isDirectory(root.resolve(FOLDER));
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
        CacheFolder.touch(file);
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
        unchecked -= folder.resolve(key + ".bin").toFile().length();
        if (unchecked < 0) {
          CacheFolder.trim(folder, capacity);
          unchecked = capacity / 16;
        }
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
