package orl.internal.method.live;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.LongUnaryOperator;
import java.util.function.Supplier;

/**
 * Saves or loads named values, bit for bit. Each method takes the present value and returns the
 * value to keep, so one piece of code serves both directions. Loading goes by name: a value that
 * was not saved keeps its present value, and one that nobody asks for is dropped.
 *
 * <p>The bytes are a list of entries, each a type, a name and a value. A group's entries end at a
 * zero byte. A name is spelt out at its first use, and is a number after that.
 */
public final class State {
  private static final int END = 0;
  private static final int WHOLE = 1;
  private static final int ARRAY = 2;
  private static final int TEXT = 3;
  private static final int GROUP = 4;

  /** The entries by name while loading, and null while saving. */
  private final Map<String, List<Object>> saved;

  private final Map<String, Integer> names;
  private ByteBuffer out;
  private OutputStream sink;
  private LongUnaryOperator frames = LongUnaryOperator.identity();

  private State(boolean loading) {
    saved = loading ? new LinkedHashMap<>() : null;
    names = loading ? null : new HashMap<>();
  }

  public static byte[] save(Consumer<State> transfer) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    save(transfer, bytes);
    return bytes.toByteArray();
  }

  /** Holds no more in memory than the largest single value. */
  public static void save(Consumer<State> transfer, OutputStream sink) {
    State state = new State(false);
    state.sink = sink;
    state.out = ByteBuffer.allocate(1 << 12);
    transfer.accept(state);
    state.room(1).put((byte) END);
    state.flush();
  }

  private void flush() {
    try {
      sink.write(out.array(), 0, out.position());
      out.clear();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The values that {@link #save} wrote, ready to be loaded. */
  public static State read(byte[] content) {
    return readGroup(ByteBuffer.wrap(content), new ArrayList<>());
  }

  private static State readGroup(ByteBuffer in, List<String> names) {
    State group = new State(true);
    for (int type = in.get(); type != END; type = in.get()) {
      int index = in.getShort();
      if (index == names.size()) {
        names.add(readText(in));
      }
      Object value =
          switch (type) {
            case WHOLE -> Long.valueOf(in.getLong());
            case ARRAY -> readArray(in, in.getInt());
            case TEXT -> readText(in);
            case GROUP -> readGroup(in, names);
            default -> throw new BufferUnderflowException();
          };
      group.saved.computeIfAbsent(names.get(index), name -> new ArrayList<>(1)).add(value);
    }
    return group;
  }

  /** Reads {@code count} numbers. */
  public static double[] readArray(ByteBuffer in, int count) {
    double[] values = new double[Objects.checkIndex(count, in.remaining() / Double.BYTES + 1)];
    in.asDoubleBuffer().get(values);
    in.position(in.position() + count * Double.BYTES);
    return values;
  }

  private static String readText(ByteBuffer in) {
    byte[] text = new byte[Objects.checkIndex(in.getInt(), in.remaining() + 1)];
    in.get(text);
    return new String(text, StandardCharsets.UTF_8);
  }

  private ByteBuffer room(long needed) {
    if (out.remaining() < needed) {
      flush();
      out = out.capacity() < needed ? ByteBuffer.allocate(Math.toIntExact(needed)) : out;
    }
    return out;
  }

  private ByteBuffer entry(int type, String name, long bytes) {
    int known = names.size();
    int index = names.computeIfAbsent(name, unknown -> known);
    room(3).put((byte) type).putShort((short) index);
    if (index == known) {
      writeText(name);
    }
    return room(bytes);
  }

  private void writeText(String text) {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    room(4L + bytes.length).putInt(bytes.length).put(bytes);
  }

  private Object find(String name, Object otherwise) {
    return has(name) ? saved.get(name).get(0) : otherwise;
  }

  public boolean isLoading() {
    return saved != null;
  }

  /** Whether this is loading, and has such a value. */
  public boolean has(String name) {
    return isLoading() && saved.containsKey(name);
  }

  public long whole(String name, long value) {
    if (isLoading()) {
      return (Long) find(name, value);
    }
    entry(WHOLE, name, Long.BYTES).putLong(value);
    return value;
  }

  public int count(String name, int value) {
    return (int) whole(name, value);
  }

  public boolean flag(String name, boolean value) {
    return whole(name, value ? 1 : 0) == 1;
  }

  public double number(String name, double value) {
    return Double.longBitsToDouble(whole(name, Double.doubleToRawLongBits(value)));
  }

  /** A frame number, or a difference of two. See {@link #convertFrames}. */
  public long frame(String name, long value) {
    return has(name) ? frames.applyAsLong(whole(name, value)) : whole(name, value);
  }

  /** From now on, the frames that this and its groups load are converted. */
  public void convertFrames(LongUnaryOperator conversion) {
    frames = conversion;
  }

  public String text(String name, String value) {
    if (isLoading()) {
      return (String) find(name, value);
    }
    entry(TEXT, name, 0);
    writeText(value);
    return value;
  }

  /** An array of any length. */
  public double[] array(String name, double[] values) {
    if (isLoading()) {
      return (double[]) find(name, values);
    }
    long bytes = (long) values.length * Double.BYTES;
    entry(ARRAY, name, 4 + bytes).putInt(values.length).asDoubleBuffer().put(values);
    out.position(out.position() + (int) bytes);
    return values;
  }

  /** An array of a fixed length, in place. */
  public void numbers(String name, double[] values) {
    System.arraycopy(array(name, values), 0, values, 0, values.length);
  }

  /**
   * The names of an array's elements. Returns where each of {@code labels} stands in the saved
   * arrays, or -1 for one that they lack.
   */
  public int[] labels(String name, List<String> labels) {
    List<String> before = text(name, String.join("\n", labels)).lines().toList();
    return labels.stream().mapToInt(before::indexOf).toArray();
  }

  /** An array whose elements have {@link #labels}, in place. */
  public void numbers(String name, double[] values, int[] places) {
    boolean loads = has(name);
    double[] before = array(name, values);
    for (int i = 0; loads && i < values.length; i++) {
      values[i] = places[i] < 0 ? values[i] : before[places[i]];
    }
  }

  /** Values under a name of their own. If they were not saved, {@code transfer} is not called. */
  public void group(String name, Consumer<State> transfer) {
    if (isLoading()) {
      groups(name).forEach(transfer);
    } else {
      entry(GROUP, name, 0);
      transfer.accept(this);
      room(1).put((byte) END);
    }
  }

  /** The saved groups of this name, in order. */
  public List<State> groups(String name) {
    List<State> groups =
        saved.getOrDefault(name, List.of()).stream().map(State.class::cast).toList();
    groups.forEach(group -> group.convertFrames(frames));
    return groups;
  }

  /**
   * A group for each item. Loading starts each item from {@code blank}, and adds it unless {@code
   * transfer} returns null.
   */
  public <T> void each(
      String name, Collection<T> items, Supplier<T> blank, BiFunction<T, State, T> transfer) {
    if (isLoading()) {
      groups(name).stream()
          .map(group -> transfer.apply(blank.get(), group))
          .filter(Objects::nonNull)
          .forEach(items::add);
    } else {
      items.forEach(
          item ->
              group(
                  name,
                  group -> {
                    T unused = transfer.apply(item, group);
                  }));
    }
  }
}
