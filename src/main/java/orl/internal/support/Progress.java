package orl.internal.support;

/** Where long jobs say how they are getting on. Thread-safe. */
public interface Progress {
  /** One line for the user: an assumption, or a warning. */
  void note(String line);

  void advance(String what, long done, long total);
}
