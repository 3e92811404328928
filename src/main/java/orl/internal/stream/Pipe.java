package orl.internal.stream;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import orl.internal.method.LiveMethod;
import orl.internal.method.live.LiveSettings;
import orl.internal.method.live.Prediction;
import orl.internal.report.ForecastWriter;
import orl.internal.tracks.Row;
import orl.internal.tracks.input.RowStream;

/** Turns rows into forecasts as they arrive, and keeps the state on disk. */
public final class Pipe {
  private final LiveMethod method;
  private final LiveSettings settings;
  private final SiteState state;
  private final StateFiles files;
  private final Consumer<String> notes;
  private final StreamWarnings warnings;
  private final Set<String> away = new LinkedHashSet<>();

  /** Also the lock that keeps a row and a copy of the state apart. */
  private final LiveScenes scenes;

  /** {@code opener} makes a scene that has learned nothing. */
  public Pipe(
      LiveMethod method,
      LiveSettings settings,
      Function<String, LiveScene> opener,
      SiteState state,
      StateFiles files,
      Consumer<String> notes) {
    this.method = method;
    this.settings = settings;
    this.state = state;
    this.files = files;
    this.notes = notes;
    warnings = new StreamWarnings(notes);
    scenes = new LiveScenes(name -> restored(name, opener.apply(name)), this::putAway);
  }

  private LiveScene restored(String name, LiveScene scene) {
    away.remove(name);
    if (!state.restore(name, true, method, scene) && files.source().isPresent()) {
      notes.accept(
          "warning: "
              + files.source().get()
              + " has nothing on scene "
              + name
              + ", which starts afresh");
    }
    return scene;
  }

  /** A scene that has given way to others stays in the saved state, until many more have. */
  private void putAway(String name, LiveScene scene) {
    if (files.save().isPresent()) {
      state.keep(name, method, scene);
      away.add(name);
      if (away.size() > LiveScenes.MOST_SCENES) {
        String oldest = away.iterator().next();
        away.remove(oldest);
        state.forget(oldest);
      }
    }
  }

  private void save(Path file) {
    synchronized (scenes) {
      scenes.forEach((name, scene) -> state.keep(name, method, scene));
    }
    state.write(file);
  }

  /**
   * Runs until the input ends. The state is saved every {@code saveSeconds}, and however it ends.
   */
  @SuppressWarnings("try") // The saver works by being open.
  public void run(RowStream rows, ForecastWriter out, double saveSeconds) {
    Prediction prediction = new Prediction(settings);
    double[] position = new double[rows.conventions().dimension()];
    double scale = rows.conventions().units().scale();
    try (StateSaver saver =
        files
            .save()
            .map(file -> new StateSaver(() -> save(file), saveSeconds, notes))
            .orElse(null)) {
      while (rows.next()) {
        Row row = rows.row();
        Arrays.setAll(position, d -> row.position[d] * scale);
        if (answer(rows, position, prediction)) {
          out.write(
              row.scene, row.track, row.frame, settings.frameStep(), method.name(), prediction);
        }
      }
    }
    scenes.forEach((name, scene) -> scene.scale().describe(name).ifPresent(notes));
    warnings.finish(rows.dropped());
  }

  private boolean answer(RowStream rows, double[] position, Prediction prediction) {
    Row row = rows.row();
    LiveScene.Fate fate;
    boolean answered;
    synchronized (scenes) {
      fate = scenes.observe(row.scene, row.track, row.frame, position);
      answered = fate == LiveScene.Fate.TAKEN && scenes.latest().forecast(prediction);
    }
    if (fate == LiveScene.Fate.LATE) {
      rows.skip(
          "that came late or twice",
          "track "
              + row.track
              + " already has frame "
              + row.frame
              + " or a later one; each track's rows must come in order"
              + (settings.frameStep() > 1
                  ? ", and at least --frame-step (" + settings.frameStep() + ") apart"
                  : ""));
    } else if (fate == LiveScene.Fate.TAKEN && scenes.latest().wentBack()) {
      warnings.clockWentBack(row);
    }
    warnings.count(row, fate, answered);
    return answered;
  }
}
