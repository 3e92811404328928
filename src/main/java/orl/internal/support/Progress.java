package orl.internal.support;

/** Where long jobs say how they are getting on. Thread-safe. */
public interface Progress {
  Progress SILENT = line -> {};

  /** One line for the user: an assumption, or a warning. */
  void note(String line);

  default void advance(String what, long done, long total) {}
}
