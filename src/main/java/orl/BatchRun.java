package orl;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import orl.internal.backend.Backends;
import orl.internal.engine.Engine;
import orl.internal.experts.ExpertFile;
import orl.internal.io.Spool;
import orl.internal.live.StateFiles;
import orl.internal.method.Method;
import orl.internal.method.MethodCatalog;
import orl.internal.method.OrlPlus;
import orl.internal.method.paper.OrlSettings;
import orl.internal.run.CollectedPaths;
import orl.internal.run.ExpertChoice;
import orl.internal.run.MethodRunner;
import orl.internal.run.RunInputs;
import orl.internal.run.RunPlan;
import orl.internal.run.RunState;
import orl.internal.score.Comparison;
import orl.internal.score.EpisodeScore;
import orl.internal.score.MethodInfo;
import orl.internal.score.RunSettings;
import orl.internal.support.Progress;
import orl.internal.support.StageTimer;
import orl.internal.support.UserFolders;
import orl.internal.tracks.input.Dataset;

/**
 * Runs methods on recorded tracks in memory, through the same plan and runner as {@code orl run}.
 */
final class BatchRun {
  private BatchRun() {}

  /** No {@code methods} means all that can run. */
  static Scores run(Settings settings, Dataset data, List<String> methods) {
    List<Method> named = MethodCatalog.named(methods);
    OrlSettings orl = settings.orl(data.stepsPerSecond());
    RunSettings chosen =
        new RunSettings(
                orl,
                "given",
                settings.coverage,
                false,
                RunSettings.Kept.NONE,
                settings.seed,
                List.of())
            .with(settings.outputs());
    List<String> notes = Collections.synchronizedList(new ArrayList<>());
    Progress progress = notes::add;
    boolean needsHead = named.isEmpty() || named.stream().anyMatch(OrlPlus.class::isInstance);
    try (Spool spool = new Spool();
        RunInputs inputs =
            RunInputs.of(
                data,
                choice(settings, data, needsHead, spool),
                OptionalInt.of(orl.horizon()),
                false,
                progress)) {
      inputs.checkScorable(orl.horizon());
      inputs.checkFits();
      RunPlan plan = new RunPlan(inputs, chosen, false, named, progress);
      try (Engine engine =
              Backends.open(
                  settings.backend,
                  false,
                  Backends.ANY_CARD,
                  settings.threads,
                  plan.inputs().expertSteps(),
                  Optional.of(UserFolders.cache()),
                  progress::note);
          MethodRunner runner =
              new MethodRunner(
                  plan,
                  engine,
                  settings.threads,
                  new StageTimer(),
                  RunState.open(
                      plan, new StateFiles(settings.state, Optional.empty()), progress))) {
        List<Scores.Piece> pieces = new ArrayList<>();
        runner.run(
            inputs.batches(),
            progress,
            solved ->
                IntStream.range(0, solved.items().size())
                    .forEach(
                        i ->
                            pieces.add(
                                new Scores.Piece(
                                    solved.ready().batch().video().name(),
                                    solved.items().get(i).episode(),
                                    solved.forecasts().get(i),
                                    runner.futures(solved, i)))));
        Comparison comparison =
            Comparison.of(
                pieces.stream()
                    .map(
                        piece ->
                            EpisodeScore.of(piece.scene(), piece.episode(), piece.forecasts(), 0))
                    .toList(),
                plan.methods().stream().map(method -> MethodInfo.of(method, orl)).toList(),
                data.units(),
                settings.seed);
        inputs.notes().stream().filter(note -> !notes.contains(note)).forEach(notes::add);
        return new Scores(comparison, pieces, data.units(), notes);
      }
    }
  }

  private static ExpertChoice choice(
      Settings settings, Dataset data, boolean needsHead, Spool spool) {
    double rate = data.stepsPerSecond();
    double scale = data.units().scale();
    Optional<ExpertFile> user =
        settings
            .expertsFile
            .map(file -> ExpertFile.read(file, Optional.empty(), scale, spool))
            .or(
                () ->
                    settings
                        .program(rate, scale)
                        .map(
                            paths ->
                                CollectedPaths.of(
                                    paths, data, settings.orl(rate).horizon(), spool)))
            .map(file -> file.matchedTo(data));
    return new ExpertChoice(
        user,
        settings
            .model()
            .map(
                model ->
                    new ExpertChoice.Model(
                        model.bundle(), settings.seed, 0, settings.threads, Optional.empty())),
        needsHead ? settings.head() : Optional.empty(),
        scene -> false,
        settings.past);
  }
}
