package orl.internal.tracks;

import static orl.internal.text.Column.BOTTOM;
import static orl.internal.text.Column.CLASS;
import static orl.internal.text.Column.CONFIDENCE;
import static orl.internal.text.Column.FRAME;
import static orl.internal.text.Column.HEIGHT;
import static orl.internal.text.Column.LABEL;
import static orl.internal.text.Column.LEFT;
import static orl.internal.text.Column.LOST;
import static orl.internal.text.Column.RIGHT;
import static orl.internal.text.Column.TOP;
import static orl.internal.text.Column.TRACK;
import static orl.internal.text.Column.WIDTH;
import static orl.internal.text.Column.X;
import static orl.internal.text.Column.Y;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import orl.internal.text.Column;

/** The kinds of track file, named as {@code --format} takes them. */
public enum Format {
  SDD("SDD annotations"),
  TABLE("tracks table"),
  OBSMAT("ETH obsmat"),
  ETH_UCY("frame-id-x-y table (ETH, UCY, TrajNet)"),
  MOT("MOT Challenge boxes"),
  PETRACK("PeTrack text"),
  KITTI("KITTI tracking labels"),
  JSONL("JSON Lines"),
  TRAJNETPP("TrajNet++ ndjson");

  private final String title;

  Format(String title) {
    this.title = title;
  }

  public String title() {
    return title;
  }

  /** Whether the format is in metres at 2.5 samples a second by convention. */
  public boolean isMetric() {
    return this == OBSMAT || this == ETH_UCY || this == TRAJNETPP;
  }

  /** Whether the format holds people on foot, where no label says otherwise. */
  public boolean holdsPedestrians() {
    return isMetric() || this == PETRACK;
  }

  /** What the columns are, in a file of this format that has no header. */
  public Map<Column, Integer> columns(int width) {
    List<Column> order =
        switch (this) {
          case SDD ->
              Arrays.asList(TRACK, LEFT, TOP, RIGHT, BOTTOM, FRAME, LOST, null, null, LABEL);
          case OBSMAT -> Arrays.asList(FRAME, TRACK, X, null, Y);
          case ETH_UCY -> List.of(FRAME, TRACK, X, Y);
          case MOT -> List.of(FRAME, TRACK, LEFT, TOP, WIDTH, HEIGHT, CONFIDENCE, CLASS);
          case PETRACK -> List.of(TRACK, FRAME, X, Y);
          case KITTI -> List.of(FRAME, TRACK, LABEL);
          case TABLE, JSONL, TRAJNETPP -> List.of();
        };
    Map<Column, Integer> columns = new EnumMap<>(Column.class);
    for (int at = 0; at < Math.min(width, order.size()); at++) {
      if (order.get(at) != null) {
        columns.put(order.get(at), at);
      }
    }
    return columns;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
