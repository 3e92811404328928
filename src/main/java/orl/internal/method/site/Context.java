package orl.internal.method.site;

import java.util.Arrays;
import java.util.List;
import orl.internal.method.live.State;

/**
 * What the scene suggests for one walk at one horizon. It is costly to find and changes slowly, so
 * a walk keeps it for about 0.4 s.
 */
@SuppressWarnings("EnumOrdinal") // Ordinals only index an array; states go by label.
final class Context {
  /** Each is a change of velocity, in metres a second. */
  enum Cue {
    COMPANIONS("companions"),
    LEADERS("leaders"),
    VISITED("visited ground"),
    UNVISITED("unvisited ground"),
    FLOW("flow"),
    SIMILAR_NEAR("similar walks, near"),
    SIMILAR_WIDE("similar walks, wide"),
    SIMILAR_VELOCITY("similar walks, velocity");

    final String label;

    Cue(String label) {
      this.label = label;
    }
  }

  private static final List<String> LABELS =
      Arrays.stream(Cue.values()).map(cue -> cue.label).toList();

  /** From 0 where there are no similar past walks, to 1 where there are many. */
  double support;

  /** How much their outcomes differ, in metres a second. */
  double spread;

  private final double[] cues = new double[2 * LABELS.size()];

  double x(Cue cue) {
    return cues[2 * cue.ordinal()];
  }

  double y(Cue cue) {
    return cues[2 * cue.ordinal() + 1];
  }

  void set(Cue cue, double x, double y) {
    cues[2 * cue.ordinal()] = x;
    cues[2 * cue.ordinal() + 1] = y;
  }

  void transfer(State state) {
    support = state.number("support", support);
    spread = state.number("spread", spread);
    for (Cue cue : Cue.values()) {
      double[] value = state.array(cue.label, new double[] {x(cue), y(cue)});
      set(cue, value[0], value[1]);
    }
  }
}
