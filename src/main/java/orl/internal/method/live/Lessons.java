package orl.internal.method.live;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;

/** A queue of lessons: a walk's that are still open, or a frame's that have been settled. */
public final class Lessons {
  private final Deque<Lesson> queue = new ArrayDeque<>(4);

  /** One empty queue for each of {@code count} horizons. */
  public static Lessons[] forHorizons(int count) {
    return Stream.generate(Lessons::new).limit(count).toArray(Lessons[]::new);
  }

  public void add(Lesson lesson) {
    queue.add(lesson);
  }

  /** Removes the lesson that falls due at the walk's sample {@code age}; null if none does. */
  public Lesson takeDue(long age) {
    return queue.isEmpty() || queue.peek().due() != age ? null : queue.remove();
  }

  /** Like {@link #takeDue}, but gives the lesson its truth and adds it to {@code settled}. */
  public Lesson settle(long age, double[] position, boolean seen, Lessons settled) {
    Lesson lesson = takeDue(age);
    if (lesson != null) {
      lesson.settle(position, seen);
      settled.add(lesson);
    }
    return lesson;
  }

  public void clear() {
    queue.clear();
  }

  /** Empties it, in an order that does not depend on the order of arrival. */
  public List<Lesson> drain() {
    if (queue.isEmpty()) {
      return List.of();
    }
    List<Lesson> all = new ArrayList<>(queue);
    all.sort(Lesson.ORDER);
    queue.clear();
    return all;
  }

  public void transfer(StateCodec state) {
    state.each(queue, Lesson::new, lesson -> lesson.transfer(state));
  }
}
