package orl.internal.report;

import com.google.gson.JsonPrimitive;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import orl.internal.io.Csv;
import orl.internal.method.live.LiveSettings;
import orl.internal.method.live.Prediction;
import orl.internal.support.Decimals;
import orl.internal.tracks.Conventions;
import orl.internal.tracks.Row;
import orl.internal.tracks.TimedRows;
import orl.internal.tracks.Video;
import orl.internal.tracks.Walk;
import orl.internal.tracks.ground.Degrees;
import orl.internal.tracks.ground.GroundMapping;

/**
 * Writes forecasts, a row each: as forecasts.csv has them, or as JSON Lines with the same names.
 */
public final class ForecastWriter {
  /** Found in the header. Tables of forecasts that other programs wrote are unlikely to have it. */
  public static final String SIGNATURE = ",radius,hindsight";

  private static final List<String> AXES = List.of("x", "y", "z");
  private static final Pattern JSON_NUMBER =
      Pattern.compile("-?(0|[1-9][0-9]*)(\\.[0-9]+)?([eE][-+]?[0-9]+)?");

  /** A row of the input that a forecast answers, and the way to it from its sample, in pixels. */
  @SuppressWarnings("ArrayRecordComponent") // Never written to.
  private record Source(long frame, String time, double[] shift) {}

  private final Writer out;
  private final boolean json;
  private final boolean futures;
  private final boolean times;
  private final boolean image;
  private final double[] noShift;
  private final double[] position;

  /** What comes before each cell. */
  private final String[] separators;

  private final StringBuilder text = new StringBuilder();
  private char[] chars = new char[0];
  private int column;

  /** By the frame of their sample; empty where the rows are the samples, and have no times. */
  private final Map<Long, List<Source>> sources = new HashMap<>();

  private Conventions conventions;
  private GroundMapping ground;
  private String scene;
  private String track;
  private String method;
  private boolean hindsight;

  /**
   * It holds nothing back between calls: flush {@code out}.
   *
   * @param extra the last columns, as {@link Conventions#extraColumns} names them
   */
  public ForecastWriter(
      Writer out, boolean json, int dimension, boolean futures, List<String> extra) {
    this.out = out;
    this.json = json;
    this.futures = futures;
    times = extra.contains("time");
    image = extra.contains("u");
    noShift = new double[dimension];
    position = new double[dimension];
    String[] names = header(dimension, true, futures, extra).strip().split(",", -1);
    separators = new String[names.length];
    Arrays.setAll(
        separators, i -> json ? (i == 0 ? "{\"" : ", \"") + names[i] + "\": " : i == 0 ? "" : ",");
  }

  /** The rows that version 1 shards hold have no made_at. */
  public static String header(int dimension, boolean madeAt, boolean futures, List<String> extra) {
    return "scene,track,frame,method,"
        + String.join(",", AXES.subList(0, dimension))
        + SIGNATURE
        + (madeAt ? ",made_at" : "")
        + (futures ? ",future,probability" : "")
        + extra.stream().map(name -> "," + name).collect(Collectors.joining())
        + "\n";
  }

  /** The forecast that answers a stream's row. */
  public void write(
      Row input,
      Conventions read,
      GroundMapping mapping,
      LiveSettings settings,
      String by,
      Prediction prediction) {
    conventions = read;
    ground = mapping;
    name(input.scene, input.track, by, false);
    write(new Source(input.frame, input.timeText, noShift), settings, prediction);
  }

  /** Says that the next forecasts are from samples {@code from} up to {@code to} of a walk. */
  public void start(Video video, Walk walk, int from, int to) {
    conventions = video.conventions();
    ground = video.ground();
    sources.clear();
    double[][] samples = walk.rows().isEmpty() ? null : walk.positions(from, to);
    for (TimedRows.Entry entry : walk.rows().map(rows -> rows.around(from, to)).orElse(List.of())) {
      if (entry.sample() >= from && entry.sample() < to) {
        double[] shift = new double[position.length];
        Arrays.setAll(shift, d -> entry.position()[d] - samples[d][entry.sample() - from]);
        sources
            .computeIfAbsent(walk.frame(entry.sample()), frame -> new ArrayList<>(1))
            .add(new Source(entry.frame(), entry.time(), shift));
      }
    }
  }

  /** Says whose the next rows are. */
  public void name(String sceneName, String trackName, String methodName, boolean usesHindsight) {
    scene = quoted(sceneName);
    track = quoted(trackName);
    method = quoted(methodName);
    hindsight = usesHindsight;
  }

  private String quoted(String name) {
    if (!json) {
      return Csv.cell(Csv.guard(name));
    }
    return name.chars().allMatch(c -> c >= '-' && c <= 'z' && c != '\\')
        ? '"' + name + '"'
        : new JsonPrimitive(name).toString();
  }

  /** A forecast from a sample, once for each row of the input that the sample stands for. */
  public void write(long madeAt, LiveSettings settings, Prediction prediction) {
    sourcesOf(madeAt).forEach(source -> write(source, settings, prediction));
  }

  /** The same for one position in pixels, with no radius. */
  public void write(long madeAt, long frame, double[] pixels) {
    Prediction point = Prediction.unbounded(pixels, new int[] {1}, pixels);
    sourcesOf(madeAt).forEach(source -> append(source, frame - madeAt, point, 1, 0, Double.NaN));
    flush();
  }

  private List<Source> sourcesOf(long madeAt) {
    return sources.isEmpty() ? List.of(new Source(madeAt, "", noShift)) : sources.get(madeAt);
  }

  /** The single forecast as future 0, and then each of its futures. */
  private void write(Source source, LiveSettings settings, Prediction prediction) {
    double sum = 0;
    for (int k = 0; k <= prediction.futures().size(); k++) {
      Prediction path = k == 0 ? prediction : prediction.futures().get(k - 1).path();
      // Rounding the running sum makes the printed probabilities add up to exactly 1.
      double before = sum;
      sum += k == 0 ? 0 : prediction.futures().get(k - 1).probability();
      double probability =
          k == 0 ? Double.NaN : (Math.rint(1e6 * sum) - Math.rint(1e6 * before)) / 1e6;
      for (int step = settings.firstStep(); step <= settings.horizon(); step++) {
        append(source, step * settings.frameStep(), path, step, k, probability);
      }
      flush();
    }
  }

  private void append(
      Source source, long framesAhead, Prediction path, int step, int future, double probability) {
    column = 0;
    cell().append(scene);
    cell().append(track);
    cell().append(source.frame() + framesAhead);
    cell().append(method);
    for (int d = 0; d < position.length; d++) {
      position[d] = conventions.units().length(path.coordinate(step, d) + source.shift()[d]);
    }
    if (ground instanceof Degrees) {
      ground.toInput(position);
      Arrays.stream(position).forEach(degrees -> cell().append(Decimals.format("%.9f", degrees)));
    } else {
      for (double value : position) {
        number(value);
      }
    }
    number(conventions.units().length(path.radius(step)));
    cell().append(hindsight);
    cell().append(source.frame());
    if (futures) {
      cell().append(future);
      number(probability);
    }
    if (times) {
      double seconds = (double) framesAhead / conventions.fps();
      time(conventions.times().map(own -> own.later(source.time(), seconds)).orElse(""));
      time(source.time());
    }
    if (image) {
      ground.toInput(position);
      number(position[0]);
      number(position[1]);
    }
    text.append(json ? "}\n" : "\n");
  }

  private StringBuilder cell() {
    return text.append(separators[column++]);
  }

  /** An infinite radius, or a pixel behind the camera, is left empty. */
  private void number(double value) {
    if (Double.isFinite(value)) {
      Decimals.appendSix(cell(), value);
    } else {
      cell().append(json ? "null" : "");
    }
  }

  private void time(String time) {
    cell()
        .append(
            !json
                ? Csv.cell(time)
                : JSON_NUMBER.matcher(time).matches()
                    ? time
                    : time.isEmpty() ? "null" : quoted(time));
  }

  private void flush() {
    int length = text.length();
    chars = chars.length < length ? new char[2 * length] : chars;
    text.getChars(0, length, chars, 0);
    text.setLength(0);
    try {
      out.write(chars, 0, length);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
