package orl.internal.stream;

import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import orl.Experts;
import orl.Forecast;
import orl.internal.method.Plus;
import orl.internal.motion.SceneMap;
import orl.internal.support.BadInputException;
import orl.internal.support.Limits;

/**
 * The live tracks of one scene. It ends those that go quiet, and the stalest when memory is full.
 */
public final class Tracks {
  private static final long BUDGET = Runtime.getRuntime().maxMemory() / 3;

  private final StreamSettings settings;
  private final Optional<Experts> experts;
  private final Optional<Plus.Head> head;

  /** The track heard from longest ago comes first. */
  private final Map<String, Tracker> live = new LinkedHashMap<>();

  private long bytes;
  private long crowdedOut;

  public Tracks(StreamSettings settings, Optional<Experts> experts, SceneMap map) {
    this.settings = settings;
    this.experts = experts;
    head = settings.plus().map(plus -> plus.head(map));
  }

  /** A refused position changes nothing. If the experts fail, the track ends. */
  public Optional<Forecast> observe(String track, long frame, double[] position) {
    Tracker tracker = live.get(track);
    check(track, tracker, frame, position);
    end(track);
    if (tracker == null || frame != tracker.frame() + settings.frameStep()) {
      tracker = new Tracker(track, position.length, settings, experts, head);
    }
    Optional<Forecast> forecast = tracker.observe(frame, position);
    live.put(track, tracker);
    bytes += tracker.bytes();
    for (Iterator<Tracker> stalest = live.values().iterator(); live.size() > 1; stalest.remove()) {
      Tracker next = stalest.next();
      if ((frame - next.frame()) / settings.frameStep() <= settings.quiet()) {
        if (live.size() <= settings.maxTracks() && bytes <= BUDGET) {
          break;
        }
        crowdedOut++;
      }
      bytes -= next.bytes();
    }
    return forecast;
  }

  private void check(String track, Tracker tracker, long frame, double[] position) {
    Limits.check(frame >= -1e15 && frame <= 1e15, "the frame", "within 1e15 of zero", frame);
    if (position.length < 2 || position.length > 3 || !Tracker.isPlausible(position)) {
      throw new BadInputException(
          "a position must be 2 or 3 finite numbers within 1e9, not " + Arrays.toString(position));
    }
    if (tracker != null && frame < tracker.frame() + settings.frameStep()) {
      throw new BadInputException(
          "track "
              + track
              + " is at frame "
              + tracker.frame()
              + ", so frame "
              + frame
              + " comes too early; each track's positions must come in order, one a step");
    }
    if (tracker != null && position.length != tracker.dimension()) {
      throw new BadInputException(
          "track "
              + track
              + " has had "
              + tracker.dimension()
              + " coordinates, not "
              + position.length);
    }
  }

  static void checkFits(long bytesOfOneTrack) {
    if (bytesOfOneTrack > BUDGET) {
      throw new BadInputException(
          "one track would take "
              + (bytesOfOneTrack >> 20)
              + " MB, over a third of the heap; lower the horizon, the memory or the number of"
              + " experts");
    }
  }

  public void end(String track) {
    Tracker ended = live.remove(track);
    bytes -= ended == null ? 0 : ended.bytes();
  }

  public int size() {
    return live.size();
  }

  /** Whether several scenes together take more memory than one may. */
  public static boolean overBudget(Iterable<Tracks> all) {
    long total = 0;
    for (Tracks tracks : all) {
      total += tracks.bytes;
    }
    return total > BUDGET;
  }

  /** How many tracks were ended for want of room, before they went quiet. */
  public long crowdedOut() {
    return crowdedOut;
  }
}
