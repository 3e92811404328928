package orl.internal.method.live;

/**
 * Says at which of a walk's samples to keep a training example: once a stride, and more often at
 * the start, where forecasts are of another kind.
 */
public final class ExampleSchedule {
  private final int stride;
  private long last;

  public ExampleSchedule(LiveSettings settings) {
    stride = settings.exampleStride();
  }

  /** Call it at every seen sample. Returns the weight of the example to keep, or 0 for none. */
  public double take(long age) {
    long since = age - last;
    if (since < Math.max(1, Math.min(stride, last))) {
      return 0;
    }
    last = age;
    return Math.min(1, (double) since / stride);
  }

  public void transfer(State state) {
    last = state.whole("last example", last);
  }
}
