package orl.internal.experts;

import static orl.internal.tracks.walks.RowGroups.FRAME;
import static orl.internal.tracks.walks.RowGroups.LINE;
import static orl.internal.tracks.walks.RowGroups.VALUES;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import orl.internal.io.Spool;
import orl.internal.support.BadInputException;
import orl.internal.support.Decimals;
import orl.internal.support.Limits;
import orl.internal.tracks.Names;
import orl.internal.tracks.walks.RowGroups;

/** Gathers rows of experts, in any order, into episodes with no point missing or doubled. */
final class ExpertRows {
  private static final int MOST_NAMES = 100_000;

  private record Key(String scene, String track, String episode) {}

  /** The coordinates, to be filled before each {@link #add}, and then the expert's number. */
  final double[] values;

  private final Path file;
  private final int dimension;
  private final RowGroups<Key> groups;
  private final Map<String, Integer> numbers = new HashMap<>();
  private final List<String> names = new ArrayList<>();
  private Key last = new Key("", "", "");
  private RowGroups<Key>.Group group;

  ExpertRows(Path file, int dimension, Spool scratch) {
    this.file = file;
    this.dimension = dimension;
    values = new double[dimension + 1];
    groups = new RowGroups<>(scratch, values.length);
  }

  void add(String scene, String track, String episode, String expert, long frame, long line) {
    if (group == null
        || !track.equals(last.track)
        || !scene.equals(last.scene)
        || !episode.equals(last.episode)) {
      last = new Key(scene, track, episode);
      group = groups.group(last);
    }
    if (!numbers.containsKey(expert)) {
      numbers.put(expert, names.size());
      names.add(expert);
    }
    values[dimension] = numbers.get(expert);
    group.add(frame, line, values);
    if (names.size() > MOST_NAMES || group.rows() > Limits.EXPERT_STEPS) {
      throw BadInputException.at(
          file,
          line,
          Decimals.format(
              "an episode is limited to %d experts and %,d rows",
              Limits.EXPERTS, Limits.EXPERT_STEPS));
    }
  }

  List<StoredPaths> assemble(double scale, Spool spool) {
    return groups.keys().stream().map(key -> assemble(key, scale, spool)).toList();
  }

  private StoredPaths assemble(Key key, double scale, Spool spool) {
    double[] rows = groups.group(key).load();
    int width = groups.width();
    String name = Names.ofTrack(key.scene, key.track);
    long firstLine = (long) rows[LINE];
    BitSet present = new BitSet();
    long first = Long.MAX_VALUE;
    long end = Long.MIN_VALUE;
    long spacing = 0;
    for (int at = 0; at < rows.length; at += width) {
      present.set((int) rows[at + VALUES + dimension]);
      first = Math.min(first, (long) rows[at + FRAME]);
      end = Math.max(end, (long) rows[at + FRAME]);
      spacing = spacing == 1 ? 1 : gcd(spacing, Math.abs((long) (rows[at + FRAME] - rows[FRAME])));
    }
    List<Integer> experts =
        present.stream().boxed().sorted(Comparator.comparing(names::get, Names.ORDER)).toList();
    int count = experts.size();
    if (count > Limits.EXPERTS) {
      throw BadInputException.at(
          file, firstLine, name + " has " + count + " experts, and the limit is " + Limits.EXPERTS);
    }
    int[] slots = new int[present.length()];
    for (int i = 0; i < count; i++) {
      slots[experts.get(i)] = i;
    }
    // Frames may be two billion apart. A grid one larger than the rows is enough to show a hole.
    long step = Math.max(1, spacing);
    int size = (int) Math.min(((end - first) / step + 1) * count, rows.length / width + 1);
    double[][] knots = new double[dimension][size];
    long[] lines = new long[size];
    for (int at = 0; at < rows.length; at += width) {
      int expert = (int) rows[at + VALUES + dimension];
      long cell = ((long) rows[at + FRAME] - first) / step * count + slots[expert];
      for (int d = 0; d < dimension && cell < size; d++) {
        if (lines[(int) cell] != 0 && knots[d][(int) cell] != rows[at + VALUES + d]) {
          throw BadInputException.at(
              file,
              (long) rows[at + LINE],
              Decimals.format(
                  "expert %s of %s has two positions for frame %d; the other is on line %d",
                  names.get(expert), name, (long) rows[at + FRAME], lines[(int) cell]));
        }
        knots[d][(int) cell] = rows[at + VALUES + d];
      }
      if (cell < size) {
        lines[(int) cell] = (long) rows[at + LINE];
      }
    }
    for (int cell = 0; cell < size; cell++) {
      if (lines[cell] == 0) {
        throw BadInputException.at(
            file,
            cell >= count ? lines[cell - count] : firstLine,
            Decimals.format(
                "expert %s of %s has no position for frame %d; every expert must cover frames %d to"
                    + " %d",
                names.get(experts.get(cell % count)),
                name,
                first + cell / count * step,
                first,
                end));
      }
    }
    return new StoredPaths(
        key.scene,
        key.track,
        first,
        spacing,
        count,
        size / count,
        "line " + firstLine,
        StoredPaths.keep(knots, scale, spool));
  }

  private static long gcd(long a, long b) {
    return b == 0 ? a : gcd(b, a % b);
  }
}
