package orl.internal.method.futures;

import orl.internal.method.live.State;

/**
 * Some whole paths that one source proposes for a walk.
 *
 * @param weights one for each path; 0 for one that must not be read
 * @param paths one after the other
 */
@SuppressWarnings("ArrayRecordComponent") // Never written to.
public record Proposals(Source source, double[] weights, double[] paths) {
  static final Proposals BLANK = new Proposals(Source.FAN, new double[0], new double[0]);

  Proposals transfer(State state) {
    return new Proposals(
        Source.valueOf(state.text("source", source.name())),
        state.array("weights", weights),
        state.array("paths", paths));
  }
}
