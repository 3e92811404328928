package orl.internal.method.live;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.function.BiFunction;

/** A queue of training examples: those of one walk, or those that a scene has yet to learn. */
public final class Examples<T> {
  private final Deque<Example<T>> open = new ArrayDeque<>(0);
  private final List<Example<T>> settled = new ArrayList<>(0);

  /** Examples without an outcome must come in the order in which they fall due. */
  public void add(Example<T> example) {
    (example.truth().length == 0 ? open : settled).add(example);
  }

  /** Those that wait for their outcome, the oldest first. */
  public Iterable<Example<T>> open() {
    return open;
  }

  /** The sample at which the next one falls due. */
  public long nextDue() {
    return open.isEmpty() ? Long.MAX_VALUE : open.peek().due();
  }

  /** Gives its outcome to the example that is due at sample {@code age}; null if none is. */
  public Example<T> settle(long age, double[] position, boolean seen) {
    if (open.isEmpty() || open.peek().due() != age) {
      return null;
    }
    Example<T> example = open.remove().settled(position, seen);
    settled.add(example);
    return example;
  }

  /** Drops those that wait for their outcome. */
  public void dropOpen() {
    open.clear();
  }

  /** Moves those that have their outcome to the scene's queue. */
  public void submitTo(Examples<T> scene) {
    if (!settled.isEmpty()) {
      scene.settled.addAll(settled);
      settled.clear();
    }
  }

  /** Removes those that have their outcome, in an order that does not depend on their arrival. */
  public List<Example<T>> drain() {
    if (settled.isEmpty()) {
      return List.of();
    }
    List<Example<T>> all = new ArrayList<>(settled);
    all.sort(
        Comparator.<Example<T>, String>comparing(Example::track).thenComparingLong(Example::due));
    settled.clear();
    return all;
  }

  /** {@code forecast} transfers a forecast, from {@code blank}; it returns null to drop one. */
  public void transfer(State state, String name, T blank, BiFunction<T, State, T> forecast) {
    List<Example<T>> all = new ArrayList<>(settled);
    all.addAll(open);
    state.each(
        name,
        all,
        () -> new Example<>("", 0, 0, blank),
        (example, group) ->
            new Example<>(
                group.text("track", example.track()),
                group.whole("due", example.due()),
                group.number("weight", example.weight()),
                forecast.apply(example.forecast(), group),
                group.array("truth", example.truth()),
                group.flag("seen", example.seen())));
    if (state.isLoading()) {
      all.stream().filter(example -> example.forecast() != null).forEach(this::add);
    }
  }
}
