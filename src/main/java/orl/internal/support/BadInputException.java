package orl.internal.support;

import java.nio.file.Path;

/** A fault in the user's files or settings. The command line prints the message and exits 2. */
public final class BadInputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  public BadInputException(String message) {
    super(message);
  }

  public BadInputException(String message, Throwable cause) {
    super(message, cause);
  }

  /** A fault at one line of a file, counted from 1. */
  public static BadInputException at(Path file, long line, String cause) {
    return new BadInputException(file + ", line " + line + ": " + cause);
  }
}
