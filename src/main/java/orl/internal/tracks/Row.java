package orl.internal.tracks;

/** One observation, from a file or a pipe in any format. Its reader overwrites it with the next. */
public final class Row {
  /** Empty if the data names none. */
  public String scene = "";

  public String track = "";
  public long frame;

  /** Where it is in its input, from 1. */
  public long line;

  /** In the data's unit. */
  public final double[] position;

  /** In seconds once the input's unit is known; 0 if the input has no times. */
  public double time;

  /** The time as the input spelt it; empty if there is none. */
  public String timeText = "";

  public Row(int dimension) {
    position = new double[dimension];
  }

  public Row copy() {
    Row copy = new Row(position.length);
    copy.scene = scene;
    copy.track = track;
    copy.frame = frame;
    copy.line = line;
    copy.time = time;
    copy.timeText = timeText;
    System.arraycopy(position, 0, copy.position, 0, position.length);
    return copy;
  }
}
