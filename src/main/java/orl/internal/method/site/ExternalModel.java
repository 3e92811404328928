package orl.internal.method.site;

import java.util.List;
import java.util.Set;

/**
 * The second stage: it learns the bias of the user's model, and weighs that model against the
 * forecast so far. All vectors are in metres a second.
 *
 * @param ours the forecast so far
 * @param x the model's forecast
 * @param missX by how much the model last missed this walker
 */
record ExternalModel(
    CorrectedBlend.Forecast ours, double x, double y, double missX, double missY, Motion motion) {
  /** The model's place among the experts. */
  static final int THEIRS = 1;

  /** A bias that depends on the place is taken to change over this many metres. */
  private static final double WAVE_METRES = 10;

  /** The size of the features whose coefficients are held more firmly to zero. */
  private static final double SMALL = 0.3;

  private static final Features<ExternalModel> FEATURES = list();

  private static Features<ExternalModel> list() {
    Features<ExternalModel> list = new Features<>();
    list.add("difference", (in, out) -> out.add(in.x - in.ours.x(), in.y - in.ours.y()));
    list.add(
        "difference along heading",
        (in, out) -> in.motion.addAlongHeading(in.x - in.ours.x(), in.y - in.ours.y(), out));
    list.add(
        "difference if standing",
        (in, out) ->
            out.add(
                in.motion.standing() * (in.x - in.ours.x()),
                in.motion.standing() * (in.y - in.ours.y())));
    list.add("last miss", (in, out) -> out.add(in.missX, in.missY));
    list.add("stretch", (in, out) -> out.add(in.x, in.y));
    list.add("turn", (in, out) -> out.add(-in.y, in.x));
    list.add("squeeze", (in, out) -> out.add(SMALL * in.x, -SMALL * in.y));
    list.add("shear", (in, out) -> out.add(SMALL * in.y, SMALL * in.x));
    list.add(
        "our change",
        (in, out) ->
            out.add(in.ours.x() - in.motion.velocityX(), in.ours.y() - in.motion.velocityY()));
    list.add(
        "heading",
        (in, out) -> out.add(SMALL * in.motion.headingX(), SMALL * in.motion.headingY()));
    list.add("shift x", (in, out) -> out.add(SMALL, 0));
    list.add("shift y", (in, out) -> out.add(0, SMALL));
    for (String wave : List.of("sin x", "cos x", "sin y", "cos y")) {
      boolean sine = wave.startsWith("sin");
      boolean ofX = wave.endsWith("x");
      list.add("shift x by " + wave, (in, out) -> out.add(in.wave(sine, ofX), 0));
      list.add("shift y by " + wave, (in, out) -> out.add(0, in.wave(sine, ofX)));
    }
    return list;
  }

  private double wave(boolean sine, boolean ofX) {
    double phase = (ofX ? motion.x() : motion.y()) / (WAVE_METRES * motion.pixelsPerMetre());
    return SMALL / 3 * (sine ? StrictMath.sin(phase) : StrictMath.cos(phase));
  }

  static CorrectedBlend newBlend(double overlap, Set<Part> parts) {
    return new CorrectedBlend(
        List.of(new CorrectedBlend.Expert("ours", 1), new CorrectedBlend.Expert("theirs", 0.25)),
        0.5,
        FEATURES.names(),
        2,
        overlap,
        parts);
  }

  CorrectedBlend.Forecast forecast(CorrectedBlend blend) {
    return blend.forecast(new Vectors(2).add(ours.x(), ours.y()).add(x, y), FEATURES.of(this));
  }
}
