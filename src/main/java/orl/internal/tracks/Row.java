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

  public Row copyOf(Row other) {
    scene = other.scene;
    track = other.track;
    frame = other.frame;
    line = other.line;
    time = other.time;
    System.arraycopy(other.position, 0, position, 0, position.length);
    return this;
  }
}
