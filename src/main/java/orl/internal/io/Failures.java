package orl.internal.io;

import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import orl.internal.support.BadInputException;

/** Puts I/O failures into words. Java's own messages are often just the path. */
public final class Failures {
  private Failures() {}

  public static String reason(Throwable failure) {
    if (failure instanceof UncheckedIOException) {
      return reason(failure.getCause());
    }
    if (failure instanceof NoSuchFileException) {
      return "no such file or folder";
    }
    if (failure instanceof AccessDeniedException) {
      return "permission denied";
    }
    if (failure instanceof FileAlreadyExistsException) {
      return "a file is in the way at " + failure.getMessage();
    }
    String message =
        failure instanceof FileSystemException e ? e.getReason() : failure.getMessage();
    return message == null ? failure.getClass().getSimpleName() : message;
  }

  public static BadInputException unreadable(Path file, Throwable failure) {
    return new BadInputException("cannot read " + file + ": " + reason(failure), failure);
  }
}
