package orl.internal.experts;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** One NumPy array of numbers or strings, read in order. Pickled objects are never read. */
public final class Npy {
  private static final String MAGIC = "\u0093NUMPY";
  private static final int MOST_HEADER_BYTES = 10_000;
  private static final Pattern TYPE =
      Pattern.compile("'descr': *'([<>|=])(f[48]|[iu][1248]|[US][1-9][0-9]{0,2})'");
  private static final Pattern SHAPE =
      Pattern.compile("'shape': *\\(((?: *[0-9]{1,9},?){0,8}) *\\)");

  private final InputStream in;
  private final ByteOrder order;
  private final char kind;
  private final int itemBytes;
  private final List<Integer> shape = new ArrayList<>();

  /** Reads the header. Faults in the content are IOExceptions too. */
  Npy(InputStream in) throws IOException {
    this.in = in;
    ByteBuffer start = take(MAGIC.length() + 2, ByteOrder.LITTLE_ENDIAN);
    if (!StandardCharsets.ISO_8859_1.decode(start.duplicate()).toString().startsWith(MAGIC)) {
      throw new IOException("it is not a NumPy array");
    }
    boolean wide = start.get(MAGIC.length()) > 1;
    ByteBuffer size = take(wide ? 4 : 2, ByteOrder.LITTLE_ENDIAN);
    int length = wide ? size.getInt() : size.getShort();
    if (length < 0 || length > MOST_HEADER_BYTES) {
      throw new IOException("its header is too long");
    }
    String header =
        StandardCharsets.ISO_8859_1.decode(take(length, ByteOrder.LITTLE_ENDIAN)).toString();
    Matcher type = TYPE.matcher(header);
    Matcher dimensions = SHAPE.matcher(header);
    if (!type.find() || !dimensions.find()) {
      throw new IOException(
          "it must hold float32, float64, integers or strings; convert it with astype");
    }
    Pattern.compile("[0-9]{1,9}")
        .matcher(dimensions.group(1))
        .results()
        .forEach(n -> shape.add(Integer.valueOf(n.group())));
    if (header.contains("True") && shape.size() > 1) {
      throw new IOException("it is in Fortran order; save np.ascontiguousarray of it");
    }
    order = type.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    kind = type.group(2).charAt(0);
    itemBytes = Integer.parseInt(type.group(2).substring(1)) * (kind == 'U' ? 4 : 1);
  }

  public List<Integer> shape() {
    return shape;
  }

  private boolean isText() {
    return kind == 'U' || kind == 'S';
  }

  /** The next {@code count} items. */
  public double[] numbers(int count) throws IOException {
    if (isText()) {
      throw new IOException("it must hold numbers, not strings");
    }
    ByteBuffer bytes = take(count * itemBytes, order);
    double[] values = new double[count];
    for (int i = 0; i < count; i++) {
      values[i] =
          kind != 'f'
              ? (double) integer(bytes)
              : itemBytes == 4 ? bytes.getFloat() : bytes.getDouble();
    }
    return values;
  }

  private long integer(ByteBuffer bytes) {
    long value =
        switch (itemBytes) {
          case 1 -> bytes.get();
          case 2 -> bytes.getShort();
          case 4 -> bytes.getInt();
          default -> bytes.getLong();
        };
    return kind == 'u' ? value & (-1L >>> (Long.SIZE - Byte.SIZE * itemBytes)) : value;
  }

  public long whole() throws IOException {
    double value = numbers(1)[0];
    if (!(Math.abs(value) <= 1e15) || value != Math.rint(value)) {
      throw new IOException("it holds " + value + ", which is not a whole number within 1e15");
    }
    return (long) value;
  }

  /** The next item, a string or a whole number, as a name. */
  public String name() throws IOException {
    if (!isText()) {
      return Long.toString(whole());
    }
    Charset charset =
        kind == 'S'
            ? StandardCharsets.UTF_8
            : Charset.forName(order == ByteOrder.BIG_ENDIAN ? "UTF-32BE" : "UTF-32LE");
    return charset.decode(take(itemBytes, order)).toString().replaceFirst("\0+$", "");
  }

  private ByteBuffer take(int count, ByteOrder endian) throws IOException {
    byte[] bytes = in.readNBytes(count);
    if (bytes.length < count) {
      throw new IOException("it is cut short");
    }
    return ByteBuffer.wrap(bytes).order(endian);
  }

  /** Starts an array of a little-endian {@code type} such as "f8". Its items must follow. */
  static void writeHeader(OutputStream out, String type, List<Integer> shape) throws IOException {
    String dimensions = shape.stream().map(n -> n + ",").collect(Collectors.joining(" "));
    String header =
        "{'descr': '<" + type + "', 'fortran_order': False, 'shape': (" + dimensions + "), }";
    header += " ".repeat(63 - (MAGIC.length() + 4 + header.length()) % 64) + "\n";
    out.write(MAGIC.getBytes(StandardCharsets.ISO_8859_1));
    out.write(new byte[] {1, 0, (byte) header.length(), (byte) (header.length() >> 8)});
    out.write(header.getBytes(StandardCharsets.ISO_8859_1));
  }
}
