package orl.internal.model;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import orl.internal.support.BadInputException;

/** Checked access to an object in {@code bundle.json}. Every failure names the field. */
final class Manifest {
  private final Path file;
  private final JsonObject json;

  private Manifest(Path file, JsonObject json) {
    this.file = file;
    this.json = json;
  }

  static Manifest parse(Path file, String text) {
    try {
      if (JsonParser.parseString(text) instanceof JsonObject json) {
        return new Manifest(file, json);
      }
      throw new BadInputException(file + " is damaged: it is not a JSON object");
    } catch (JsonParseException e) {
      throw new BadInputException(file + " is damaged: it is not valid JSON", e);
    }
  }

  boolean has(String key) {
    return json.has(key);
  }

  Manifest object(String key) {
    if (json.get(key) instanceof JsonObject inner) {
      return new Manifest(file, inner);
    }
    throw wrong(key, "an object");
  }

  String text(String key) {
    if (json.get(key) instanceof JsonPrimitive value && value.isString()) {
      return value.getAsString();
    }
    throw wrong(key, "a string");
  }

  List<String> texts(String key) {
    if (!json.has(key) || !json.get(key).isJsonArray()) {
      throw wrong(key, "a list of strings");
    }
    List<String> texts = new ArrayList<>();
    for (JsonElement element : json.getAsJsonArray(key)) {
      if (!(element instanceof JsonPrimitive value && value.isString())) {
        throw wrong(key, "a list of strings");
      }
      texts.add(value.getAsString());
    }
    return texts;
  }

  double positive(String key) {
    double value = number(key);
    if (value > 0 && Double.isFinite(value)) {
      return value;
    }
    throw wrong(key, "a positive number");
  }

  int count(String key, int most) {
    double value = number(key);
    if (value >= 1 && value <= most && value == Math.rint(value)) {
      return (int) value;
    }
    throw wrong(key, "a whole number from 1 to " + most);
  }

  private double number(String key) {
    return json.get(key) instanceof JsonPrimitive value && value.isNumber()
        ? value.getAsDouble()
        : Double.NaN;
  }

  private BadInputException wrong(String key, String expected) {
    return new BadInputException(file + " is damaged: \"" + key + "\" must be " + expected);
  }
}
