package orl.internal.stream;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import orl.internal.experts.GivenPaths;
import orl.internal.live.Observation;
import orl.internal.support.BadInputException;
import orl.internal.support.Limits;
import orl.internal.text.Table;
import orl.internal.text.Timestamps;
import orl.internal.tracks.Conventions;
import orl.internal.tracks.ReadOptions;
import orl.internal.tracks.Row;
import orl.internal.tracks.ground.Degrees;
import orl.internal.tracks.ground.GroundMapping;
import orl.internal.tracks.input.TrackObjects;
import orl.internal.tracks.rows.SceneMappings;
import orl.internal.tracks.time.Clock;

/** Reads the requests of {@code stream --frames}. A bad track does not make its request bad. */
public final class FrameParser {
  private static final double MOST_FRAME = 1e15;
  private static final int MOST_NAME = 200;
  private static final String GIVEN =
      "given must be a list of up to 1,024 paths, each a list of [x, y] for the steps from 1 on";

  private final SceneMappings mappings;
  private final QuickTrackReader reader;
  private final Conventions conventions;
  private final int horizon;

  /** Set by the first request with a time in place of a frame. */
  private Clock clock;

  public FrameParser(
      TrackObjects objects, ReadOptions options, Conventions conventions, int horizon) {
    mappings = objects.mappings();
    reader = new QuickTrackReader(objects, options);
    this.conventions = conventions;
    this.horizon = horizon;
  }

  /** NaN and Infinity, which Python writes, are let through to fail in the track that has them. */
  static JsonObject object(String json) {
    try {
      if (JsonParser.parseString(json) instanceof JsonObject object) {
        return object;
      }
    } catch (JsonParseException broken) {
      throw new BadInputException("the request is not valid JSON; send one object a line", broken);
    }
    throw new BadInputException("a request must be a JSON object, with a frame and tracks");
  }

  GroundMapping ground(String scene) {
    return mappings.of(scene);
  }

  /** {@code numbers} are the tracks' given paths, if the request has a {@code given_shape}. */
  FrameRequest parse(JsonObject request, DoubleBuffer numbers) {
    if (!(request.get("tracks") instanceof JsonArray tracks)) {
      throw new BadInputException("a request needs tracks, a list that may be empty");
    }
    String scene = has(request, "scene") ? scene(request.get("scene")) : "";
    int[] shape = has(request, "given_shape") ? shape(request, tracks.size(), numbers) : null;
    Optional<Observation.Time> time =
        has(request, "frame") ? Optional.empty() : Optional.of(time(request.get("time")));
    long frame = time.map(this::frame).orElseGet(() -> frame(request.get("frame")));
    JsonObject header = new JsonObject();
    header.addProperty("frame", frame);
    Stream.of("time", "scene")
        .filter(key -> request.get(key) instanceof JsonPrimitive)
        .forEach(key -> header.add(key, request.get(key)));

    List<Observation> rows = new ArrayList<>(tracks.size());
    List<FrameReply.Problem> problems = new ArrayList<>();
    for (int i = 0; i < tracks.size(); i++) {
      try {
        if (!(tracks.get(i) instanceof JsonObject track)) {
          throw new BadInputException("it must be an object with a track, x and y");
        }
        Optional<Row> row = reader.read(scene, track);
        if (row.isPresent()) {
          double[] pixels = row.get().position.clone();
          Arrays.setAll(pixels, d -> pixels[d] * conventions.units().scale());
          GivenPaths given = shape == null ? given(track) : given(numbers, i, shape[0], shape[1]);
          rows.add(
              new Observation(row.get().track, frame, pixels, inPixels(given, scene), true, time));
        }
      } catch (BadInputException fault) {
        String name = nameOf(tracks.get(i));
        String place = name == null ? "item " + (i + 1) + " of tracks: " : "";
        problems.add(new FrameReply.Problem(name, place + fault.getMessage()));
      }
    }
    return new FrameRequest(
        header, scene, frame, time, rows, problems, tracks.size() - rows.size() - problems.size());
  }

  private static boolean has(JsonObject object, String key) {
    return object.get(key) != null && !object.get(key).isJsonNull();
  }

  private static String scene(JsonElement name) {
    if (!name.isJsonPrimitive() || name.getAsString().length() > MOST_NAME) {
      throw new BadInputException("the scene must be a name of up to " + MOST_NAME + " characters");
    }
    return Table.canonical(name.getAsString().strip());
  }

  /** NaN for anything but a number, or a string that holds one. */
  private static double number(JsonElement value) {
    try {
      return value instanceof JsonPrimitive given ? given.getAsDouble() : Double.NaN;
    } catch (NumberFormatException notANumber) {
      return Double.NaN;
    }
  }

  private static long frame(JsonElement value) {
    double frame = number(value);
    if (!(Math.abs(frame) <= MOST_FRAME) || frame != Math.rint(frame)) {
      throw new BadInputException(
          "the frame must be a whole number within 1e15 of zero; for seconds, give a time instead");
    }
    return (long) frame;
  }

  private static Observation.Time time(JsonElement value) {
    if (!(value instanceof JsonPrimitive)) {
      throw new BadInputException("a request needs a frame or a time");
    }
    String text = value.getAsString();
    double number = number(value);
    double seconds =
        Double.isFinite(number)
            ? number / Timestamps.perSecond(number, 1)
            : Timestamps.seconds(text);
    if (Double.isNaN(seconds)) {
      throw new BadInputException("the time must be in seconds, or like 2024-05-31 14:30:00.25");
    }
    return new Observation.Time(seconds, Timestamps.resolution(text, 1));
  }

  private long frame(Observation.Time time) {
    if (clock == null) {
      clock = new Clock(time.seconds(), 1, conventions.fps(), conventions.frameStep());
    }
    return clock.frame(time.seconds());
  }

  private static String nameOf(JsonElement item) {
    if (!(item instanceof JsonObject track)) {
      return null;
    }
    return Stream.of("track", "track_id", "tracker_id", "id")
        .map(track::get)
        .filter(JsonPrimitive.class::isInstance)
        .map(JsonElement::getAsString)
        .filter(name -> name.length() <= MOST_NAME)
        .findFirst()
        .orElse(null);
  }

  private static int[] shape(JsonObject request, int tracks, DoubleBuffer numbers) {
    if (request.get("given_shape") instanceof JsonArray shape && shape.size() == 2) {
      int paths = (int) number(shape.get(0));
      int steps = (int) number(shape.get(1));
      if (paths > 0
          && paths <= Limits.EXPERTS
          && steps > 0
          && 2.0 * tracks * paths * steps == numbers.limit()) {
        return new int[] {paths, steps};
      }
    }
    throw new BadInputException(GIVEN);
  }

  private GivenPaths given(DoubleBuffer numbers, int track, int paths, int steps) {
    int kept = Math.min(steps, horizon);
    double[][] knots = new double[2][kept * paths];
    for (int path = 0; path < paths; path++) {
      for (int step = 0; step < kept; step++) {
        int at = 2 * ((track * paths + path) * steps + step);
        knots[0][step * paths + path] = numbers.get(at);
        knots[1][step * paths + path] = numbers.get(at + 1);
      }
    }
    return new GivenPaths(paths, 1, 1, knots);
  }

  private GivenPaths given(JsonObject track) {
    if (!has(track, "given")) {
      return GivenPaths.NONE;
    }
    if (!(track.get("given") instanceof JsonArray all) || all.size() > Limits.EXPERTS) {
      throw new BadInputException(GIVEN);
    }
    double[][][] paths = new double[all.size()][][];
    for (int k = 0; k < paths.length; k++) {
      if (!(all.get(k) instanceof JsonArray path)) {
        throw new BadInputException(GIVEN);
      }
      paths[k] = new double[Math.min(path.size(), horizon)][];
      Arrays.setAll(paths[k], step -> point(path.get(step)));
    }
    return GivenPaths.of(paths, 1);
  }

  private static double[] point(JsonElement value) {
    if (value.isJsonNull()) {
      return null;
    }
    if (!(value instanceof JsonArray point) || point.size() < 2 || point.size() > 3) {
      throw new BadInputException(GIVEN);
    }
    double[] xy = {number(point.get(0)), number(point.get(1))};
    if (Double.isNaN(xy[0] + xy[1])) {
      throw new BadInputException("given has a point that is not a number; write null for none");
    }
    return xy;
  }

  /**
   * Converts paths in place from the reply's coordinates. A point that is all NaN was not given.
   */
  private GivenPaths inPixels(GivenPaths given, String scene) {
    double[][] knots = given.knots();
    GroundMapping ground = ground(scene) instanceof Degrees origin ? origin : GroundMapping.NONE;
    double[] point = new double[2];
    boolean any = false;
    for (int at = 0; at < knots[0].length; at++) {
      point[0] = knots[0][at];
      point[1] = knots[1][at];
      if (Math.abs(point[0]) + Math.abs(point[1]) <= Table.MOST_COORDINATE) {
        ground.toGround(point);
        knots[0][at] = point[0] * conventions.units().scale();
        knots[1][at] = point[1] * conventions.units().scale();
        any = true;
      } else if (!Double.isNaN(point[0]) || !Double.isNaN(point[1])) {
        throw new BadInputException("given has a point that is not a finite number within 1e9");
      }
    }
    return any ? given : GivenPaths.NONE;
  }
}
