package orl.internal.method.live;

/**
 * Says at which of a walk's samples to keep a lesson: once a stride, and more often at the start,
 * where forecasts are of another kind.
 */
public final class LessonSchedule {
  private final int stride;
  private long last;

  public LessonSchedule(LiveSettings settings) {
    stride = settings.lessonStride();
  }

  /** Call it at every seen sample. Returns the weight of the lesson to keep, or 0 for none. */
  public double take(long age) {
    long since = age - last;
    if (since < Math.max(1, Math.min(stride, last))) {
      return 0;
    }
    last = age;
    return Math.min(1, (double) since / stride);
  }

  public void transfer(StateCodec state) {
    last = state.whole(last);
  }
}
