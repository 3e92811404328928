package orl.internal.evaluate;

import com.google.gson.JsonObject;
import orl.internal.support.Decimals;
import orl.internal.tracks.Units;

/** What {@code orl evaluate} prints. */
public interface Evaluation {
  void addTo(JsonObject document);

  String text();

  /**
   * Adds the members that every evaluation has; {@code best} picks the best path over the first.
   */
  static JsonObject addScores(JsonObject json, WindowScores scores, boolean best, Units units) {
    json.addProperty("ade", units.length(scores.ade(best)));
    json.addProperty("fde", units.length(scores.fde(best)));
    json.addProperty("unit", units.name());
    json.addProperty("windows", scores.windows());
    return json;
  }

  /** Such as "12 windows: ADE 0.45 m, FDE 0.97 m". */
  static String describe(WindowScores scores, boolean best, Units units) {
    return Decimals.format(
        "%s: ADE %s %s, FDE %s %s",
        Decimals.count(scores.windows(), "window"),
        Decimals.error(units.length(scores.ade(best))),
        units.name(),
        Decimals.error(units.length(scores.fde(best))),
        units.name());
  }
}
