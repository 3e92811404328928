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
import orl.internal.tracks.Dataset;
import orl.internal.tracks.Walk;

/** Writes TrajNet++ ndjson: a scene per episode, every observed position, then the predictions. */
final class TrajnetWriter {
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
            Decimals.format(
                "{\"scene\": {\"%s\": %d, \"id\": %d, \"p\": %s, \"s\": %d, \"e\": %d, \"fps\":"
                    + " %s}}\n",
                OwnFile.VERSION_MARK,
                VERSION,
                scene++,
                id(episode.track()),
                start,
                episode.frame(source.reach(episode)),
                data.stepsPerSecond()));
      }
    }
    for (Walk walk : data.videos().get(0).walks()) {
      double[][] positions = walk.positions(0, walk.length());
      String id = id(walk.track());
      for (int t = 0; t < walk.length(); t++) {
        out.write(row(data, walk.frame(t), id, positions[0][t], positions[1][t], ""));
      }
    }
    scene = 0;
    while (advised.hasNext()) {
      for (PathPrefetcher.Item item : advised.next().items()) {
        double[][] advice = item.paths().expand(item.paths().reach() + 1);
        String id = id(item.episode().track());
        for (int i = 0; i < source.count(); i++) {
          String more = ", \"prediction_number\": " + i + ", \"scene_id\": " + scene;
          for (int t = 0, at = i; t <= item.paths().reach(); t++, at += source.count()) {
            out.write(row(data, item.episode().frame(t), id, advice[0][at], advice[1][at], more));
          }
        }
        scene++;
      }
    }
    out.flush();
  }

  private static String row(Dataset data, long frame, String id, double x, double y, String more) {
    return "{\"track\": {\"f\": "
        + frame
        + ", \"p\": "
        + id
        + ", \"x\": "
        + Decimals.six(data.units().length(x))
        + ", \"y\": "
        + Decimals.six(data.units().length(y))
        + more
        + "}}\n";
  }

  private static String id(String track) {
    return track.matches("0|-?[1-9][0-9]{0,14}") ? track : new JsonPrimitive(track).toString();
  }
}
