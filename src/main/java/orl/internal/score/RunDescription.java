package orl.internal.score;

import com.google.gson.JsonObject;
import java.util.List;
import orl.internal.io.ExactJson;
import orl.internal.io.Hashes;
import orl.internal.method.Method;
import orl.internal.tracks.Units;

/**
 * What a run is: all that its results need besides the numbers. Shards store it, so its members are
 * part of their format.
 */
public record RunDescription(
    Software software,
    RunSettings settings,
    List<MethodInfo> methods,
    DataDescription data,
    Models models,
    Plan plan) {
  /** What computed it. */
  public record Software(String version, String backend, String precision) {}

  /**
   * What was known beforehand.
   *
   * @param experts the identity of the offline paths or rolling forecasts
   * @param motionHead the hash of orl-plus's weights; empty if it had none
   * @param state the hash of the state that was loaded; empty if none was
   * @param trainedOn the run's scenes that the model or the motion head has seen
   */
  public record Models(
      JsonObject experts, String motionHead, String state, List<String> trainedOn) {}

  /**
   * How the work is cut.
   *
   * @param reach the last step of the longest episode
   * @param siteSeconds how long the longest scene lasts
   * @param cuts a hash of where all episodes lie
   */
  public record Plan(int batches, int reach, double siteSeconds, String cuts) {}

  public int horizon() {
    return settings.orl().horizon();
  }

  public Units units() {
    return data.units();
  }

  public double stepsPerSecond() {
    return data.stepsPerSecond();
  }

  /** The method that the results are about: the first. */
  public String lead() {
    return methods.get(0).name();
  }

  public boolean has(String method) {
    return methods.stream().anyMatch(info -> info.name().equals(method));
  }

  /** The lead method, and the others without the ablations. */
  public List<MethodInfo> mainMethods() {
    return methods.stream()
        .filter(method -> method.role() != Method.Role.ABLATION || method.name().equals(lead()))
        .toList();
  }

  /** Equal for runs whose batches can stand in for each other, wherever their files lie. */
  public String fingerprint() {
    return Hashes.sha256(decisive().toString()).substring(0, 16);
  }

  /** The names of the members that tell this run from another. */
  public List<String> differences(RunDescription other) {
    JsonObject mine = decisive();
    JsonObject theirs = other.decisive();
    return mine.keySet().stream().filter(name -> !mine.get(name).equals(theirs.get(name))).toList();
  }

  private JsonObject decisive() {
    return ExactJson.GSON
        .toJsonTree(
            new RunDescription(software, settings, methods, data.withoutPaths(), models, plan))
        .getAsJsonObject();
  }
}
