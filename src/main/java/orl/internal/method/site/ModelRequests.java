package orl.internal.method.site;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import orl.internal.experts.ExpertPaths;
import orl.internal.method.futures.Proposals;
import orl.internal.method.futures.Source;
import orl.internal.method.live.History;
import orl.internal.method.live.LiveSettings;
import orl.internal.method.live.PathQueries;
import orl.internal.method.live.State;
import orl.internal.support.Workers;

/**
 * Keeps each walk supplied with recent paths from the model, without making a frame wait for them.
 * A frame's requests go out together when it ends, and their answers are first used 0.4 s later.
 * Which paths a forecast uses thus depends on the rows alone, and never on the machine's speed.
 */
final class ModelRequests {
  private static final double FIRST_SECONDS = 1;
  private static final double REFRESH_SECONDS = 2;

  /** At most so many requests go out in a second of the scene's time. The others try again. */
  private static final double PER_SECOND = 100;

  private static final class Request {
    PathQueries.Query query = new PathQueries.Query("", 0, new double[2][0], 0);
    long age;
    boolean refused;

    /** Null until it has gone out. */
    CompletableFuture<ExpertPaths> answer;
  }

  private final PathQueries model;
  private final LiveSettings settings;
  private final List<Request> waiting = new ArrayList<>();
  private double allowance = PER_SECOND;
  private long lastFrame;

  ModelRequests(PathQueries model, LiveSettings settings) {
    this.model = model;
    this.settings = settings;
  }

  void endFrame() {
    if (waiting.isEmpty()) {
      return;
    }
    long frame = waiting.stream().mapToLong(request -> request.query.frame()).max().orElseThrow();
    double seconds =
        Math.abs((double) frame - (double) lastFrame)
            / (double) settings.frameStep()
            / settings.stepsPerSecond();
    allowance = Math.min(PER_SECOND, allowance + PER_SECOND * seconds);
    lastFrame = frame;
    // The order changes from frame to frame, so that in a crowd every walk gets its turn.
    waiting.sort(
        Comparator.<Request>comparingLong(
                request -> (request.query.track().hashCode() ^ frame) * 0x9E3779B97F4A7C15L)
            .thenComparing(request -> request.query.track()));
    int count = (int) Math.min(waiting.size(), allowance);
    allowance -= count;
    send(waiting.subList(0, count));
    waiting.subList(count, waiting.size()).forEach(request -> request.refused = true);
    waiting.clear();
  }

  private void send(List<Request> requests) {
    if (!requests.isEmpty()) {
      CompletableFuture<List<ExpertPaths>> answers =
          model.ask(requests.stream().map(request -> request.query).toList());
      IntStream.range(0, requests.size())
          .forEach(i -> requests.get(i).answer = answers.thenApply(all -> all.get(i)));
    }
  }

  void transfer(State state) {
    allowance = state.number("allowance", allowance);
    lastFrame = state.frame("last frame", lastFrame);
  }

  /** The requests of one walk. */
  final class OfWalk {
    private Request inUse;
    private Request next;
    private boolean isNew;

    /** Call it with each training example. */
    void update(String track, long frame, long age, History history, double pixelsPerMetre) {
      if (next != null && next.answer != null && age - next.age >= settings.steps(0.4)) {
        inUse = next;
        next = null;
      }
      boolean due =
          inUse == null
              ? age >= settings.steps(FIRST_SECONDS)
              : age - inUse.age >= settings.steps(REFRESH_SECONDS);
      if (due && (next == null || next.refused)) {
        next = new Request();
        next.query = new PathQueries.Query(track, frame, history.copy(), pixelsPerMetre);
        next.age = age;
        isNew = true;
      }
    }

    void submit() {
      if (isNew) {
        waiting.add(next);
      }
      isNew = false;
    }

    void reset() {
      inUse = null;
      next = null;
    }

    /**
     * Each path's course from the walk's sample {@code age} on; empty if there is none that
     * reaches.
     */
    Optional<Proposals> proposals(long age, int[] steps, Motion motion) {
      ExpertPaths paths = inUse == null ? null : Workers.await(inUse.answer);
      if (paths == null || age - inUse.age >= paths.reach()) {
        return Optional.empty();
      }
      int now = (int) (age - inUse.age);
      double[][] here = paths.at(now);
      double[] weights = new double[here.length];
      double metres = 1 / motion.pixelsPerMetre();
      Arrays.fill(weights, 1);
      double[] courses = new double[2 * steps.length * here.length];
      for (int h = 0; h < steps.length; h++) {
        // Beyond their reach, the paths keep their mean velocity.
        int known = Math.min(steps[h], paths.reach() - now);
        double[][] then = paths.at(now + known);
        for (int at = 0; at < 2 * here.length; at++) {
          courses[2 * (at / 2 * steps.length + h) + at % 2] =
              (then[at / 2][at % 2] - here[at / 2][at % 2]) * metres * steps[h] / known;
        }
      }
      return Optional.of(new Proposals(Source.OFFLINE_PATHS, weights, courses));
    }

    /** Loading asks the model again, which gives the same paths. */
    void transfer(State state) {
      inUse = transfer(inUse, state, "in use");
      next = transfer(next, state, "next");
    }

    private Request transfer(Request request, State walk, String name) {
      Request kept = walk.has(name) ? new Request() : request;
      if (kept != null) {
        walk.group(
            name,
            state -> {
              PathQueries.Query old = kept.query;
              kept.query =
                  new PathQueries.Query(
                      state.text("track", old.track()),
                      state.frame("frame", old.frame()),
                      new double[][] {
                        state.array("x", old.past()[0]), state.array("y", old.past()[1])
                      },
                      state.number("scale", old.pixelsPerMetre()));
              kept.age = state.whole("age", kept.age);
              kept.refused = state.flag("refused", kept.refused);
              boolean sent = state.flag("sent", kept.answer != null);
              if (state.isLoading() && sent) {
                send(List.of(kept));
              } else if (state.isLoading() && !kept.refused) {
                waiting.add(kept);
              }
            });
      }
      return kept;
    }
  }
}
