package orl.internal.stream;

import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import orl.internal.live.Answer;
import orl.internal.live.LiveScene;
import orl.internal.live.Observation;
import orl.internal.live.SiteState;
import orl.internal.live.StateFiles;
import orl.internal.live.StateLock;

/** A stream's scenes, with their saved state. It saves at intervals, and when it is closed. */
public final class StreamScenes implements AutoCloseable {
  private static final int MOST_REPLAYED = 20_000;

  /** An answer for each of a request's rows, and the tracks that it lacks. */
  record FrameAnswers(List<Answer> answers, List<LiveScene.Missing> missing) {}

  private final Function<String, LiveScene> opener;
  private final SiteState state;
  private final StateFiles files;
  private final Consumer<String> notes;
  private final Optional<StateSaver> saver;

  /** Scenes that were closed to make room, the oldest first. */
  private final Set<String> closed = new LinkedHashSet<>();

  /** Also the lock that keeps a frame and a copy of the state apart. */
  private final LiveScenes scenes = new LiveScenes(this::open, this::keepClosed);

  private String first;
  private volatile Optional<Instant> lastSave = Optional.empty();

  /** The state as it was loaded, while the stream's only scene uses one that had no name. */
  private SiteState beforeAdoption;

  private final Deque<Observation> sinceAdoption = new ArrayDeque<>();

  /** {@code opener} makes a scene that has learned nothing. */
  public StreamScenes(
      Function<String, LiveScene> opener,
      SiteState state,
      StateFiles files,
      double saveSeconds,
      Consumer<String> notes) {
    this.opener = opener;
    this.state = state;
    this.files = files;
    this.notes = notes;
    saver =
        files
            .save()
            .map(
                file ->
                    new StateSaver(
                        () -> save(file), () -> StateLock.release(file), saveSeconds, notes));
  }

  /** See {@link LiveScene#observe}. */
  public List<Answer> observe(String scene, List<Observation> frame) {
    synchronized (scenes) {
      if (first == null) {
        first = scene;
        SiteState loaded = state.scenes().equals(List.of("")) ? state.copy() : null;
        beforeAdoption = state.adopt(scene) && !scene.isEmpty() ? loaded : null;
      } else if (beforeAdoption != null && !scene.equals(first)) {
        undoAdoption();
      }
      if (beforeAdoption != null) {
        sinceAdoption.addAll(frame);
        while (sinceAdoption.size() > MOST_REPLAYED) {
          sinceAdoption.remove();
        }
      }
      return scenes.observe(scene, frame);
    }
  }

  /** Takes a request's rows, and forecasts the live tracks that it lacks too. */
  FrameAnswers observe(FrameRequest request) {
    synchronized (scenes) {
      List<Observation> rows = request.rows();
      List<Answer> answers = observe(request.scene(), rows);
      Optional<LiveScene> scene = scenes.get(request.scene());
      if (rows.isEmpty()) {
        scene.ifPresent(live -> live.observeEmpty(request.frame()));
      }
      Set<String> seen = new HashSet<>();
      for (int i = 0; i < rows.size(); i++) {
        if (answers.get(i).isTaken()) {
          seen.add(rows.get(i).track());
        }
      }
      return new FrameAnswers(
          answers,
          scene.map(live -> live.missing(request.frame(), request.time(), seen)).orElse(List.of()));
    }
  }

  /**
   * A second scene shows that the first need not be the state's. The first starts afresh, and is
   * given its latest rows again.
   */
  private void undoAdoption() {
    state.revertTo(beforeAdoption);
    beforeAdoption = null;
    scenes.discard(first);
    scenes.observe(first, List.copyOf(sinceAdoption));
    sinceAdoption.clear();
  }

  private LiveScene open(String name) {
    closed.remove(name);
    LiveScene scene = opener.apply(name);
    state.restore(name, scene);
    return scene;
  }

  /** The state keeps as many closed scenes as may be open. */
  private void keepClosed(String name, LiveScene scene) {
    if (files.save().isPresent()) {
      state.keep(name, scene);
      closed.add(name);
      if (closed.size() > LiveScenes.MOST_SCENES) {
        String oldest = closed.iterator().next();
        closed.remove(oldest);
        state.forget(oldest);
      }
    }
  }

  private void save(Path file) {
    synchronized (scenes) {
      scenes.forEach(state::keep);
    }
    state.write(file);
    lastSave = Optional.of(Instant.now());
  }

  /** When this process last saved the state. */
  Optional<Instant> lastSave() {
    return lastSave;
  }

  void forEach(BiConsumer<String, LiveScene> action) {
    synchronized (scenes) {
      scenes.forEach(action);
    }
  }

  void describeScales() {
    forEach((name, scene) -> scene.scale().describe(name).ifPresent(notes));
  }

  @Override
  public void close() {
    saver.ifPresent(StateSaver::close);
  }
}
