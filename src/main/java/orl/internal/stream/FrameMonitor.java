package orl.internal.stream;

import com.google.gson.JsonObject;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import orl.internal.live.Observation;
import orl.internal.method.live.LiveSettings;
import orl.internal.method.live.RecentErrors;
import orl.internal.support.Decimals;
import orl.internal.tracks.Conventions;
import orl.internal.tracks.Units;

/** Counts what {@code stream --frames} has done, for its status, its warnings and its last line. */
final class FrameMonitor {
  /** So many requests in a row, all several steps apart, suggest a wrong rate. */
  private static final int SPARSE_REQUESTS = 10;

  /** A given path that starts this far from its track suggests other coordinates. */
  private static final double FAR_METRES = 20;

  /** {@link RecentErrors} are means over about this many examples. */
  private static final double RECENT = 1000;

  /** What is known of a scene's latest request. */
  private static final class Latest {
    long frame;
    int tracks;
    int sparse;
  }

  private final StreamScenes scenes;
  private final LiveSettings settings;
  private final Conventions conventions;
  private final Consumer<String> notes;
  private final Map<String, Latest> latest = new LinkedHashMap<>(16, 0.75f, true);
  private long frames;
  private long rows;
  private long walks;
  private long skipped;
  private long unwanted;
  private long badRequests;
  private boolean toldOfRate;
  private boolean toldOfGiven;

  FrameMonitor(
      StreamScenes scenes, LiveSettings settings, Conventions conventions, Consumer<String> notes) {
    this.scenes = scenes;
    this.settings = settings;
    this.conventions = conventions;
    this.notes = notes;
  }

  void countBadRequest(long number, String message) {
    warnRarely(++badRequests, number, message);
  }

  void countProblem(long number, String message) {
    warnRarely(++skipped, number, message);
  }

  private void warnRarely(long count, long number, String message) {
    if (StreamWarnings.isPowerOfTen(count)) {
      String soFar = count == 1 ? "" : Decimals.format(" (%,d so far)", count);
      notes.accept("warning: request " + number + ": " + message + soFar);
    }
  }

  void count(FrameRequest request, FrameReply reply) {
    frames++;
    unwanted += request.unwanted();
    for (FrameReply.Track track : reply.tracks()) {
      rows += track.status() == FrameReply.Status.MISSING ? 0 : 1;
      walks += track.status() == FrameReply.Status.NEW ? 1 : 0;
    }
    Latest scene = latest.computeIfAbsent(request.scene(), name -> new Latest());
    if (latest.size() > LiveScenes.MOST_SCENES) {
      latest.remove(latest.keySet().iterator().next());
    }
    long apart = request.frame() - scene.frame;
    scene.sparse = apart >= 2 * settings.frameStep() ? scene.sparse + 1 : 0;
    scene.frame = request.frame();
    scene.tracks = reply.tracks().size();
    if (scene.sparse == SPARSE_REQUESTS && !toldOfRate) {
      toldOfRate = true;
      notes.accept(
          request.time().isPresent()
              ? Decimals.format(
                  "warning: requests come %s s apart, but a step is %s s; times must be seconds,"
                      + " and --fps their usual rate",
                  Decimals.brief((double) apart / conventions.fps()),
                  Decimals.brief(1 / settings.stepsPerSecond()))
              : Decimals.format(
                  "warning: requests come %d frames apart, but a step is %d; if that is their usual"
                      + " spacing, give it with --frame-step",
                  apart, settings.frameStep()));
    }
    request.rows().stream().findFirst().ifPresent(this::checkGiven);
  }

  private void checkGiven(Observation row) {
    double[] start = row.given().mean(1, row.position());
    double pixels = Math.hypot(start[0] - row.position()[0], start[1] - row.position()[1]);
    if (!toldOfGiven && pixels > FAR_METRES * Units.USUAL_PIXELS_PER_METRE) {
      toldOfGiven = true;
      notes.accept(
          Decimals.format(
              "warning: the given paths of track %s start %s %s from it; they must be positions, in"
                  + " the coordinates of the reply's x and y",
              row.track(),
              Decimals.error(conventions.units().length(pixels)),
              conventions.units().name()));
    }
  }

  JsonObject status() {
    JsonObject byScene = new JsonObject();
    List<RecentErrors> all = new ArrayList<>();
    int[] tracks = {0};
    scenes.forEach(
        (name, scene) -> {
          int now = latest.getOrDefault(name, new Latest()).tracks;
          List<RecentErrors> recent = scene.recent().stream().toList();
          JsonObject own = new JsonObject();
          own.addProperty("tracks", now);
          addErrors(own, recent);
          byScene.add(name, own);
          all.addAll(recent);
          tracks[0] += now;
        });
    JsonObject status = new JsonObject();
    status.addProperty("tracks", tracks[0]);
    status.addProperty("tracks_served", walks);
    status.addProperty("frames", frames);
    status.addProperty("rows", rows);
    status.addProperty("rows_skipped", skipped);
    status.addProperty("rows_filtered", unwanted);
    status.addProperty("bad_requests", badRequests);
    addErrors(status, all);
    status.addProperty(
        "last_save",
        scenes.lastSave().map(at -> at.truncatedTo(ChronoUnit.MILLIS).toString()).orElse(null));
    status.addProperty("unit", conventions.units().name());
    status.addProperty("horizon", settings.horizon());
    status.addProperty("frame_step", settings.frameStep());
    status.add("scenes", byScene);
    return status;
  }

  private void addErrors(JsonObject to, List<RecentErrors> recent) {
    Units units = conventions.units();
    to.addProperty("error", mean(recent, each -> units.length(each.error())));
    to.addProperty("kalman_error", mean(recent, each -> units.length(each.kalmanError())));
    to.addProperty("coverage", mean(recent, RecentErrors::coverage));
  }

  /** Null until a forecast has come due. */
  private static Double mean(List<RecentErrors> recent, ToDoubleFunction<RecentErrors> figure) {
    double sum = 0;
    double weight = 0;
    for (RecentErrors each : recent) {
      sum += Math.min(each.examples(), RECENT) * figure.applyAsDouble(each);
      weight += Math.min(each.examples(), RECENT);
    }
    return Double.isFinite(sum / weight) ? Double.valueOf(Decimals.six(sum / weight)) : null;
  }

  void finish() {
    notes.accept(
        Decimals.format(
            "answered %s with %s; skipped %s and %s; left out %,d for their class, confidence or"
                + " lack of an id",
            Decimals.count(frames, "frame"),
            Decimals.count(rows, "row"),
            Decimals.count(skipped, "row"),
            Decimals.count(badRequests, "bad request"),
            unwanted));
  }
}
