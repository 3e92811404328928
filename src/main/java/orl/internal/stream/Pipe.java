package orl.internal.stream;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import orl.internal.experts.ExpertFile;
import orl.internal.live.Answer;
import orl.internal.live.Observation;
import orl.internal.method.live.LiveSettings;
import orl.internal.report.ForecastWriter;
import orl.internal.support.BadInputException;
import orl.internal.tracks.Row;
import orl.internal.tracks.input.RowStream;

/**
 * Turns rows into forecasts as they arrive. The rows at hand of one scene go through the pipeline
 * together, and none waits for a row that has not arrived.
 */
public final class Pipe {
  private static final int MOST_HELD = 4096;

  /** Carries a failure out through the reader, which would take it for a bad row. */
  private static final class FailureWhileWaiting extends RuntimeException {
    private static final long serialVersionUID = 1;

    FailureWhileWaiting(BadInputException cause) {
      super(cause);
    }
  }

  private final RowStream rows;
  private final StreamScenes scenes;
  private final LiveSettings settings;
  private final String method;
  private final ForecastWriter out;
  private final StreamWarnings warnings;
  private final List<Row> held = new ArrayList<>();

  public Pipe(
      RowStream rows,
      StreamScenes scenes,
      LiveSettings settings,
      String method,
      ForecastWriter out,
      Optional<ExpertFile> experts,
      Consumer<String> notes) {
    this.rows = rows;
    this.scenes = scenes;
    this.settings = settings;
    this.method = method;
    this.out = out;
    warnings = new StreamWarnings(experts, notes);
  }

  /** Runs until the input ends. */
  public void run() {
    try {
      while (rows.next()) {
        Row row = rows.row();
        if (!held.isEmpty() && (held.size() == MOST_HELD || !row.scene.equals(held.get(0).scene))) {
          answerHeld();
        }
        held.add(row.copy());
      }
    } catch (FailureWhileWaiting e) {
      throw (BadInputException) e.getCause();
    } finally {
      answerHeld();
    }
    scenes.describeScales();
    warnings.finish(rows.dropped());
  }

  /** Answers the rows that have been read. Call it before waiting for more. */
  public void beforeWaiting() {
    try {
      answerHeld();
    } catch (BadInputException e) {
      throw new FailureWhileWaiting(e);
    }
  }

  private void answerHeld() {
    if (held.isEmpty()) {
      return;
    }
    List<Row> batch = List.copyOf(held);
    held.clear();
    List<Observation> frame =
        batch.stream().map(row -> Observation.of(row, rows.conventions())).toList();
    List<Answer> answers = scenes.observe(batch.get(0).scene, frame);
    for (int i = 0; i < batch.size(); i++) {
      report(batch.get(i), answers.get(i));
    }
  }

  private void report(Row row, Answer answer) {
    if (answer.status() == Answer.Status.LATE) {
      boolean timed = rows.conventions().isTimed();
      rows.skip(
          row,
          "that came late or twice",
          "track %s already has %s or a later one; each track's rows must come in order%s"
              .formatted(
                  row.track,
                  timed ? "time " + row.timeText : "frame " + row.frame,
                  settings.frameStep() > 1 && !timed
                      ? ", and at least --frame-step (" + settings.frameStep() + ") apart"
                      : ""));
    }
    warnings.count(row, answer);
    answer
        .prediction()
        .ifPresent(
            made ->
                out.write(
                    row,
                    rows.conventions(),
                    rows.mappings().of(row.scene),
                    settings,
                    method,
                    made));
  }
}
