package orl.internal.experts;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Iterator;
import java.util.List;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import orl.internal.io.OwnFile;
import orl.internal.tracks.input.Dataset;

/** Writes a NumPy .npz file, an array at a time. */
@SuppressWarnings("ByteBufferBackingArray") // All buffers here come from allocate.
public final class NpzWriter {
  private static final int VERSION = 1;

  private final ZipOutputStream zip;

  /**
   * Starts a file with its format version.
   *
   * @param signature goes in the first entry's extra field, which NumPy drops: a copy that the user
   *     has added to is then not taken for orl's own
   */
  public NpzWriter(OutputStream out, String signature, int compression) throws IOException {
    zip = new ZipOutputStream(out);
    zip.setLevel(compression);
    byte[] text = signature.getBytes(StandardCharsets.US_ASCII);
    byte[] extra =
        buffer(4 + text.length)
            .putShort((short) 0x6C6F)
            .putShort((short) text.length)
            .put(text)
            .array();
    start(OwnFile.VERSION_MARK, "i8", List.of(), signature.isEmpty() ? null : extra);
    zip.write(buffer(Long.BYTES).putLong(VERSION).array());
  }

  /** Writes the experts file that {@link NpzExperts} reads. */
  static void write(
      OutputStream out,
      Dataset data,
      ExpertSource source,
      List<Batch> batches,
      Iterator<PathPrefetcher.Ready> advised)
      throws IOException {
    List<Episode> episodes = batches.stream().flatMap(batch -> batch.episodes().stream()).toList();
    List<Integer> each = List.of(episodes.size());
    int experts = source.count();
    int steps = source.reach() + 1;
    // The low bits of a double do not pack.
    NpzWriter npz = new NpzWriter(out, "", Deflater.NO_COMPRESSION);
    npz.strings(
        "scene",
        batches.stream().flatMap(b -> b.episodes().stream().map(e -> b.video().name())).toList());
    npz.strings("track", episodes.stream().map(Episode::track).toList());
    npz.integers("frame", each, episodes.stream().mapToLong(e -> e.frame(0)).toArray());
    npz.integers(
        "frame_step", each, episodes.stream().mapToLong(e -> e.walk().frameStep()).toArray());
    npz.integers("steps", each, episodes.stream().mapToLong(e -> source.reach(e) + 1L).toArray());
    npz.startNumbers("paths", List.of(episodes.size(), experts, steps, data.dimension()));
    ByteBuffer path = buffer(steps * data.dimension() * Double.BYTES);
    while (advised.hasNext()) {
      for (PathPrefetcher.Item item : advised.next().items()) {
        int own = item.paths().reach() + 1;
        double[][] advice = item.paths().expand(own);
        for (int i = 0; i < experts; i++) {
          for (int t = 0; t < steps; t++) {
            for (double[] coordinate : advice) {
              path.putDouble(
                  t >= own ? Double.NaN : data.units().length(coordinate[t * experts + i]));
            }
          }
          npz.zip.write(path.clear().array());
        }
      }
    }
    npz.finish();
  }

  /** Starts an array of float64. Calls of {@link #numbers} must then fill it. */
  public void startNumbers(String name, List<Integer> shape) throws IOException {
    start(name, "f8", shape, null);
  }

  public void numbers(double... values) throws IOException {
    ByteBuffer bytes = buffer(values.length * Double.BYTES);
    bytes.asDoubleBuffer().put(values);
    zip.write(bytes.array());
  }

  public void finish() throws IOException {
    zip.finish();
  }

  public void integers(String name, List<Integer> shape, long... values) throws IOException {
    start(name, "i8", shape, null);
    ByteBuffer bytes = buffer(values.length * Long.BYTES);
    bytes.asLongBuffer().put(values);
    zip.write(bytes.array());
  }

  public void strings(String name, List<String> values) throws IOException {
    int longest = values.stream().mapToInt(String::length).max().orElse(1);
    start(name, "U" + longest, List.of(values.size()), null);
    for (String value : values) {
      ByteBuffer bytes = buffer(longest * Integer.BYTES);
      value.codePoints().forEach(bytes::putInt);
      zip.write(bytes.array());
    }
  }

  private void start(String name, String type, List<Integer> shape, byte[] extra)
      throws IOException {
    ZipEntry entry = new ZipEntry(name + ".npy");
    entry.setExtra(extra);
    entry.setTime(0); // The same paths give the same file.
    zip.putNextEntry(entry);
    Npy.writeHeader(zip, type, shape);
  }

  private static ByteBuffer buffer(int size) {
    return ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
  }
}
