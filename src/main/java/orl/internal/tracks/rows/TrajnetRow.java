package orl.internal.tracks.rows;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.Strictness;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import java.io.IOException;
import java.io.StringReader;
import java.util.Optional;
import java.util.regex.Pattern;
import orl.internal.text.Lines;
import orl.internal.text.Table;

/** One line of TrajNet++ ndjson: {"track": {f, p, x, y}} or {"scene": {id, p, s, e, fps}}. */
public final class TrajnetRow {
  private static final Pattern NAN = Pattern.compile(":\\s*NaN(?=\\s*[,}])");

  private final Lines lines;
  private final JsonObject members;
  private final boolean scene;

  private TrajnetRow(Lines lines, JsonObject members, boolean scene) {
    this.lines = lines;
    this.members = members;
    this.scene = scene;
  }

  /** The next line that is not empty, if there is one. */
  public static Optional<TrajnetRow> next(Lines lines) {
    while (lines.next()) {
      String text = lines.text().trim();
      if (!text.isEmpty() && !text.startsWith("```")) {
        JsonElement line =
            parse(text.contains("NaN") ? NAN.matcher(text).replaceAll(":null") : text, lines);
        for (String kind : new String[] {"track", "scene"}) {
          if (line instanceof JsonObject object && object.get(kind) instanceof JsonObject members) {
            return Optional.of(new TrajnetRow(lines, members, kind.equals("scene")));
          }
        }
        throw lines.fault("expected an object with a \"track\" or a \"scene\", as in TrajNet++");
      }
    }
    return Optional.empty();
  }

  private static JsonElement parse(String text, Lines lines) {
    try (JsonReader reader = new JsonReader(new StringReader(text))) {
      reader.setStrictness(Strictness.STRICT);
      JsonElement element = JsonParser.parseReader(reader);
      if (reader.peek() == JsonToken.END_DOCUMENT) {
        return element;
      }
      throw new JsonParseException("more follows");
    } catch (JsonParseException | IOException e) {
      throw lines.fault(
          text.contains("NaN") || text.contains("Infinity")
              ? "a value is not a finite number"
              : "the line is not one JSON object");
    }
  }

  public boolean isScene() {
    return scene;
  }

  public boolean isPrediction() {
    return !scene && has("prediction_number");
  }

  public boolean has(String key) {
    return members.has(key) && !members.get(key).isJsonNull();
  }

  public String name(String key) {
    JsonElement value = value(key);
    return value.getAsJsonPrimitive().isNumber()
        ? Long.toString(whole(key))
        : Table.canonical(value.getAsString());
  }

  public long whole(String key) {
    double value = number(key, Table.MOST_FRAME);
    if (value != Math.rint(value)) {
      throw lines.fault("\"" + key + "\" is " + value + ", not a whole number");
    }
    return (long) value;
  }

  public double coordinate(String key) {
    return number(key, Table.MOST_COORDINATE);
  }

  private double number(String key, double limit) {
    JsonElement value = value(key);
    if (!value.getAsJsonPrimitive().isNumber() || !(Math.abs(value.getAsDouble()) <= limit)) {
      throw lines.fault("\"" + key + "\" must be a number within the limit of " + (long) limit);
    }
    return value.getAsDouble();
  }

  private JsonElement value(String key) {
    if (!has(key) || !members.get(key).isJsonPrimitive()) {
      throw lines.fault("\"" + key + "\" has no value, or is not a finite number");
    }
    return members.get(key);
  }

  /** Whether the position is null or NaN, as that of a neighbour who is out of sight is. */
  public boolean lacksPosition() {
    return members.has("x") && members.has("y") && !(has("x") && has("y"));
  }

  /** The member as JSON text. */
  String raw(String key) {
    return String.valueOf(members.get(key));
  }
}
