package orl.internal.experts;

import java.util.Arrays;
import java.util.BitSet;
import orl.internal.io.Spool;

/**
 * K paths that were made at one frame: an episode, or one rolling forecast. The numbers wait in the
 * spool, one coordinate after the other, each laid out as in {@link ExpertPaths}.
 *
 * @param scene empty if the file names none
 * @param frame that of the first knot; for an episode, the same as {@code madeAt}
 * @param spacing frames between knots; 0 for the data's frame step
 * @param place its line in a table, or the negative of one plus its index in an array
 * @param from where its numbers start in {@code numbers}
 * @param skipped the points, numbered as a coordinate's are, that the file left out; nobody may
 *     change it
 */
public record StoredPaths(
    String scene,
    String track,
    long madeAt,
    long frame,
    long spacing,
    int experts,
    int knots,
    int dimension,
    long place,
    Spool.Kept numbers,
    int from,
    BitSet skipped) {

  /** An episode. Its knots, {@code [coordinate][...]}, are multiplied by {@code scale}. */
  public static StoredPaths episode(
      String scene,
      String track,
      long frame,
      long spacing,
      int experts,
      long place,
      double[][] knots,
      double scale,
      Spool spool) {
    double[] numbers =
        Arrays.stream(knots).flatMapToDouble(Arrays::stream).map(value -> value * scale).toArray();
    return new StoredPaths(
        scene,
        track,
        frame,
        frame,
        spacing,
        experts,
        knots[0].length / experts,
        knots.length,
        place,
        spool.keep(numbers),
        0,
        new BitSet());
  }

  /** The same paths, as those of another scene or made at another frame. */
  StoredPaths as(String otherScene, long made) {
    return new StoredPaths(
        otherScene,
        track,
        made,
        frame,
        spacing,
        experts,
        knots,
        dimension,
        place,
        numbers,
        from,
        skipped);
  }

  /** Whether the file itself has this expert's position at this frame, with no interpolation. */
  public boolean has(int expert, long at, long frameStep) {
    long step = spacing == 0 ? frameStep : spacing;
    long knot = (at - frame) / step;
    return at >= frame
        && (at - frame) % step == 0
        && knot < knots
        && !skipped.get((int) knot * experts + expert);
  }

  /** Its place in the file, for messages. */
  String where() {
    return place < 0 ? "episode " + (-place - 1) : "line " + place;
  }

  double stepsPerKnot(long frameStep) {
    return spacing == 0 ? 1 : (double) spacing / (double) frameStep;
  }

  int reach(long frameStep) {
    return ExpertPaths.reach(knots, stepsPerKnot(frameStep));
  }

  private double[][] coordinates() {
    int size = knots * experts;
    double[][] coordinates = new double[dimension][];
    Arrays.setAll(coordinates, d -> numbers.range(from + d * size, from + (d + 1) * size));
    return coordinates;
  }

  /** As an episode. */
  public ExpertPaths load(long frameStep) {
    return new ExpertPaths(experts, stepsPerKnot(frameStep), coordinates());
  }

  /** As a rolling forecast. */
  public GivenPaths given(long frameStep) {
    return new GivenPaths(
        experts,
        (double) (frame - madeAt) / (double) frameStep,
        stepsPerKnot(frameStep),
        coordinates());
  }
}
