package orl.internal.io;

import com.google.gson.Gson;
import com.google.gson.JsonDeserializer;
import com.google.gson.JsonElement;
import com.google.gson.JsonPrimitive;
import com.google.gson.JsonSerializer;
import java.nio.ByteBuffer;
import java.util.Base64;

/** JSON for checkpoints and shards, in which every number comes back bit for bit. */
public final class ExactJson {
  public static final Gson GSON =
      Json.builder()
          .registerTypeAdapter(
              Double.class, (JsonSerializer<Double>) (value, type, context) -> Json.number(value))
          .registerTypeAdapter(
              double.class, (JsonSerializer<Double>) (value, type, context) -> Json.number(value))
          .registerTypeAdapter(
              double.class, (JsonDeserializer<Double>) (json, type, context) -> number(json))
          .registerTypeAdapter(
              double[].class, (JsonSerializer<double[]>) (values, type, context) -> pack(values))
          .registerTypeAdapter(
              double[].class, (JsonDeserializer<double[]>) (json, type, context) -> unpack(json))
          .create();

  private ExactJson() {}

  private static double number(JsonElement json) {
    return json.getAsString().equals("inf") ? Double.POSITIVE_INFINITY : json.getAsDouble();
  }

  private static JsonElement pack(double[] values) {
    ByteBuffer bytes = ByteBuffer.allocate(values.length * Double.BYTES);
    bytes.asDoubleBuffer().put(values);
    return new JsonPrimitive(Base64.getEncoder().encodeToString(bytes.array()));
  }

  private static double[] unpack(JsonElement json) {
    byte[] bytes = Base64.getDecoder().decode(json.getAsString());
    double[] values = new double[bytes.length / Double.BYTES];
    ByteBuffer.wrap(bytes).asDoubleBuffer().get(values);
    return values;
  }
}
