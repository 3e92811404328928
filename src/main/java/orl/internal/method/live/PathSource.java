package orl.internal.method.live;

import java.util.Optional;

/** Gives offline paths to a walk as it goes. All positions are in pixels. */
public interface PathSource {
  /** One episode's paths. */
  interface Paths {
    /** Each expert's position, as {@code [expert][coordinate]}; asked for each step in order. */
    double[][] at(int step, double[] latest);

    /** The last step that may be asked for. */
    int reach();
  }

  /**
   * Starts an episode whose step 0 is at {@code frame}; empty to be asked again at the next sample.
   *
   * @param past {@code [coordinate][sample]}, up to that frame
   * @param pixelsPerMetre as far as the scene has shown
   */
  Optional<Paths> start(String track, long frame, double[][] past, double pixelsPerMetre);

  /** How many samples of a walk precede its first episode. */
  int past();

  /** Whether an episode may start at a sample that fills a gap, as it may if no past is read. */
  default boolean startsInGaps() {
    return false;
  }
}
