package orl.internal.method.live;

import java.util.Comparator;

/** A forecast that is kept until its outcome is known. What its numbers mean is up to its maker. */
public final class Lesson {
  /** The order in which a frame's lessons are learned, whatever the order of its rows. */
  static final Comparator<Lesson> ORDER =
      Comparator.<Lesson, String>comparing(lesson -> lesson.track)
          .thenComparingLong(lesson -> lesson.due);

  private String track = "";
  private long due;
  private double weight;
  private double[] numbers = {};
  private double[] truth = {};
  private boolean seen;

  /** An empty one, to load into. */
  Lesson() {}

  /**
   * Keeps {@code numbers}.
   *
   * @param due the walk's sample that gives the outcome
   * @param weight the share of a stride's rows that it stands for
   */
  public Lesson(String track, long due, double weight, double[] numbers) {
    this.track = track;
    this.due = due;
    this.weight = weight;
    this.numbers = numbers;
  }

  long due() {
    return due;
  }

  void settle(double[] position, boolean wasSeen) {
    truth = position.clone();
    seen = wasSeen;
  }

  public double weight() {
    return weight;
  }

  public double[] numbers() {
    return numbers;
  }

  /** Where the walk was when this fell due. */
  public double[] truth() {
    return truth;
  }

  /** False if the truth was filled in. */
  public boolean seen() {
    return seen;
  }

  void transfer(StateCodec state) {
    track = state.text(track);
    due = state.whole(due);
    weight = state.number(weight);
    numbers = state.array(numbers);
    truth = state.array(truth);
    seen = state.flag(seen);
  }
}
