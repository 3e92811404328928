package orl.internal.run;

import com.google.gson.JsonObject;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import orl.internal.engine.Engine;
import orl.internal.experts.Batch;
import orl.internal.live.StateFiles;
import orl.internal.score.Results;
import orl.internal.score.RunDescription;
import orl.internal.support.Progress;
import orl.internal.support.StageTimer;

/** Works through a run's batches. Each one is on disk once it is scored, so a run can resume. */
public record Runner(
    RunPlan plan,
    Engine engine,
    int threads,
    OutputFolder out,
    StageTimer timer,
    Progress progress) {

  /** The results; empty for a shard that has nothing to score. */
  public Optional<Results> run(
      Optional<Shard> shard,
      StateFiles stateFiles,
      String precision,
      Supplier<JsonObject> machine) {
    out.checkHolds(shard);
    Optional<RunState> state = RunState.open(plan, stateFiles, progress);
    String backend =
        engine.nameFor(plan.inputs().data().dimension(), plan.settings().orl().learning());
    if (!backend.equals(engine.name())) {
      progress.note(
          "the learners are too large for " + engine.name() + ", so " + backend + " runs");
    }
    RunDescription run =
        plan.describe(backend, precision, state.map(RunState::loadedHash).orElse(""));
    String fingerprint = run.fingerprint();
    out.dropAbandoned(fingerprint);
    List<Batch> mine =
        plan.inputs().batches().stream()
            .filter(batch -> shard.map(s -> s.owns(batch.index())).orElse(true))
            .toList();
    Map<CheckpointFile, BatchResult> done =
        new TreeMap<>(Comparator.comparingInt(CheckpointFile::index));
    // A state to save needs every scene's pass, which no checkpoint holds.
    boolean saves = state.filter(RunState::saves).isPresent();
    List<Batch> waiting = saves ? mine : resume(mine, fingerprint, done);

    try (MethodRunner methods = new MethodRunner(plan, engine, threads, timer, state)) {
      BatchScorer scorer = new BatchScorer(plan, run, methods);
      methods.run(
          waiting,
          progress,
          solved -> {
            CheckpointFile file =
                CheckpointFile.in(out.path(), fingerprint, solved.ready().batch().index());
            done.put(file, timer.time("scoring", () -> scorer.keep(solved, file)));
          });
      plan.inputs().data().videos().stream()
          .filter(video -> saves && plan.episodesOf(video).isEmpty())
          .forEach(methods::learnFrom);
    }

    Optional<Results> results =
        new ResultWriter(run, done, out, progress)
            .publish(shard.map(Shard::toString).orElse(""), machine.get(), timer);
    state.ifPresent(RunState::save);
    if (shard.isPresent()) {
      out.shard().write(new ShardFile(shard.get(), fingerprint, run, timer.seconds()).text());
    } else {
      OutputFolder.tidy(done.keySet().stream().map(CheckpointFile::path));
    }
    return results;
  }

  /** Puts the batches that have a sound checkpoint into {@code done}, and returns the others. */
  private List<Batch> resume(
      List<Batch> batches, String fingerprint, Map<CheckpointFile, BatchResult> done) {
    List<Batch> waiting = new ArrayList<>();
    for (Batch batch : batches) {
      CheckpointFile file = CheckpointFile.in(out.path(), fingerprint, batch.index());
      file.read().ifPresentOrElse(result -> done.put(file, result), () -> waiting.add(batch));
      if (!done.containsKey(file) && Files.exists(file.path())) {
        progress.note("warning: " + file.path() + " is damaged, and is computed again");
      }
    }
    if (!done.isEmpty()) {
      progress.note("resuming: " + done.size() + " of " + batches.size() + " batches are done");
    }
    return waiting;
  }
}
