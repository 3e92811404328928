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

  /** What a table with a time column has until a clock gives the frame. */
  public double time;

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
    System.arraycopy(position, 0, copy.position, 0, position.length);
    return copy;
  }
}
