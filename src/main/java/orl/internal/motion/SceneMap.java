package orl.internal.motion;

import java.nio.ByteBuffer;
import java.util.Arrays;
import orl.internal.support.BadInputException;

/** How much of each square cell of a video's frame is pavement or road. Immutable. */
public final class SceneMap {
  /** The side of a cell, in the photo's pixels. */
  public static final int CELL = 16;

  /** No scene is known, not even the frame's size. */
  public static final SceneMap NONE = new SceneMap(0, 0, new byte[0]);

  /** What {@link #walkable} gives outside the frame. */
  static final double OUTSIDE = -1;

  private static final int VERSION = 1;
  private static final int HEADER = 3 * Integer.BYTES;

  private final int columns;
  private final int rows;
  private final byte[] cells;

  private SceneMap(int columns, int rows, byte[] cells) {
    this.columns = columns;
    this.rows = rows;
    this.cells = cells;
  }

  /** A map from shares in [0, 1], row by row. They are kept to eight bits. */
  public static SceneMap of(int columns, int rows, float[] shares) {
    if (columns < 1 || rows < 1 || (long) columns * rows != shares.length) {
      throw new IllegalArgumentException(
          shares.length + " shares do not fill " + columns + " x " + rows + " cells");
    }
    byte[] cells = new byte[shares.length];
    for (int i = 0; i < cells.length; i++) {
      cells[i] = (byte) Math.max(0, Math.min(255, Math.round(255 * shares[i])));
    }
    return new SceneMap(columns, rows, cells);
  }

  /**
   * Reads what {@link #toBytes} wrote.
   *
   * @throws BadInputException if the content is anything else
   */
  public static SceneMap fromBytes(byte[] content) {
    ByteBuffer in = ByteBuffer.wrap(content);
    if (content.length >= HEADER && in.getInt() == VERSION) {
      int columns = in.getInt();
      int rows = in.getInt();
      if (columns >= 0 && rows >= 0 && (long) columns * rows == in.remaining()) {
        return in.hasRemaining()
            ? new SceneMap(columns, rows, Arrays.copyOfRange(content, HEADER, content.length))
            : NONE;
      }
    }
    throw new BadInputException("the scene map is damaged, or from another version of orl");
  }

  public byte[] toBytes() {
    ByteBuffer out = ByteBuffer.allocate(HEADER + cells.length);
    return out.putInt(VERSION).putInt(columns).putInt(rows).put(cells).array();
  }

  boolean known() {
    return cells.length > 0;
  }

  double width() {
    return (double) columns * CELL;
  }

  double height() {
    return (double) rows * CELL;
  }

  /** The share of the cell that holds the pixel, or {@link #OUTSIDE}. */
  double walkable(double x, double y) {
    if (x >= 0 && x < width() && y >= 0 && y < height()) {
      int row = (int) y / CELL;
      int column = (int) x / CELL;
      return Byte.toUnsignedInt(cells[row * columns + column]) / 255.0;
    }
    return OUTSIDE;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof SceneMap map
        && columns == map.columns
        && Arrays.equals(cells, map.cells);
  }

  @Override
  public int hashCode() {
    return 31 * columns + Arrays.hashCode(cells);
  }
}
