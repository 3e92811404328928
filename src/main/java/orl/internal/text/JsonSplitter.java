package orl.internal.text;

import com.google.gson.JsonElement;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.Strictness;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import java.io.IOException;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Makes JSON Lines a table, whose columns are the keys of the first object. */
final class JsonSplitter implements Splitter {
  static final String BROKEN =
      "the line is not one JSON object, as each line of JSON Lines must be";

  /**
   * Lists whose key says what their numbers are. A "bbox" may hold corners or a size, so is not
   * one.
   */
  private static final Map<String, String> LISTS =
      Map.of(
          "position",
          "x y z",
          "pos",
          "x y z",
          "xy",
          "x y",
          "xyxy",
          "x1 y1 x2 y2",
          "tlbr",
          "x1 y1 x2 y2",
          "tlwh",
          "left top width height",
          "ltwh",
          "left top width height");

  private final Lines lines;
  private final List<String> keys;

  /** Decoding can turn a byte into three. */
  private final byte[] bytes = new byte[3 * Lines.MOST_BYTES];

  JsonSplitter(Lines lines, List<String> keys) {
    this.lines = lines;
    this.keys = keys;
  }

  @Override
  public boolean next(Cells cells) {
    if (!lines.next()) {
      return false;
    }
    cells.bytes = bytes;
    cells.count = 0;
    cells.line = lines.number();
    String line = lines.text();
    if (line.isBlank() || line.startsWith("```") || line.equals("]")) {
      return true;
    }
    Map<String, String> members = members(line).orElseThrow(() -> lines.fault(BROKEN));
    // A model has no forecast for a track's first position, so its key may come later.
    if (lines.isLive() && members.size() > keys.size()) {
      members.keySet().stream().filter(Column::isForecast).limit(1).forEach(lines::checkNoForecast);
    }
    int filled = 0;
    for (String key : keys) {
      byte[] value = members.getOrDefault(key, "").getBytes(StandardCharsets.UTF_8);
      System.arraycopy(value, 0, bytes, filled, value.length);
      cells.addTrimmed(filled, filled + value.length);
      filled += value.length;
    }
    if (cells.used() == 0) {
      throw lines.fault("the object has none of the keys of the first one");
    }
    return true;
  }

  /**
   * The values of an object and of the objects directly in it, as text; nothing if it is broken.
   */
  static Optional<Map<String, String>> members(String line) {
    try (JsonReader reader = new JsonReader(new StringReader(withoutLastCommas(line)))) {
      // Python writes NaN, which strict JSON lacks.
      reader.setStrictness(Strictness.LENIENT);
      Map<String, String> members = new LinkedHashMap<>();
      readObject(reader, members, true);
      return reader.peek() == JsonToken.END_DOCUMENT ? Optional.of(members) : Optional.empty();
    } catch (IOException | IllegalStateException | JsonParseException broken) {
      return Optional.empty();
    }
  }

  /** Objects that were printed one by one often have a comma after them or their last value. */
  private static String withoutLastCommas(String line) {
    String text = line.stripTrailing();
    text = text.endsWith(",") ? text.substring(0, text.length() - 1) : text;
    return text.endsWith(",}") ? text.substring(0, text.length() - 2) + "}" : text;
  }

  private static void readObject(JsonReader reader, Map<String, String> members, boolean outer)
      throws IOException {
    reader.beginObject();
    while (reader.hasNext()) {
      String key = reader.nextName();
      JsonToken token = reader.peek();
      if (token == JsonToken.BEGIN_OBJECT && outer && !Column.isForecast(key)) {
        readObject(reader, members, false);
        continue;
      }
      if (token == JsonToken.BEGIN_ARRAY && LISTS.containsKey(key)) {
        readList(reader, LISTS.get(key), members);
        continue;
      }
      String value = "";
      if (token == JsonToken.STRING || token == JsonToken.NUMBER) {
        value = reader.nextString();
      } else {
        reader.skipValue();
      }
      if (outer || !members.containsKey(key)) {
        members.put(key, value);
      }
    }
    reader.endObject();
  }

  private static void readList(JsonReader reader, String keys, Map<String, String> members)
      throws IOException {
    Iterator<String> key = List.of(keys.split(" ", -1)).iterator();
    for (JsonElement value : JsonParser.parseReader(reader).getAsJsonArray()) {
      if (key.hasNext()) {
        members.putIfAbsent(key.next(), value.isJsonPrimitive() ? value.getAsString() : "");
      }
    }
  }
}
