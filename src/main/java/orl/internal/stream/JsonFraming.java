package orl.internal.stream;

import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.DoubleBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import orl.internal.method.live.LiveSettings;
import orl.internal.method.live.Prediction;
import orl.internal.support.Decimals;
import orl.internal.tracks.Units;
import orl.internal.tracks.ground.Degrees;
import orl.internal.tracks.ground.GroundMapping;
import orl.internal.tracks.ground.Homography;

/** Requests and replies as JSON Lines. */
public final class JsonFraming extends Framing {
  private static final String[] AXES = {", \"x\": ", ", \"y\": ", ", \"z\": "};

  private final InputStream in;
  private final PrintWriter out;
  private final Runnable flush;
  private final LiveSettings settings;
  private final Units units;

  private final byte[] block = new byte[1 << 16];
  private int start;
  private int end;
  private final ByteArrayOutputStream line = new ByteArrayOutputStream();

  private final StringBuilder text = new StringBuilder();
  private char[] chars = new char[0];
  private final double[] point = new double[AXES.length];
  private GroundMapping ground = GroundMapping.NONE;

  /** {@code flush} flushes {@code out}, and throws if that fails. */
  public JsonFraming(
      InputStream in, PrintWriter out, Runnable flush, LiveSettings settings, Units units) {
    this.in = in;
    this.out = out;
    this.flush = flush;
    this.settings = settings;
    this.units = units;
  }

  @Override
  Optional<Message> read() throws IOException {
    while (readLine()) {
      if (line.size() > MOST_BYTES) {
        throw tooLong();
      }
      String json = line.toString(StandardCharsets.UTF_8);
      if (!json.isBlank()) {
        return Optional.of(new Message(json, DoubleBuffer.allocate(0)));
      }
    }
    return Optional.empty();
  }

  /** Of a line that is too long, it keeps only enough to show that. */
  private boolean readLine() throws IOException {
    line.reset();
    while (true) {
      if (start >= end) {
        start = 0;
        end = in.read(block);
        if (end < 0) {
          return line.size() > 0;
        }
      }
      int stop = start;
      while (stop < end && block[stop] != '\n') {
        stop++;
      }
      line.write(block, start, line.size() > MOST_BYTES ? 0 : stop - start);
      start = stop + 1;
      if (stop < end) {
        return true;
      }
    }
  }

  @Override
  void write(JsonObject reply) {
    open(reply);
    text.setLength(text.length() - 2);
    close();
  }

  @Override
  void write(FrameReply reply) {
    ground = reply.ground();
    open(reply.header());
    text.append("\"tracks\": [");
    String comma = "";
    for (FrameReply.Track track : reply.tracks()) {
      text.append(comma).append("{\"track\": ");
      name(track.name());
      text.append(", \"status\": \"").append(track.status().word).append('"');
      track.prediction().ifPresentOrElse(this::forecast, this::noForecast);
      text.append('}');
      comma = ", ";
      drain();
    }
    text.append("], \"problems\": ").append(reply.problemsAsJson());
    close();
  }

  private void open(JsonObject members) {
    text.append('{');
    members
        .asMap()
        .forEach((key, value) -> text.append('"').append(key).append("\": " + value + ", "));
  }

  private void close() {
    text.append("}\n");
    drain();
    flush.run();
  }

  private void name(String name) {
    if (QuickTrackReader.isPlainName(name)) {
      text.append('"').append(name).append('"');
    } else {
      text.append(new JsonPrimitive(name));
    }
  }

  private void noForecast() {
    text.append(", \"x\": null, \"y\": null, \"radius\": null");
  }

  private void forecast(Prediction made) {
    locate(made, settings.horizon());
    for (int d = 0; d < made.dimension(); d++) {
      text.append(AXES[d]);
      coordinate(d);
    }
    text.append(", \"radius\": ");
    number(units.length(made.radius(settings.horizon())));
    if (ground instanceof Homography) {
      ground.toInput(point);
      text.append(", \"u\": ");
      number(point[0]);
      text.append(", \"v\": ");
      number(point[1]);
    }
    if (settings.outputs().wholePath()) {
      path(made, true);
    }
    if (settings.outputs().futures() > 0) {
      futures(made.futures());
    }
  }

  private void futures(List<Prediction.Future> futures) {
    text.append(", \"futures\": [");
    double sum = 0;
    for (int k = 0; k < futures.size(); k++) {
      // Rounding the running sum makes the printed probabilities add up to exactly 1.
      double before = sum;
      sum += futures.get(k).probability();
      text.append(k == 0 ? "" : ", ").append("{\"probability\": ");
      number((Math.rint(1e6 * sum) - Math.rint(1e6 * before)) / 1e6);
      path(futures.get(k).path(), false);
      text.append('}');
    }
    text.append(']');
  }

  private void path(Prediction path, boolean radii) {
    text.append(", \"path\": [");
    for (int step = 1; step <= settings.horizon(); step++) {
      locate(path, step);
      text.append(step == 1 ? "[" : ", [");
      for (int d = 0; d < path.dimension(); d++) {
        text.append(d == 0 ? "" : ", ");
        coordinate(d);
      }
      if (radii) {
        text.append(", ");
        number(units.length(path.radius(step)));
      }
      text.append(']');
    }
    text.append(']');
  }

  private void locate(Prediction path, int step) {
    for (int d = 0; d < path.dimension(); d++) {
      point[d] = units.length(path.coordinate(step, d));
    }
    if (ground instanceof Degrees) {
      ground.toInput(point);
    }
  }

  /** Six decimals of a degree would be 10 cm. */
  private void coordinate(int d) {
    if (ground instanceof Degrees && Double.isFinite(point[d])) {
      text.append(Math.rint(1e9 * point[d]) / 1e9);
    } else {
      number(point[d]);
    }
  }

  /** An infinite radius, or a pixel behind the camera, is null. */
  private void number(double value) {
    if (Double.isFinite(value)) {
      Decimals.appendSix(text, value);
    } else {
      text.append("null");
    }
  }

  private void drain() {
    int length = text.length();
    chars = chars.length < length ? new char[2 * length] : chars;
    text.getChars(0, length, chars, 0);
    text.setLength(0);
    out.write(chars, 0, length);
  }
}
