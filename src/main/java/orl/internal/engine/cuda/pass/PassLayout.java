package orl.internal.engine.cuda.pass;

import java.util.Optional;
import orl.internal.engine.Task;
import orl.internal.engine.cuda.driver.Precision;

/**
 * Where the data of a pass lies, in bytes. The upload holds the table of episodes and then, unless
 * they are resident, their truth and knots. The download holds the experts' losses, then for each
 * weighting the error sums and any forecasts.
 */
public record PassLayout(
    EpisodeTotals totals,
    int dimension,
    Task task,
    Precision precision,
    Optional<ResidentPaths.Block> resident) {
  long tableBytes() {
    return (totals.episodes() + 1L) * EpisodeTotals.ROW_BYTES;
  }

  long uploadBytes() {
    return tableBytes() + (resident.isPresent() ? 0 : (long) totals.values() * precision.bytes);
  }

  long adviceBytes() {
    return points(totals.samples());
  }

  long sums(int weighting) {
    long forecasts = task.keepForecasts() ? (long) totals.scored() * dimension : 0;
    return doubles(totals.experts() + weighting * (2L * totals.episodes() + forecasts));
  }

  public long forecasts(int weighting) {
    return sums(weighting) + doubles(2L * totals.episodes());
  }

  long downloadBytes() {
    return sums(task.weightings().size());
  }

  long correctedBytes() {
    return points(totals.cells());
  }

  long lossBytes() {
    return doubles(totals.cells());
  }

  long errorBytes() {
    return doubles(totals.scored());
  }

  /** All that the pass needs on the device, except the learners' workspace. */
  long deviceBytes() {
    return uploadBytes()
        + adviceBytes()
        + correctedBytes()
        + lossBytes()
        + errorBytes()
        + downloadBytes();
  }

  private long points(long count) {
    return count * dimension * precision.bytes;
  }

  private static long doubles(long count) {
    return count * Double.BYTES;
  }
}
