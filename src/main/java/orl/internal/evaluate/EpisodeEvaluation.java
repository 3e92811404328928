package orl.internal.evaluate;

import com.google.gson.JsonObject;
import orl.internal.experts.Batch;
import orl.internal.run.RunInputs;
import orl.internal.support.BadInputException;
import orl.internal.support.Decimals;
import orl.internal.support.Progress;
import orl.internal.tracks.Units;

/**
 * The usual score of an offline model: over whole episodes, the mean error of the best path and the
 * final error of the best path, each minimised on its own.
 *
 * @param incomplete how many episodes ended before their paths did, or had a gap
 */
public record EpisodeEvaluation(
    WindowScores scores, long incomplete, Units units, JsonObject experts) implements Evaluation {
  public static EpisodeEvaluation of(RunInputs inputs, Progress progress) {
    WindowScores scores = new WindowScores();
    inputs.forEach(
        inputs.batches(),
        progress,
        ready ->
            ready.items().stream()
                .filter(
                    item ->
                        item.paths().reach() > 0
                            && item.episode().scored(0).cardinality() > item.paths().reach())
                .forEach(item -> scores.add(item.episode().truth(), item.paths())));
    if (scores.windows() == 0) {
      throw new BadInputException(
          "no walk lasts as long as its experts' paths without a gap: " + inputs.longest());
    }
    return new EpisodeEvaluation(
        scores,
        Batch.countEpisodes(inputs.batches()) - scores.windows(),
        inputs.data().units(),
        inputs.experts().identity(inputs.data().videos()));
  }

  @Override
  public void addTo(JsonObject document) {
    Evaluation.addScores(document, scores, true, units);
    document.addProperty("incomplete", incomplete);
    document.add("experts", experts);
  }

  @Override
  public String text() {
    return "Best of "
        + scores.paths()
        + " on "
        + Evaluation.describe(scores, true, units)
        + "\n"
        + Decimals.count(incomplete, "episode")
        + " ended before the paths did or had a gap, and went unscored.";
  }
}
