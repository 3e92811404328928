package orl.internal.experts;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import orl.internal.io.Failures;
import orl.internal.io.OwnFile;
import orl.internal.io.Spool;
import orl.internal.io.Unpacked;
import orl.internal.support.BadInputException;
import orl.internal.support.Limits;
import orl.internal.text.Table;

/**
 * Reads experts from NumPy arrays: paths[episode, expert, step, coordinate], and per episode its
 * track, the frame of t = 0 and, optionally, its scene, the frames between its steps and how many
 * steps are not padding.
 */
final class NpzExperts {
  static final int VERSION = 1;
  private static final int MOST_EPISODES = 1_000_000;

  private interface Reading<T> {
    T from(Npy array) throws IOException;
  }

  private final Path path;
  private final ZipFile zip;

  private NpzExperts(Path path, ZipFile zip) {
    this.path = path;
    this.zip = zip;
  }

  static List<StoredPaths> read(Path path, double scale, Spool spool) {
    try (ZipFile zip = new ZipFile(path.toFile())) {
      NpzExperts file = new NpzExperts(path, zip);
      long version =
          file.has(OwnFile.VERSION_MARK) ? file.array(OwnFile.VERSION_MARK, Npy::whole) : VERSION;
      if (version > VERSION) {
        throw new BadInputException(
            path
                + " has format version "
                + version
                + ", but this orl reads version "
                + VERSION
                + "; upgrade orl");
      }
      return file.array("paths", paths -> file.episodes(paths, scale, spool));
    } catch (ZipException e) {
      throw new BadInputException(path + " is cut short or not an .npz file", e);
    } catch (IOException e) {
      throw Failures.unreadable(path, e);
    }
  }

  private List<StoredPaths> episodes(Npy paths, double scale, Spool spool) throws IOException {
    List<Integer> shape = paths.shape();
    if (shape.size() != 4 || shape.get(3) < 2 || shape.get(3) > 3) {
      throw new IOException("its shape is " + shape + ", not [episodes, experts, steps, 2 or 3]");
    }
    int count = shape.get(0);
    int experts = shape.get(1);
    int steps = shape.get(2);
    int dimension = shape.get(3);
    Limits.checkCount(path + ": the number of episodes", count, MOST_EPISODES);
    Limits.checkCount(path + ": the number of experts", experts, Limits.EXPERTS);
    Limits.checkCount(path + ": steps x experts", (long) steps * experts, Limits.EXPERT_STEPS);
    if ((long) count * experts * steps * dimension > zip.getEntry("paths.npy").getSize()) {
      throw new IOException("it is cut short");
    }
    List<String> scenes = has("scene") ? each("scene", count, Npy::name) : null;
    List<String> tracks = each("track", count, Npy::name);
    List<Long> frames = each("frame", count, Npy::whole);
    List<Long> spacings = has("frame_step") ? each("frame_step", count, Npy::whole) : null;
    List<Long> lengths =
        has("steps") ? each("steps", count, Npy::whole) : Collections.nCopies(count, (long) steps);
    List<StoredPaths> episodes = new ArrayList<>();
    for (int e = 0; e < count; e++) {
      Limits.checkCount(path + ": steps", lengths.get(e), steps);
      int used = lengths.get(e).intValue();
      double[][] knots = new double[dimension][used * experts];
      for (int i = 0; i < experts; i++) {
        double[] values = paths.numbers(steps * dimension);
        for (int at = 0; at < used * dimension; at++) {
          if (!(Math.abs(values[at]) <= Table.MOST_COORDINATE)) {
            throw new IOException(
                "item "
                    + List.of(e, i, at / dimension, at % dimension)
                    + " is "
                    + values[at]
                    + ", not a finite number within 1e9");
          }
          knots[at % dimension][at / dimension * experts + i] = values[at];
        }
      }
      if (spacings != null) {
        Limits.checkCount(path + ": frame_step", spacings.get(e), (long) Table.MOST_FRAME);
      }
      episodes.add(
          StoredPaths.episode(
              scenes == null ? "" : Table.canonical(scenes.get(e)),
              Table.canonical(tracks.get(e)),
              frames.get(e),
              spacings == null ? 0 : spacings.get(e),
              experts,
              -1 - e,
              knots,
              scale,
              spool));
    }
    return episodes;
  }

  /** One item per episode. A single item stands for all. */
  private <T> List<T> each(String name, int count, Reading<T> item) {
    return array(
        name,
        array -> {
          boolean single = array.shape().isEmpty();
          if (!single && !array.shape().equals(List.of(count))) {
            throw new IOException(
                "its shape is " + array.shape() + ", but there are " + count + " episodes");
          }
          List<T> items = new ArrayList<>();
          for (int i = 0; i < count; i++) {
            items.add(single && i > 0 ? items.get(0) : item.from(array));
          }
          return items;
        });
  }

  private boolean has(String name) {
    return zip.getEntry(name + ".npy") != null;
  }

  private <T> T array(String name, Reading<T> reading) {
    ZipEntry entry = zip.getEntry(name + ".npy");
    if (entry == null) {
      throw new BadInputException(
          path + " has no array named " + name + "; it needs paths, track and frame");
    }
    CRC32 checksum = new CRC32();
    try (InputStream in =
        new BufferedInputStream(
            new CheckedInputStream(
                new Unpacked(zip.getInputStream(entry), Files.size(path)), checksum))) {
      if (entry.getSize() > Unpacked.limit(Files.size(path))) {
        throw new IOException(Unpacked.tooLarge());
      }
      T result = reading.from(new Npy(in));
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
