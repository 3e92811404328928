package orl.internal.engine.cuda.pass;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import orl.internal.engine.Outcome;
import orl.internal.engine.cuda.driver.Cleanup;
import orl.internal.engine.cuda.driver.Context;
import orl.internal.engine.cuda.driver.CudaFailure;
import orl.internal.engine.cuda.driver.Precision;
import orl.internal.support.UnavailableException;

/**
 * One run: cuts the jobs into passes that fit the card, and deals them to the streams in turn.
 * While one stream computes, the host packs the next pass and the other stream uploads it.
 */
public final class PassScheduler {
  /** The most bytes for one stream. It bounds page-locked memory, and keeps every index an int. */
  private static final long LARGEST_BUDGET = 1L << 30;

  /** The rest of the free memory is left for kernels' local memory, cuBLAS and the model. */
  private static final double SHARE = 0.75;

  private record Flight(PassStream carrier, Pass pass) {}

  private final List<PassStream> streams;
  private final Precision precision;
  private final ScoreKernels scoring;
  private final Optional<LearnerKernels> learners;
  private final PassTimer timer;
  private final Deque<Flight> flights = new ArrayDeque<>();
  private final List<Outcome> outcomes = new ArrayList<>();
  private long budget;
  private Optional<ResidentPaths.Block> resident;

  public PassScheduler(
      List<PassStream> streams,
      Precision precision,
      ScoreKernels scoring,
      Optional<LearnerKernels> learners,
      PassTimer timer) {
    this.streams = streams;
    this.precision = precision;
    this.scoring = scoring;
    this.learners = learners;
    this.timer = timer;
  }

  /** The jobs come longest first, and each has a scored step. */
  public List<Outcome> run(List<Job> jobs, Optional<ResidentPaths.Block> resident) {
    this.resident = resident;
    long held = streams.stream().mapToLong(carrier -> carrier.buffers().deviceBytes()).sum();
    budget =
        Math.min(
            LARGEST_BUDGET,
            (long) (SHARE * (double) (Context.freeMemory() + held) / streams.size()));
    try {
      for (int next = 0, turn = 0; next < jobs.size(); turn++) {
        if (flights.size() == streams.size()) {
          collectOldest();
        }
        next += submit(turn, jobs.subList(next, jobs.size()));
      }
      collectAll();
      return outcomes;
    } catch (RuntimeException | Error e) {
      // Nothing may still be using the buffers when they are reused or freed.
      streams.forEach(carrier -> Cleanup.after(e, carrier.stream()::synchronize));
      throw e;
    }
  }

  /** Submits the first jobs, and returns how many. Out of memory, it tries half as much. */
  private int submit(int turn, List<Job> waiting) {
    PassStream carrier = streams.get(turn % streams.size());
    for (boolean alone = false; ; alone = true) {
      Pass pass = take(waiting);
      long workspace = workspace(pass.layout().totals().learners());
      try {
        // Allocating can stall the card, so the second pass gets its memory before the first
        // starts.
        if (turn == 0 && !alone && pass.jobs().size() < waiting.size()) {
          streams.get(1).reserve(take(waiting.subList(pass.jobs().size(), waiting.size())));
        }
        carrier.submit(pass, scoring, learners, workspace, timer);
        if (!flights.isEmpty()) {
          carrier.stream().counter().overlap();
        }
        flights.add(new Flight(carrier, pass));
        return pass.jobs().size();
      } catch (CudaFailure e) {
        if (!e.isOutOfMemory()) {
          throw e;
        }
        carrier.stream().synchronize();
        collectAll();
        streams.forEach(each -> each.buffers().close());
        if (alone && pass.jobs().size() == 1 && workspace == 0) {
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

  private Pass take(List<Job> waiting) {
    int threads = learners.map(LearnerKernels::enoughThreads).orElse(Pass.ENOUGH_THREADS);
    return Pass.take(waiting, precision, resident, threads, budget - workspace(Integer.MAX_VALUE));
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
    outcomes.addAll(flight.carrier().collect(flight.pass(), timer));
  }
}
