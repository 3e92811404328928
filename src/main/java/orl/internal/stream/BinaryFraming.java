package orl.internal.stream;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;
import orl.internal.method.live.LiveSettings;
import orl.internal.method.live.Prediction;
import orl.internal.tracks.Units;
import orl.internal.tracks.ground.Degrees;
import orl.internal.tracks.ground.GroundMapping;
import orl.internal.tracks.ground.Homography;

/**
 * The framing of the Python package, which would take many milliseconds to parse a frame's futures
 * from JSON. Only the package of the same release speaks it.
 *
 * <p>A message is two 32-bit lengths in bytes, that much JSON, and that much of 64-bit floats, all
 * little-endian. A request's floats are its tracks' {@code given} paths. A reply's JSON names the
 * tracks, and its floats are a row for each: the status; each step's x and y; each step's radius;
 * with a homography each step's u and v; and each future's probability and its steps' x and y. NaN
 * stands for no value.
 */
public final class BinaryFraming extends Framing {
  private static final int PREFIX = 2 * Integer.BYTES;

  private final InputStream in;
  private final Consumer<ByteBuffer> out;
  private final LiveSettings settings;
  private final Units units;
  private final double[] point = new double[2];
  private byte[] request = new byte[0];
  private ByteBuffer reply = ByteBuffer.allocate(0);

  /** {@code out} writes a buffer up to its position, and flushes. */
  public BinaryFraming(
      InputStream in, Consumer<ByteBuffer> out, LiveSettings settings, Units units) {
    this.in = in;
    this.out = out;
    this.settings = settings;
    this.units = units;
  }

  /** A request that is cut short, as by Ctrl-C in its sender, is the end of the input. */
  @Override
  Optional<Message> read() throws IOException {
    if (!fill(PREFIX)) {
      return Optional.empty();
    }
    long json = Integer.toUnsignedLong(bytes(0, PREFIX).getInt());
    long size = json + Integer.toUnsignedLong(bytes(Integer.BYTES, PREFIX).getInt());
    for (long left = size; left > 0; left -= MOST_BYTES) {
      if (!fill((int) Math.min(left, MOST_BYTES))) {
        return Optional.empty();
      }
    }
    if (size > MOST_BYTES) {
      throw tooLong();
    }
    return Optional.of(
        new Message(
            new String(request, 0, (int) json, StandardCharsets.UTF_8),
            bytes((int) json, (int) size).asDoubleBuffer()));
  }

  private boolean fill(int count) throws IOException {
    request = request.length < count ? new byte[count] : request;
    return in.readNBytes(request, 0, count) == count;
  }

  private ByteBuffer bytes(int from, int to) {
    return ByteBuffer.wrap(request, from, to - from).order(ByteOrder.LITTLE_ENDIAN);
  }

  @Override
  void write(JsonObject json) {
    start(json, 0);
    out.accept(reply);
  }

  @Override
  void write(FrameReply frame) {
    JsonArray names = new JsonArray(frame.tracks().size());
    frame.tracks().forEach(track -> names.add(track.name()));
    JsonObject json = frame.header().deepCopy();
    json.add("tracks", names);
    json.add("problems", frame.problemsAsJson());
    json.addProperty("futures", settings.outputs().futures());
    json.addProperty("pixels", frame.ground() instanceof Homography);
    int steps = settings.horizon();
    int perStep = frame.ground() instanceof Homography ? 5 : 3;
    double[] row = new double[1 + perStep * steps + settings.outputs().futures() * (1 + 2 * steps)];
    int size = Math.multiplyExact(names.size(), row.length * Double.BYTES);
    start(json, size);
    DoubleBuffer numbers = reply.asDoubleBuffer();
    for (FrameReply.Track track : frame.tracks()) {
      row[0] = track.status().code;
      int filled = track.prediction().map(made -> fill(row, made, frame.ground())).orElse(1);
      Arrays.fill(row, filled, row.length, Double.NaN);
      numbers.put(row);
    }
    out.accept(reply.position(reply.position() + size));
  }

  private void start(JsonObject json, int numberBytes) {
    byte[] text = json.toString().getBytes(StandardCharsets.UTF_8);
    int size = Math.addExact(PREFIX + text.length, numberBytes);
    if (reply.capacity() < size) {
      reply = ByteBuffer.allocate(Math.max(size, size + size / 4)).order(ByteOrder.LITTLE_ENDIAN);
    }
    reply.clear().putInt(text.length).putInt(numberBytes).put(text);
  }

  /** Returns how much of the row is filled. */
  private int fill(double[] row, Prediction made, GroundMapping ground) {
    GroundMapping output = ground instanceof Degrees ? ground : GroundMapping.NONE;
    int at = put(row, 1, made, output);
    for (int step = 1; step <= settings.horizon(); step++) {
      row[at++] = units.length(made.radius(step));
    }
    at = ground instanceof Homography ? put(row, at, made, ground) : at;
    for (Prediction.Future future : made.futures()) {
      row[at] = future.probability();
      at = put(row, at + 1, future.path(), output);
    }
    return at;
  }

  /**
   * Puts each step's x and y, and returns where they end. One pass over the known steps is several
   * times as fast as {@link Prediction#coordinate} for each number.
   */
  private int put(double[] row, int start, Prediction path, GroundMapping mapping) {
    double scale = units.length(1);
    int[] steps = path.steps();
    double[] points = path.points();
    int width = path.dimension() + 1;
    double x = scale * path.origin()[0];
    double y = scale * path.origin()[1];
    int at = start;
    for (int i = 0, before = 0; i < steps.length; before = steps[i++]) {
      double nextX = scale * points[i * width];
      double nextY = scale * points[i * width + 1];
      for (int step = 1, apart = steps[i] - before; step < apart; step++) {
        double share = (double) step / apart;
        row[at++] = x + share * (nextX - x);
        row[at++] = y + share * (nextY - y);
      }
      x = nextX;
      y = nextY;
      row[at++] = x;
      row[at++] = y;
    }
    for (int i = start; i < at && !(mapping instanceof GroundMapping.None); i += 2) {
      System.arraycopy(row, i, point, 0, 2);
      mapping.toInput(point);
      System.arraycopy(point, 0, row, i, 2);
    }
    return at;
  }
}
