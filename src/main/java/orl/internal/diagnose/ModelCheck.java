package orl.internal.diagnose;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import orl.internal.diagnose.SelfCheck.Verdict;
import orl.internal.experts.ExpertPaths;
import orl.internal.experts.PathModel;
import orl.internal.model.Bundle;
import orl.internal.model.TorchModel;
import orl.internal.support.Decimals;
import orl.internal.tracks.SceneFiles;

/**
 * Checks the offline model on people who walk straight on, and a card's answers against the CPU's.
 */
public final class ModelCheck {
  private static final int WALKS = 128;
  private static final double PACE = 30;
  private static final int COMPARED_SECOND = 10;

  /**
   * How far the middles of two sets of paths may lie apart on average, as a share of the distance
   * walked. A card rounds differently, and a last bit can move a goal to another cluster.
   */
  private static final double MOST_APART = 0.1;

  private ModelCheck() {}

  /**
   * After a second, some path must be near the walker. Where the driver sees a card, the model must
   * run on it, and the CPU must agree.
   */
  public static Verdict run(Bundle bundle, int gpu, boolean hasCard) {
    try (PathModel model = new PathModel(bundle, 1, 0, gpu, 1)) {
      double nearest =
          Arrays.stream(ask(model, 1).get(0).at(1))
              .mapToDouble(at -> Math.hypot(at[0] - PACE, at[1]))
              .reduce(Math::min)
              .orElseThrow();
      Verdict near =
          new Verdict(
              nearest <= PACE / 2,
              Decimals.format(
                  "%s on %s; its nearest path is %.1f px from a straight walk after 1 s",
                  bundle.name(), model.deviceKind(), nearest));
      if (model.deviceKind().equals("cpu")) {
        return hasCard
            ? new Verdict(
                false,
                "there is a card, but the model stays on the CPU; " + TorchModel.cureForNoCard())
            : near;
      }
      try (PathModel cpu = new PathModel(bundle, 1, 0, -1, 1)) {
        ask(cpu, 1);
        Verdict alike = compare(walks -> ask(model, walks), walks -> ask(cpu, walks), WALKS);
        return new Verdict(near.passed() && alike.passed(), near.detail() + "; " + alike.detail());
      }
    }
  }

  /** Each function gives the paths of so many walks. */
  static Verdict compare(
      IntFunction<List<ExpertPaths>> card, IntFunction<List<ExpertPaths>> cpu, int walks) {
    long start = System.nanoTime();
    List<ExpertPaths> mine = card.apply(walks);
    long between = System.nanoTime();
    List<ExpertPaths> theirs = cpu.apply(walks);
    long end = System.nanoTime();
    double apart = 0;
    int same = 0;
    for (int walk = 0; walk < walks; walk++) {
      double[] one = middle(mine.get(walk));
      double[] other = middle(theirs.get(walk));
      double gap = Math.hypot(one[0] - other[0], one[1] - other[1]);
      apart += gap / walks;
      same += gap < 0.1 ? 1 : 0;
    }
    return new Verdict(
        apart <= MOST_APART * PACE * COMPARED_SECOND,
        Decimals.format(
            "%d of %d walks match the CPU's, and their mean paths are %.1f px apart after %d s;"
                + " %.2f ms a walk, against %.2f on one core",
            same,
            walks,
            apart,
            COMPARED_SECOND,
            (double) (between - start) / 1e6 / walks,
            (double) (end - between) / 1e6 / walks));
  }

  private static double[] middle(ExpertPaths paths) {
    double[][] points = paths.at(COMPARED_SECOND);
    return IntStream.range(0, 2)
        .mapToDouble(d -> Arrays.stream(points).mapToDouble(at -> at[d]).average().orElseThrow())
        .toArray();
  }

  /** Walk number i arrives at the origin at an angle of i radians. */
  static List<ExpertPaths> ask(PathModel model, int walks) {
    List<PathModel.Question> questions = new ArrayList<>();
    for (int walk = 0; walk < walks; walk++) {
      double[][] past = new double[2][5];
      for (int t = 0; t < 5; t++) {
        past[0][t] = PACE * (t - 4) * Math.cos(walk);
        past[1][t] = PACE * (t - 4) * Math.sin(walk);
      }
      questions.add(model.question("check", walk, past));
    }
    return model.answer(SceneFiles.NONE, questions);
  }
}
