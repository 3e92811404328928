package orl.internal.engine.cuda;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import orl.internal.engine.Outcome;
import orl.internal.engine.Problem;
import orl.internal.engine.Task;
import orl.internal.support.UnavailableException;

/**
 * One run: cuts the problems into passes that fit the card, and deals them to the lanes in turn.
 * While one lane computes, the host packs the next pass and the other lane uploads it.
 */
final class Schedule {
  /** The most bytes for one lane. It bounds page-locked memory, and keeps every index an int. */
  private static final long LARGEST_BUDGET = 1L << 30;

  /** The rest of the free memory is left for kernels' local memory, cuBLAS and the model. */
  private static final double SHARE = 0.75;

  private record Flight(Lane lane, Pass pass) {}

  private final List<Lane> lanes;
  private final Precision precision;
  private final Task task;
  private final Optional<Learners> learners;
  private final Stopwatch stopwatch;
  private final Deque<Flight> flights = new ArrayDeque<>();
  private final List<Outcome> outcomes = new ArrayList<>();
  private long budget;

  Schedule(
      List<Lane> lanes,
      Precision precision,
      Task task,
      Optional<Learners> learners,
      Stopwatch stopwatch) {
    this.lanes = lanes;
    this.precision = precision;
    this.task = task;
    this.learners = learners;
    this.stopwatch = stopwatch;
  }

  /** The problems come longest first, and each has a scored step. */
  List<Outcome> run(List<Problem> problems) {
    long held = lanes.stream().mapToLong(lane -> lane.buffers().deviceBytes()).sum();
    budget =
        Math.min(
            LARGEST_BUDGET, (long) (SHARE * (double) (Context.freeMemory() + held) / lanes.size()));
    try {
      for (int next = 0, turn = 0; next < problems.size(); turn++) {
        if (flights.size() == lanes.size()) {
          collectOldest();
        }
        next += submit(lanes.get(turn % lanes.size()), problems.subList(next, problems.size()));
      }
      collectAll();
      return outcomes;
    } catch (RuntimeException | Error e) {
      // Nothing may still be using the buffers when they are reused or freed.
      lanes.forEach(lane -> Cleanup.after(e, lane.stream()::synchronize));
      throw e;
    }
  }

  /** Submits the first problems, and returns how many. Out of memory, it tries half as much. */
  private int submit(Lane lane, List<Problem> waiting) {
    for (boolean alone = false; ; alone = true) {
      Pass pass = Pass.take(waiting, task, precision, budget - workspace(Integer.MAX_VALUE));
      long workspace = workspace(pass.layout().totals().learners());
      try {
        lane.submit(pass, learners, workspace, stopwatch);
        flights.add(new Flight(lane, pass));
        return pass.problems().size();
      } catch (CudaFailure e) {
        if (!e.isOutOfMemory()) {
          throw e;
        }
        lane.stream().synchronize();
        collectAll();
        lanes.forEach(each -> each.buffers().close());
        if (alone && pass.problems().size() == 1 && workspace == 0) {
          throw new UnavailableException(
              "the GPU is out of memory for one episode of "
                  + (pass.layout().deviceBytes() >> 10)
                  + " KiB; stop other programs that use it, or use --backend cpu",
              e);
        }
        budget = Math.min(budget, pass.layout().deviceBytes() + workspace) / 2;
      }
    }
  }

  private long workspace(int count) {
    return learners.map(those -> those.workspace(budget, count)).orElse(0L);
  }

  private void collectAll() {
    while (!flights.isEmpty()) {
      collectOldest();
    }
  }

  private void collectOldest() {
    Flight flight = flights.remove();
    outcomes.addAll(flight.lane().collect(flight.pass(), stopwatch));
  }
}
