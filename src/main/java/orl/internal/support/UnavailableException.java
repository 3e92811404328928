package orl.internal.support;

/**
 * The machine lacks something that the job needs. The message names the missing piece and the cure;
 * the command line prints it and exits 1.
 */
public final class UnavailableException extends IllegalStateException {
  private static final long serialVersionUID = 1;

  public UnavailableException(String message) {
    super(message);
  }

  public UnavailableException(String message, Throwable cause) {
    super(message, cause);
  }
}
