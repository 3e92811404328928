package orl.internal.method.site;

import java.util.Set;
import orl.internal.method.kalman.FilterContest;
import orl.internal.method.live.History;
import orl.internal.method.live.Lessons;
import orl.internal.method.live.LiveSettings;
import orl.internal.method.live.SceneAids;
import orl.internal.method.live.StateCodec;
import orl.internal.motion.Predictor;
import orl.internal.motion.SceneMap;
import orl.internal.tracks.Units;

/** All that a scene learns for forecasts of one length. */
final class Horizon {
  /** A walk's queues of open lessons. */
  static final int OWN = 0;

  static final int PATHS = 1;
  static final int ROLLING = 2;
  static final int RADIUS = 3;
  static final int QUEUES = 4;

  // The prior weights of our own experts: the Kalman filter, constant velocity and the motion head.
  private static final double[] TRUST = {1, 1};
  private static final double[] TRUST_WITH_HEAD = {1, 1, 4};

  /** A photo from above is what the head was trained with, and it starts with more trust there. */
  private static final double[] TRUST_WITH_MAP = {1, 10, 60};

  private static final double RIDGE = 0.4;

  final int steps;
  final double seconds;
  final FilterContest contest;
  final Radius radius;

  /** Our own experts: see {@link #TRUST}. */
  final CorrectedBlend own;

  /** What the user's offline paths add, and then what their rolling forecasts do. */
  final Outsider paths;

  final Outsider rolling;

  /** Null without pretrained weights. */
  private final Predictor head;

  private final double[] point = new double[2];
  private final double[][] scaled;

  /** The head's expected error in the last forecast. */
  double doubt;

  Horizon(
      FilterContest contest,
      LiveSettings settings,
      SceneAids aids,
      boolean scaleKnown,
      Set<Part> parts) {
    this.contest = contest;
    steps = contest.steps();
    seconds = steps / settings.stepsPerSecond();
    double overlap = Math.max(1, (double) steps / settings.lessonStride());
    SceneMap map = parts.contains(Part.SCENE) ? aids.map() : SceneMap.NONE;
    boolean mapped = !map.equals(SceneMap.NONE);
    head =
        aids.head()
            .map(weights -> weights.predictor(map, settings.stepsPerSecond(), steps, mapped))
            .orElse(null);
    scaled = new double[2][head == null ? 0 : 2 * (Site.lookBack(settings, aids) + 1)];
    int hints = Motion.HINTS + Crowd.HINTS + Ground.HINTS + 1 + 2 * Habits.HINTS + 2;
    // Unknown pixels are mostly a camera's, with few people in perspective, who mislead more
    // easily.
    double ridge = RIDGE * (scaleKnown ? 1 : 4);
    own =
        head == null
            ? new CorrectedBlend(TRUST, 0.5, hints, ridge, overlap, parts)
            : new CorrectedBlend(
                mapped ? TRUST_WITH_MAP : TRUST_WITH_HEAD,
                mapped ? 2 : 0.5,
                hints + 1,
                2 * ridge,
                overlap,
                parts);
    paths = new Outsider(overlap, parts);
    rolling = new Outsider(overlap, parts);
    radius = new Radius(settings.coverage(), seconds, overlap, scaleKnown);
  }

  /** Where each of a walk's queues sends its lessons. */
  Lessons settled(int queue) {
    return switch (queue) {
      case OWN -> own.settled;
      case PATHS -> paths.blend.settled;
      case ROLLING -> rolling.blend.settled;
      default -> radius.settled;
    };
  }

  /** Leaves the forecast of our own experts in {@link #own}. */
  void forecast(
      Origin origin,
      double[] filtered,
      Motion motion,
      Surroundings around,
      History history,
      boolean rescale) {
    double baseX = origin.velocityX(filtered[0]);
    double baseY = origin.velocityY(filtered[1]);
    own.expertsX[0] = baseX;
    own.expertsY[0] = baseY;
    own.expertsX[1] = motion.lastSecondX;
    own.expertsY[1] = motion.lastSecondY;
    Hints hints = own.hints;
    hints.count = 0;
    motion.addHints(baseX, baseY, hints);
    hints.addAll(around.crowd);
    hints.addAll(around.ground);
    hints.addAlong(hints.count - Ground.HINTS, motion.headingX, motion.headingY);
    double[] habit = around.habits;
    double support = habit[Habits.SUPPORT];
    for (int i = 0; i < Habits.HINTS; i++) {
      hints.add(habit[2 * i], habit[2 * i + 1]);
      hints.addScaled(hints.count - 1, support);
    }

    hints.add(support * (baseX - motion.velocityX), support * (baseY - motion.velocityY));
    hints.add(
        support * (motion.driftX - motion.velocityX), support * (motion.driftY - motion.velocityY));

    if (head != null) {
      askHead(origin, history, rescale ? Units.USUAL_PIXELS_PER_METRE / motion.pixelsPerMetre : 1);
      own.expertsX[2] = origin.velocityX(point[0]);
      own.expertsY[2] = origin.velocityY(point[1]);
      hints.add(own.expertsX[2] - baseX, own.expertsY[2] - baseY);
    }
    own.forecast();
  }

  /** {@code zoom} brings the walk to the scale at which the head was trained. */
  private void askHead(Origin origin, History history, double zoom) {
    double[] x = history.values(0);
    double[] y = history.values(1);
    if (zoom != 1) {
      for (int t = 0; t <= history.now(); t++) {
        scaled[0][t] = zoom * x[t];
        scaled[1][t] = zoom * y[t];
      }
      x = scaled[0];
      y = scaled[1];
    }
    doubt = head.predict(x, y, history.now(), point) / zoom / origin.reach();
    point[0] /= zoom;
    point[1] /= zoom;
  }

  void endFrame(Set<Part> parts) {
    if (!parts.contains(Part.WEIGHTS)) {
      contest.settled().clear();
    }
    contest.endFrame();
    own.endFrame();
    paths.blend.endFrame();
    rolling.blend.endFrame();
    radius.endFrame();
  }

  void transfer(StateCodec state) {
    contest.transfer(state);
    own.transfer(state);
    paths.blend.transfer(state);
    rolling.blend.transfer(state);
    radius.transfer(state);
  }
}
