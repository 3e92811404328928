package orl.internal.method.live;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/**
 * Saves or loads state, bit for bit. Each method takes the present value and returns the value to
 * keep, so that one piece of code serves both directions and they cannot drift apart. What those
 * pieces transfer, and in which order, is the format of state files.
 */
public final class StateCodec {
  private final boolean loading;
  private ByteBuffer bytes;

  private StateCodec(ByteBuffer bytes, boolean loading) {
    this.bytes = bytes;
    this.loading = loading;
  }

  public static byte[] save(Consumer<StateCodec> transfer) {
    StateCodec state = new StateCodec(ByteBuffer.allocate(1 << 12), false);
    transfer.accept(state);
    byte[] saved = new byte[state.bytes.position()];
    state.bytes.flip().get(saved);
    return saved;
  }

  /**
   * Gives {@code content} to {@code transfer}.
   *
   * @throws BufferUnderflowException if that does not take exactly what there is
   */
  public static void load(byte[] content, Consumer<StateCodec> transfer) {
    StateCodec state = new StateCodec(ByteBuffer.wrap(content), true);
    transfer.accept(state);
    if (state.bytes.hasRemaining()) {
      throw new BufferUnderflowException();
    }
  }

  public boolean isLoading() {
    return loading;
  }

  private ByteBuffer room(long needed) {
    if (bytes.remaining() < needed) {
      long size = Math.max(bytes.position() + needed, bytes.capacity() * 3L / 2);
      bytes = ByteBuffer.allocate(Math.toIntExact(size)).put(bytes.flip());
    }
    return bytes;
  }

  public long whole(long value) {
    if (loading) {
      return bytes.getLong();
    }
    room(Long.BYTES).putLong(value);
    return value;
  }

  public double number(double value) {
    return Double.longBitsToDouble(whole(Double.doubleToRawLongBits(value)));
  }

  public boolean flag(boolean value) {
    return count(value ? 1 : 0, 1) == 1;
  }

  /** A number from 0 to {@code most}. */
  public int count(int value, int most) {
    long count = whole(value);
    if (count < 0 || count > most) {
      throw new BufferUnderflowException();
    }
    return (int) count;
  }

  /** The length of what follows, which cannot be more than is left. */
  private int length(int value) {
    return count(value, loading ? bytes.remaining() : Integer.MAX_VALUE);
  }

  public byte[] bytes(byte[] value) {
    int length = length(value.length);
    if (!loading) {
      room(length).put(value);
      return value;
    }
    byte[] loaded = new byte[length];
    bytes.get(loaded);
    return loaded;
  }

  public String text(String value) {
    return new String(bytes(value.getBytes(StandardCharsets.UTF_8)), StandardCharsets.UTF_8);
  }

  /** Arrays whose lengths are fixed, in place. */
  public void numbers(double[]... arrays) {
    for (double[] values : arrays) {
      numbers(values, values.length);
    }
  }

  /** The start of an array, in place. */
  public void numbers(double[] values, int count) {
    if (loading) {
      bytes.asDoubleBuffer().get(values, 0, count);
    } else {
      room((long) count * Double.BYTES).asDoubleBuffer().put(values, 0, count);
    }
    bytes.position(bytes.position() + count * Double.BYTES);
  }

  /** An array of any length. */
  public double[] array(double[] values) {
    int length = length(values.length);
    double[] kept = loading ? new double[length] : values;
    numbers(kept, length);
    return kept;
  }

  /** A map in its order. Loading adds entries whose values start as {@code blank}. */
  public <V> void map(Map<String, V> entries, Supplier<V> blank, UnaryOperator<V> transfer) {
    Iterator<String> keys = List.copyOf(entries.keySet()).iterator();
    for (int left = length(entries.size()); left > 0; left--) {
      String key = text(loading ? "" : keys.next());
      entries.put(key, transfer.apply(loading ? blank.get() : entries.get(key)));
    }
  }

  /**
   * A collection in its order. Loading replaces its items with ones that start as {@code blank}.
   */
  public <T> void each(Collection<T> items, Supplier<T> blank, Consumer<T> transfer) {
    int count = length(items.size());
    if (!loading) {
      items.forEach(transfer);
      return;
    }
    items.clear();
    for (int i = 0; i < count; i++) {
      T item = blank.get();
      transfer.accept(item);
      items.add(item);
    }
  }
}
