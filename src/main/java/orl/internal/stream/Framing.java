package orl.internal.stream;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.DoubleBuffer;
import java.util.Optional;
import orl.internal.support.BadInputException;
import orl.internal.support.Decimals;

/** How the requests and replies of {@code stream --frames} travel. Each reply is flushed. */
public abstract class Framing {
  /** Parsing a request takes up to twenty times its size in memory. */
  static final int MOST_BYTES = (int) Math.min(1 << 28, Runtime.getRuntime().maxMemory() / 40);

  /** A request's JSON, and any numbers that came after it. */
  record Message(String json, DoubleBuffer numbers) {}

  Framing() {}

  /**
   * Waits for the next request; empty at the end of the input.
   *
   * @throws BadInputException if it is too long, after which the next one can be read
   */
  abstract Optional<Message> read() throws IOException;

  /** A status or an error. */
  abstract void write(JsonObject reply);

  abstract void write(FrameReply reply);

  static BadInputException tooLong() {
    return new BadInputException(
        Decimals.format(
            "the request is longer than %,d bytes, which is all that this heap allows",
            MOST_BYTES));
  }
}
