package orl.internal.experts;

import com.google.gson.JsonPrimitive;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.Iterator;
import java.util.List;
import orl.internal.io.OwnFile;
import orl.internal.support.Decimals;
import orl.internal.tracks.TrajnetScene;
import orl.internal.tracks.Units;
import orl.internal.tracks.Walk;
import orl.internal.tracks.input.Dataset;

/** Writes TrajNet++ ndjson: a scene per episode, every observed position, then the predictions. */
public final class TrajnetWriter {
  private static final int VERSION = 1;

  private TrajnetWriter() {}

  static void write(
      OutputStream stream,
      Dataset data,
      ExpertSource source,
      List<Batch> batches,
      Iterator<PathPrefetcher.Ready> advised)
      throws IOException {
    Writer out = new BufferedWriter(new OutputStreamWriter(stream, StandardCharsets.UTF_8));
    int scene = 0;
    for (Batch batch : batches) {
      for (Episode episode : batch.episodes()) {
        // A scene starts with its walk, or where the episode before it did.
        long start = episode.frame(-Math.min(episode.start(), source.reach()));
        out.write(
            scene(
                new TrajnetScene(
                    scene++, episode.track(), start, episode.frame(source.reach(episode)), "null"),
                data.stepsPerSecond()));
      }
    }
    for (Walk walk : data.videos().get(0).walks()) {
      double[][] positions = walk.positions(0, walk.length());
      for (int t = 0; t < walk.length(); t = walk.filled().nextClearBit(t + 1)) {
        out.write(
            row(
                data.units(),
                walk.frame(t),
                walk.track(),
                new double[] {positions[0][t], positions[1][t]},
                ""));
      }
    }
    scene = 0;
    while (advised.hasNext()) {
      for (PathPrefetcher.Item item : advised.next().items()) {
        double[][] advice = item.paths().expand(item.paths().reach() + 1);

        for (int i = 0; i < source.count(); i++) {

          for (int t = 0, at = i; t <= item.paths().reach(); t++, at += source.count()) {
            out.write(
                prediction(
                    data.units(),
                    item.episode().frame(t),
                    item.episode().track(),
                    new double[] {advice[0][at], advice[1][at]},
                    i,
                    scene));
          }
        }
        scene++;
      }
    }
    out.flush();
  }

  /** A scene's line. */
  public static String scene(TrajnetScene scene, double stepsPerSecond) {
    return Decimals.format(
        "{\"scene\": {\"%s\": %d, \"id\": %d, \"p\": %s, \"s\": %d, \"e\": %d, \"fps\": %s,"
            + " \"tag\": %s}}\n",
        OwnFile.VERSION_MARK,
        VERSION,
        scene.id(),
        id(scene.track()),
        scene.firstFrame(),
        scene.lastFrame(),
        stepsPerSecond,
        scene.tag());
  }

  /** A predicted position's line, from pixels. */
  public static String prediction(
      Units units, long frame, String track, double[] position, int number, long scene) {
    return row(
        units,
        frame,
        track,
        position,
        ", \"prediction_number\": " + number + ", \"scene_id\": " + scene);
  }

  private static String row(Units units, long frame, String track, double[] position, String more) {
    return "{\"track\": {\"f\": "
        + frame
        + ", \"p\": "
        + id(track)
        + ", \"x\": "
        + Decimals.six(units.length(position[0]))
        + ", \"y\": "
        + Decimals.six(units.length(position[1]))
        + more
        + "}}\n";
  }

  private static String id(String track) {
    return track.matches("0|-?[1-9][0-9]{0,14}") ? track : new JsonPrimitive(track).toString();
  }
}
