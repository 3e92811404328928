package orl.internal.engine.cuda.pass;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import orl.internal.engine.cuda.driver.Event;
import orl.internal.engine.cuda.driver.Stream;

/** Times one run on the card's own clock. */
public final class PassTimer {
  /**
   * Times between CUDA events. Neither includes compiling kernels.
   *
   * @param secondsWithTransfers from the start of the first upload to the end of the last download
   * @param secondsWithoutTransfers for how much of that time a pass was running kernels
   */
  public record Timing(double secondsWithTransfers, double secondsWithoutTransfers) {}

  /** When a pass's kernels began and ended, and when its download ended. */
  public record Span(double uploaded, double computed, double downloaded) {}

  private final Event origin;
  private final List<Span> spans = new ArrayList<>();
  private boolean started;

  public PassTimer(Event origin) {
    this.origin = origin;
  }

  void startOnce(Stream stream) {
    if (!started) {
      origin.mark(stream);
      started = true;
    }
  }

  public void add(Event uploaded, Event computed, Event downloaded) {
    spans.add(
        new Span(
            uploaded.secondsSince(origin),
            computed.secondsSince(origin),
            downloaded.secondsSince(origin)));
  }

  public Timing timing() {
    return timing(spans);
  }

  /** The streams' kernels overlap, so their time is the length of the union of the spans. */
  public static Timing timing(List<Span> spans) {
    double end = 0;
    double busy = 0;
    double covered = 0;
    for (Span span : spans.stream().sorted(Comparator.comparingDouble(Span::uploaded)).toList()) {
      busy += Math.max(0, span.computed() - Math.max(covered, span.uploaded()));
      covered = Math.max(covered, span.computed());
      end = Math.max(end, span.downloaded());
    }
    return new Timing(end, busy);
  }
}
