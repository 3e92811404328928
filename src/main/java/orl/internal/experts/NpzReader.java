package orl.internal.experts;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import orl.internal.io.Failures;
import orl.internal.io.OwnFile;
import orl.internal.io.Unpacked;
import orl.internal.support.BadInputException;
import orl.internal.support.Decimals;

/** Reads the arrays of a NumPy .npz file. A fault is reported with the names of file and array. */
public final class NpzReader {
  private static final int VERSION = 1;

  /** Takes something from an array. An IOException says what is wrong with the array. */
  public interface Reading<T> {
    T from(Npy array) throws IOException;
  }

  private final Path path;
  private final ZipFile zip;

  private NpzReader(Path path, ZipFile zip) {
    this.path = path;
    this.zip = zip;
  }

  public static boolean isNpz(Path path) {
    return path.toString().toLowerCase(Locale.ROOT).endsWith(".npz");
  }

  /** Opens the file for the time of {@code use}. Refuses one that a newer orl wrote. */
  public static <T> T read(Path path, Function<NpzReader, T> use) {
    try (ZipFile zip = new ZipFile(path.toFile())) {
      NpzReader file = new NpzReader(path, zip);
      long version =
          file.has(OwnFile.VERSION_MARK) ? file.array(OwnFile.VERSION_MARK, Npy::whole) : VERSION;
      if (version > VERSION) {
        throw new BadInputException(
            Decimals.format(
                "%s has format version %d, but this orl reads version %d; upgrade orl",
                path, version, VERSION));
      }
      return use.apply(file);
    } catch (ZipException e) {
      throw new BadInputException(path + " is cut short or not an .npz file", e);
    } catch (IOException e) {
      throw Failures.unreadable(path, e);
    }
  }

  public boolean has(String name) {
    return zip.getEntry(name + ".npy") != null;
  }

  /** Refuses a file that lacks one of these arrays. */
  public void require(String... names) {
    for (String name : names) {
      if (!has(name)) {
        throw new BadInputException(
            path + " has no array named " + name + "; it needs " + String.join(", ", names));
      }
    }
  }

  /**
   * One item for each of {@code count} things called {@code noun}. A single item stands for all.
   */
  public <T> List<T> each(String name, int count, String noun, Reading<T> item) {
    return array(
        name,
        array -> {
          boolean single = array.shape().isEmpty();
          if (!single && !array.shape().equals(List.of(count))) {
            throw new IOException(
                "its shape is " + array.shape() + ", but there are " + count + " " + noun + "s");
          }
          List<T> items = new ArrayList<>();
          for (int i = 0; i < count; i++) {
            items.add(single && i > 0 ? items.get(0) : item.from(array));
          }
          return items;
        });
  }

  public <T> T array(String name, Reading<T> reading) {
    require(name);
    ZipEntry entry = zip.getEntry(name + ".npy");
    CRC32 checksum = new CRC32();
    try (InputStream in =
        new BufferedInputStream(
            new CheckedInputStream(
                new Unpacked(zip.getInputStream(entry), Files.size(path)), checksum))) {
      if (entry.getSize() > Unpacked.limit(Files.size(path))) {
        throw new IOException(Unpacked.tooLarge());
      }
      Npy array = new Npy(in);
      if (array.shape().stream().mapToDouble(n -> n).reduce(1, (a, b) -> a * b)
          > (double) entry.getSize()) {
        throw new IOException("it is cut short");
      }
      T result = reading.from(array);
      in.transferTo(OutputStream.nullOutputStream());
      if (checksum.getValue() != entry.getCrc()) {
        throw new IOException("it is damaged");
      }
      return result;
    } catch (IOException e) {
      throw new BadInputException(path + ", array " + name + ": " + Failures.reason(e), e);
    }
  }
}
