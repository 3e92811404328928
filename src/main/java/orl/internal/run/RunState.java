package orl.internal.run;

import java.util.Optional;
import orl.internal.io.Hashes;
import orl.internal.method.Method;
import orl.internal.method.OrlPlus;
import orl.internal.stream.LiveScene;
import orl.internal.stream.SiteState;
import orl.internal.stream.StateFiles;
import orl.internal.support.Progress;
import orl.internal.tracks.Video;
import orl.internal.tracks.input.Dataset;
import orl.internal.tracks.input.TrackFile;

/** The state that a run loads and saves: the same file as a stream's. */
public final class RunState {
  private final StateFiles files;
  private final SiteState state;
  private final boolean alone;
  private final Progress progress;

  private RunState(RunPlan plan, StateFiles files, Progress progress) {
    this.files = files;
    this.progress = progress;
    Dataset data = plan.inputs().data();
    Video first = data.videos().get(0);
    ExpertChoice choice = plan.inputs().choice();
    alone = data.videos().size() == 1;
    state =
        files.open(
            SiteState.empty(
                plan.liveSettings(first),
                first.conventions().maxGap(),
                data.units().scale(),
                choice.head(),
                choice.user().paths().isPresent()),
            OrlPlus.WHOLE,
            progress::note);
    if (state.learnsAgain(
        data.files().stream().map(TrackFile::sha256).filter(hash -> !hash.isEmpty()).toList())) {
      plan.inputs()
          .notes()
          .add(
              "HINDSIGHT: the loaded state has learned from this very data, so orl-plus and kalman"
                  + " know its future.");
    }
  }

  /** Empty if no file is named. */
  public static Optional<RunState> open(RunPlan plan, StateFiles files, Progress progress) {
    return files.isUsed() ? Optional.of(new RunState(plan, files, progress)) : Optional.empty();
  }

  /** One file's only scene goes without a name, so that the next day's file can go on from it. */
  private String key(Video video) {
    return alone && !video.named() ? "" : video.name();
  }

  void restore(Video video, Method method, LiveScene scene) {
    if (!state.restore(key(video), alone, method, scene)
        && files.source().isPresent()
        && method.name().equals(OrlPlus.NAME)) {
      progress.note(
          "warning: "
              + files.source().get()
              + " has nothing on scene "
              + video.name()
              + ", which starts afresh");
    }
  }

  void keep(Video video, Method method, LiveScene scene) {
    if (saves()) {
      state.keep(key(video), method, scene);
    }
  }

  boolean saves() {
    return files.save().isPresent();
  }

  void save() {
    files.save().ifPresent(state::write);
  }

  /** The hash of what was loaded; empty if nothing was. */
  public String loadedHash() {
    return files.source().map(Hashes::sha256).orElse("");
  }
}
