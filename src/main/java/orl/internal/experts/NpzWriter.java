package orl.internal.experts;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Iterator;
import java.util.List;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import orl.internal.io.OwnFile;
import orl.internal.tracks.input.Dataset;

/** Writes what {@link NpzExperts} reads, and numpy.load too. */
@SuppressWarnings("ByteBufferBackingArray") // All buffers here come from allocate.
final class NpzWriter {

  private NpzWriter() {}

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
    ZipOutputStream zip = new ZipOutputStream(out);
    // The low bits of a double do not pack.
    zip.setLevel(Deflater.NO_COMPRESSION);
    integers(zip, OwnFile.VERSION_MARK, List.of(), NpzExperts.VERSION);
    strings(
        zip,
        "scene",
        batches.stream().flatMap(b -> b.episodes().stream().map(e -> b.video().name())).toList());
    strings(zip, "track", episodes.stream().map(Episode::track).toList());
    integers(zip, "frame", each, episodes.stream().mapToLong(e -> e.frame(0)).toArray());
    integers(
        zip, "frame_step", each, episodes.stream().mapToLong(e -> e.walk().frameStep()).toArray());
    integers(zip, "steps", each, episodes.stream().mapToLong(e -> source.reach(e) + 1L).toArray());
    start(zip, "paths", "f8", List.of(episodes.size(), experts, steps, data.dimension()));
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
          zip.write(path.clear().array());
        }
      }
    }
    zip.finish();
  }

  private static void integers(
      ZipOutputStream zip, String name, List<Integer> shape, long... values) throws IOException {
    start(zip, name, "i8", shape);
    ByteBuffer bytes = buffer(values.length * Long.BYTES);
    bytes.asLongBuffer().put(values);
    zip.write(bytes.array());
  }

  private static void strings(ZipOutputStream zip, String name, List<String> values)
      throws IOException {
    int longest = values.stream().mapToInt(String::length).max().orElse(1);
    start(zip, name, "U" + longest, List.of(values.size()));
    for (String value : values) {
      ByteBuffer bytes = buffer(longest * Integer.BYTES);
      value.codePoints().forEach(bytes::putInt);
      zip.write(bytes.array());
    }
  }

  private static void start(ZipOutputStream zip, String name, String type, List<Integer> shape)
      throws IOException {
    ZipEntry entry = new ZipEntry(name + ".npy");
    entry.setTime(0); // The same paths give the same file.
    zip.putNextEntry(entry);
    Npy.writeHeader(zip, type, shape);
  }

  private static ByteBuffer buffer(int size) {
    return ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
  }
}
