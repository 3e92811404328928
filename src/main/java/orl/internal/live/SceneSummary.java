package orl.internal.live;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import orl.internal.method.live.LiveSettings;
import orl.internal.method.live.RecentErrors;
import orl.internal.method.live.State;
import orl.internal.motion.HeadWeights;
import orl.internal.support.BadInputException;
import orl.internal.support.Decimals;
import orl.internal.tracks.ground.Degrees;
import orl.internal.tracks.ground.GroundMapping;

/**
 * What a state says of one method in one scene, apart from what it has learned.
 *
 * @param settings those under which it was saved, by name
 * @param rows how many it has taken since version 2 of the format
 */
public record SceneSummary(
    String scene,
    String method,
    Map<String, String> settings,
    long rows,
    long liveTracks,
    RecentErrors recent) {
  static final String HORIZON = "horizon in steps";
  static final String RATE = "samples a second";
  static final String FRAME_STEP = "frame step";
  static final String SCALE = "pixels in a unit";
  static final String GAP = "longest gap in steps";
  static final String COVERAGE = "coverage";
  static final String WHOLE_PATH = "whole path";
  static final String WEIGHTS = "pretrained weights";
  static final String PATHS = "offline paths";
  static final String GROUND = "mapping to the ground";
  static final String FUTURES = "futures";

  /** What a change of each setting does to a loaded state. A change of any other is refused. */
  private static final Map<String, String> EFFECTS =
      Map.of(
          HORIZON,
          "the corrections, weights and radius start afresh at any horizon that the state"
              + " lacks; the site's routes and live tracks are kept",
          WHOLE_PATH,
          "what was learned at the horizon is kept, and the steps before it start afresh; futures"
              + " and --cover path need those steps too",
          FRAME_STEP,
          "frame numbers are converted, and all is kept",
          GAP,
          "all is kept",
          FUTURES,
          "what futures have learned is kept if both have some, and otherwise starts afresh; all"
              + " else is kept",
          COVERAGE,
          "the radius is set anew from the errors so far, and all else is kept",
          WEIGHTS,
          "what was learned about the motion head starts afresh, and all else is kept",
          GROUND,
          "all is kept, but the site's routes and live tracks may no longer line up",
          PATHS,
          "live tracks start their offline paths afresh, and all else is kept");

  static Map<String, String> settingsOf(LiveScene scene) {
    LiveSettings live = scene.settings;
    Map<String, String> settings = new LinkedHashMap<>();
    settings.put(HORIZON, Integer.toString(live.horizon()));
    settings.put(RATE, Decimals.brief(live.stepsPerSecond()));
    settings.put(FRAME_STEP, Long.toString(live.frameStep()));
    settings.put(SCALE, Decimals.brief(scene.rules.pixelsPerUnit()));
    settings.put(GAP, Integer.toString(scene.rules.maxGap()));
    settings.put(COVERAGE, Decimals.brief(live.coverage()));
    settings.put(WHOLE_PATH, live.horizons() > 1 ? "on" : "off");
    settings.put(WEIGHTS, scene.inputs.head().map(HeadWeights::shortHash).orElse("none"));
    settings.put(FUTURES, Integer.toString(live.outputs().futures()));
    settings.put(PATHS, scene.inputs.paths().isPresent() ? "given" : "none");
    settings.put(
        GROUND, scene.ground().equals(GroundMapping.NONE) ? "none" : scene.ground().toString());
    return settings;
  }

  static void write(Map<String, String> settings, State state) {
    settings.forEach(
        (name, value) ->
            state.group(
                "setting",
                group -> {
                  group.text("name", name);
                  group.text("value", value);
                }));
  }

  static SceneSummary read(String scene, String method, State state) {
    Map<String, String> settings = new LinkedHashMap<>();
    state.group("setting", group -> settings.put(group.text("name", ""), group.text("value", "")));
    RecentErrors recent = new RecentErrors();
    recent.transfer(state, Integer.parseInt(settings.get(HORIZON)));
    return new SceneSummary(
        scene, method, settings, state.whole("rows", 0), state.whole("live tracks", 0), recent);
  }

  long frameStep() {
    return Long.parseLong(settings.get(FRAME_STEP));
  }

  /** Frame numbers a second. */
  public double fps() {
    return Double.parseDouble(settings.get(RATE)) * (double) frameStep();
  }

  /** Where its metres start, if its input was in degrees. */
  public Optional<Degrees> origin() {
    return Degrees.parse(settings.getOrDefault(GROUND, ""));
  }

  public double pixelsPerUnit() {
    return Double.parseDouble(settings.get(SCALE));
  }

  /** A note for each setting of {@code live} that differs. Another rate or unit is refused. */
  List<String> changesTo(LiveScene live, Path file) {
    List<String> notes = new ArrayList<>();
    settingsOf(live)
        .forEach(
            (name, value) -> {
              String before =
                  settings.getOrDefault(
                      name, name.equals(FUTURES) ? "0" : name.equals(GROUND) ? "none" : value);
              String change = name + " " + before + ", and now " + value;
              if (!before.equals(value) && !EFFECTS.containsKey(name)) {
                throw new BadInputException(
                    file
                        + " was saved with other settings: "
                        + change
                        + "; use the same ones, or start without it");
              } else if (!before.equals(value)) {
                notes.add(file + " was saved with " + change + ": " + EFFECTS.get(name));
              }
            });
    return notes;
  }
}
