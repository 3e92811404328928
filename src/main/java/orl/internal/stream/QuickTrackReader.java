package orl.internal.stream;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import orl.internal.text.Table;
import orl.internal.tracks.ReadOptions;
import orl.internal.tracks.Row;
import orl.internal.tracks.input.TrackObjects;

/**
 * Reads the usual tracks of a request without the cost of {@link TrackObjects}, and leaves all
 * others to that. A usual track has a plain name with x and y, or is one of supervision's
 * detections: a number with a box xyxy, and perhaps a class and a confidence.
 */
final class QuickTrackReader {
  private static final int MOST_NAME = 200;
  private static final int MOST_CLASSES = 1000;
  private static final Set<String> POINT_KEYS = Set.of("track", "x", "y", "given");
  private static final Set<String> BOX_KEYS =
      Set.of("track", "xyxy", "class_id", "class_name", "confidence", "given");

  private final TrackObjects general;
  private final ReadOptions options;

  private final Set<String> classes = new HashSet<>();

  /** Whether the general reader keeps a confident box of each class. */
  private final Map<String, Boolean> kept = new HashMap<>();

  QuickTrackReader(TrackObjects general, ReadOptions options) {
    this.general = general;
    this.options = options;
  }

  /** Digits, or a word in ASCII: a name that needs no normalising, and no escapes in JSON. */
  static boolean isPlainName(String name) {
    boolean word = false;
    for (int i = 0; i < name.length(); i++) {
      char c = name.charAt(i);
      boolean letter = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
      word |= letter && i == 0;
      if (!(c >= '0' && c <= '9') && !(word && (letter || c == '_' || c == '-'))) {
        return false;
      }
    }
    return !name.isEmpty() && name.length() <= MOST_NAME;
  }

  /** As {@link TrackObjects#read}. */
  Optional<Row> read(String scene, JsonObject track) {
    String name = text(track.get("track"));
    boolean plain = isPlainName(name) && options.columns().given().isEmpty();
    if (plain && POINT_KEYS.containsAll(track.keySet())) {
      double x = coordinate(track.get("x"));
      double y = coordinate(track.get("y"));
      return Double.isNaN(x + y) ? general.read(scene, track) : onGround(scene, name, x, y);
    }
    if (!BOX_KEYS.containsAll(track.keySet())
        || !(track.get("xyxy") instanceof JsonArray box && box.size() == 4)) {
      return general.read(scene, track);
    }
    String kind =
        text(track.get("class_id"))
            + '\n'
            + text(track.get("class_name"))
            + '\n'
            + track.has("confidence");
    if (classes.size() < MOST_CLASSES && classes.add(kind)) {
      kept.clear(); // Once there are people, other classes are no longer kept.
    }
    double x = (coordinate(box.get(0)) + coordinate(box.get(2))) / 2;
    double top = coordinate(box.get(1));
    double bottom = coordinate(box.get(3));
    double y = options.footAnchor() ? Math.max(top, bottom) : (top + bottom) / 2;
    if (!plain
        || !Character.isDigit(name.charAt(0))
        || Double.isNaN(x + y)
        || !isConfident(track.get("confidence"))
        || !classes.contains(kind)) {
      return general.read(scene, track);
    }
    if (!kept.containsKey(kind)) {
      Optional<Row> row = general.read(scene, track);
      kept.put(kind, row.isPresent());
      return row;
    }
    return kept.get(kind) ? onGround(scene, name, x, y) : Optional.empty();
  }

  private static String text(JsonElement value) {
    return value instanceof JsonPrimitive given && !given.isBoolean() ? given.getAsString() : "";
  }

  /** NaN unless it is a number in range. */
  private static double coordinate(JsonElement value) {
    double number =
        value instanceof JsonPrimitive given && given.isNumber() ? given.getAsDouble() : Double.NaN;
    return Math.abs(number) <= Table.MOST_COORDINATE ? number : Double.NaN;
  }

  private boolean isConfident(JsonElement value) {
    double confidence = coordinate(value);
    return value == null || (confidence > 0 && confidence >= options.minConfidence().orElse(0.0));
  }

  private Optional<Row> onGround(String scene, String name, double x, double y) {
    Row row = new Row(2);
    row.track = name;
    row.position[0] = x;
    row.position[1] = y;
    general.mappings().toGround(scene, row.position);
    return Optional.of(row);
  }
}
