package orl.internal.score;

import com.google.gson.JsonObject;
import java.util.List;
import java.util.Map;
import orl.internal.io.ExactJson;
import orl.internal.io.Hashes;
import orl.internal.method.Method;
import orl.internal.tracks.Units;

/**
 * What a run is: all that its results need besides the numbers. Shards store it, so its members are
 * part of their format.
 *
 * @param trainedOn the run's scenes that the model or the motion head has seen
 * @param experts the identity of the offline paths
 * @param motionHead the hash of orl-plus's weights
 * @param dropped how many rows were left out, by reason
 * @param batches how many the whole run has
 */
public record RunDescription(
    String version,
    RunSettings settings,
    String backend,
    String precision,
    double stepsPerSecond,
    Units units,
    int dimension,
    boolean simulated,
    List<Input> inputs,
    List<String> scenes,
    List<String> trainedOn,
    JsonObject experts,
    String motionHead,
    Map<String, Long> dropped,
    int walks,
    int reach,
    int batches) {

  /** A file of tracks, and how it was read. */
  public record Input(String path, String sha256, String format, long frameStep, double fps) {}

  public List<Method> methods() {
    return Method.of(settings.ablation());
  }

  public int horizon() {
    return settings.orl().horizon();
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
    JsonObject members = ExactJson.GSON.toJsonTree(this).getAsJsonObject();
    List<String> contents =
        inputs.stream().map(in -> in.sha256() + in.format() + in.frameStep()).sorted().toList();
    members.add("inputs", ExactJson.GSON.toJsonTree(contents));
    return members;
  }
}
