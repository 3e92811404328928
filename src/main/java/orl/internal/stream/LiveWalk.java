package orl.internal.stream;

import orl.internal.method.live.Follower;
import orl.internal.method.live.LiveSettings;
import orl.internal.method.live.SceneScale;
import orl.internal.method.live.StateCodec;

/**
 * A walk under way. It fills each gap once that has closed, and hands every sample to the method.
 */
final class LiveWalk {
  final String track;
  final Follower follower;

  /** When it was last heard from, in the clock's elapsed frames. */
  long heard;

  private final double[] position;

  /** Where it was when its speed was last reported. */
  private final double[] mark = new double[2];

  private long frame;
  private long age = -1;
  private long markAge;

  LiveWalk(String track, int dimension, Follower follower) {
    this.track = track;
    this.follower = follower;
    position = new double[dimension];
  }

  long frame() {
    return frame;
  }

  /** How many samples precede the latest. */
  long age() {
    return age;
  }

  int dimension() {
    return position.length;
  }

  void extend(long at, double[] next, LiveSettings settings, SceneScale scale) {
    long steps = age < 0 ? 1 : (at - frame) / settings.frameStep();
    for (long j = 1; j < steps; j++) {
      double[] filled = new double[next.length];
      for (int d = 0; d < filled.length; d++) {
        filled[d] = position[d] + (next[d] - position[d]) * (double) j / (double) steps;
      }
      follower.extend(frame + j * settings.frameStep(), filled, false);
    }
    follower.extend(at, next, true);
    System.arraycopy(next, 0, position, 0, next.length);
    frame = at;
    age += steps;
    if (age == 0 || age - markAge >= settings.steps(1)) {
      if (age > 0) {
        double x = next[0] - mark[0];
        double y = next[1] - mark[1];
        scale.add(Math.sqrt(x * x + y * y) * settings.stepsPerSecond() / (double) (age - markAge));
      }
      System.arraycopy(next, 0, mark, 0, mark.length);
      markAge = age;
    }
  }

  void transfer(StateCodec state) {
    heard = state.whole(heard);
    frame = state.whole(frame);
    age = state.whole(age);
    markAge = state.whole(markAge);
    state.numbers(position, mark);
    follower.transfer(state);
  }
}
