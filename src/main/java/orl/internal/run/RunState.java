package orl.internal.run;

import java.util.Optional;
import orl.internal.io.Hashes;
import orl.internal.live.LiveScene;
import orl.internal.live.SiteState;
import orl.internal.live.StateFiles;
import orl.internal.method.OrlPlus;
import orl.internal.support.Progress;
import orl.internal.tracks.Video;
import orl.internal.tracks.input.Dataset;
import orl.internal.tracks.input.TrackFile;

/** The state that a run loads and saves: the same file as a stream's. */
public final class RunState {
  private final StateFiles files;
  private final SiteState state;
  private final boolean alone;

  private RunState(RunPlan plan, StateFiles files, Progress progress) {
    this.files = files;
    Dataset data = plan.inputs().data();
    alone = data.videos().size() == 1;
    state = files.open(OrlPlus.WHOLE, progress::note);
    if (alone) {
      state.adopt(key(data.videos().get(0)));
    }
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

  void restore(Video video, LiveScene scene) {
    state.restore(key(video), scene);
  }

  void keep(Video video, LiveScene scene) {
    if (saves()) {
      state.keep(key(video), scene);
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
