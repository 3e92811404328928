package orl.internal.engine.cuda;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import orl.internal.engine.Engine;
import orl.internal.engine.Learning;
import orl.internal.engine.Outcome;
import orl.internal.engine.Problem;
import orl.internal.engine.Task;
import orl.internal.engine.cuda.compile.LoadedPrograms;
import orl.internal.engine.cuda.driver.CallCounter;
import orl.internal.engine.cuda.driver.Cleanup;
import orl.internal.engine.cuda.driver.Context;
import orl.internal.engine.cuda.driver.Device;
import orl.internal.engine.cuda.driver.Event;
import orl.internal.engine.cuda.driver.NvidiaLibrary;
import orl.internal.engine.cuda.driver.Precision;
import orl.internal.engine.cuda.learn.CublasLearners;
import orl.internal.engine.cuda.learn.FusedLearners;
import orl.internal.engine.cuda.pass.Job;
import orl.internal.engine.cuda.pass.LearnerKernels;
import orl.internal.engine.cuda.pass.PassScheduler;
import orl.internal.engine.cuda.pass.PassStream;
import orl.internal.engine.cuda.pass.PassTimer;
import orl.internal.engine.cuda.pass.ResidentPaths;
import orl.internal.engine.cuda.pass.ScoreKernels;
import orl.internal.support.Limits;

/** Both GPU back ends: owns what lives on the card from one run to the next. */
final class GpuEngine implements Engine {
  /** Which learners it runs. */
  enum Kind {
    CUDA,
    CUBLAS,
    BY_SIZE
  }

  /** Several passes, so that uploads overlap kernels, even though short episodes have fewer. */
  private static final long PREFERRED_LEARNERS = 1 << 20;

  /** About the most numbers in the outcomes that are held at once. */
  private static final long MOST_VALUES = 1 << 22;

  private final Kind backend;
  private final Precision precision;
  private final Device device;
  private final Context context;
  private final Cleanup cleanup = new Cleanup();
  private final LoadedPrograms kernels;
  private final List<PassStream> streams = new ArrayList<>();
  private final CallCounter counter = new CallCounter();
  private final Map<Precision, ScoreKernels> scoring = new EnumMap<>(Precision.class);
  private Event origin;
  private boolean closed;
  private Optional<PassTimer.Timing> lastTiming = Optional.empty();

  private GpuEngine(Kind backend, Precision precision, Device device, Optional<Path> cache) {
    this.backend = backend;
    this.precision = precision;
    this.device = device;
    kernels = new LoadedPrograms(device, cache);
    context = new Context(device);
  }

  /** Compiles and loads a program too, so that a broken installation shows before any work. */
  static Engine open(Kind backend, Precision precision, int ordinal, Optional<Path> cache) {
    Device device = Device.find(ordinal);
    NvidiaLibrary.NVRTC.require();
    if (backend == Kind.CUBLAS) {
      NvidiaLibrary.CUBLAS.require();
    }
    GpuEngine engine = new GpuEngine(backend, precision, device, cache);
    try {
      engine.context.run(engine::acquire);
      return engine;
    } catch (RuntimeException | Error e) {
      Cleanup.after(e, engine::close);
      throw e;
    }
  }

  private void acquire() {
    cleanup.add(kernels::close);
    scoring(precision);
    origin = new Event();
    cleanup.add(origin::close);
    streams.add(new PassStream(counter, cleanup));
    streams.add(new PassStream(counter, cleanup));
  }

  @Override
  public String name() {
    return backend == Kind.CUBLAS ? "cublas" : "cuda";
  }

  @Override
  public String nameFor(int dimension, Learning learning) {
    return fuses(dimension, learning) ? "cuda" : "cublas";
  }

  private boolean fuses(int dimension, Learning learning) {
    return backend == Kind.CUDA
        || (backend == Kind.BY_SIZE && FusedLearners.fits(dimension, learning));
  }

  @Override
  public String description() {
    return device.description() + ", " + precision;
  }

  @Override
  public long preferredLearners() {
    return PREFERRED_LEARNERS;
  }

  /** While set, launches and cuBLAS calls are counted but not made, and outcomes mean nothing. */
  void skipLaunches(boolean skip) {
    streams.forEach(carrier -> carrier.stream().skipLaunches(skip));
  }

  CallCounter counter() {
    return counter;
  }

  /** How many times faster its card would be in floats; 1 if it is using them. */
  int fp32SpeedUp() {
    return precision == Precision.FP32 ? 1 : device.fp64Slowdown();
  }

  Optional<PassTimer.Timing> lastTiming() {
    return lastTiming;
  }

  @Override
  public List<Outcome> run(List<Problem> batch, Task task) {
    List<Outcome> outcomes = new ArrayList<>();
    runAll(batch, List.of(task), (own, index) -> outcomes.addAll(own));
    return outcomes;
  }

  @Override
  public void runAll(List<Problem> batch, List<Task> tasks, ObjIntConsumer<List<Outcome>> results) {
    if (closed) {
      throw new IllegalStateException("the engine is closed");
    }
    for (Problem problem : batch) {
      Limits.check(
          problem.dimension() == batch.get(0).dimension(),
          "a problem's dimension",
          "its batch's",
          problem.dimension());
    }
    lastTiming = Optional.empty();
    PassTimer timer = new PassTimer(origin);
    context.run(
        () -> {
          try (ResidentPaths paths =
              new ResidentPaths(tasks.size() > 1 ? batch : List.of(), streams.get(0).stream())) {
            for (List<Integer> group : sideBySide(batch, tasks)) {
              List<List<Outcome>> outcomes =
                  solve(batch, group.stream().map(tasks::get).toList(), paths, timer);
              for (int i = 0; i < group.size(); i++) {
                results.accept(outcomes.get(i), group.get(i));
              }
            }
          }
        });
    lastTiming = Optional.of(timer.timing());
  }

  /**
   * The tasks' indices, in groups of one shape. A group ends once it fills the card or the heap.
   */
  private static List<List<Integer>> sideBySide(List<Problem> batch, List<Task> tasks) {
    Map<Task, List<Integer>> alike = new LinkedHashMap<>();
    for (int i = 0; i < tasks.size(); i++) {
      alike.computeIfAbsent(shape(tasks.get(i)), absent -> new ArrayList<>()).add(i);
    }
    List<List<Integer>> groups = new ArrayList<>();
    alike.forEach(
        (shape, indices) -> {
          long learners = 1;
          long values = 1;
          for (Problem problem : batch) {
            learners += (long) problem.experts() * Math.min(shape.horizon(), problem.steps());
            long forecasts =
                shape.keepForecasts() ? (long) problem.steps() * problem.dimension() : 0;
            values += problem.experts() + (2 + forecasts) * shape.weightings().size();
          }
          int size = 1 + (int) Math.min(PREFERRED_LEARNERS / learners, MOST_VALUES / values);
          for (int from = 0; from < indices.size(); from += size) {
            groups.add(indices.subList(from, Math.min(indices.size(), from + size)));
          }
        });
    return groups;
  }

  /** The task without those numbers that may differ within a pass. */
  private static Task shape(Task task) {
    Optional<Learning> learning =
        task.learning()
            .map(own -> new Learning(own.memory(), 1, 1, own.bounded() ? 1 : own.normBound(), 0));
    return new Task(task.horizon(), learning, task.weightings(), task.keepForecasts());
  }

  private List<List<Outcome>> solve(
      List<Problem> batch, List<Task> alike, ResidentPaths paths, PassTimer timer) {
    Task first = alike.get(0);
    Map<Task, List<Outcome>> outcomes = new LinkedHashMap<>();
    for (Task task : alike) {
      outcomes.put(
          task, new ArrayList<>(batch.stream().map(problem -> unscored(problem, task)).toList()));
    }
    // Longest first: a warp's threads then end together, and the slowest blocks start first.
    List<Job> jobs =
        IntStream.range(0, batch.size())
            .filter(i -> first.scoredSteps(batch.get(i)) > 0)
            .boxed()
            .sorted(Comparator.comparingInt(i -> -batch.get(i).steps()))
            .flatMap(i -> outcomes.keySet().stream().map(task -> new Job(i, batch.get(i), task)))
            .toList();
    for (Precision each : Precision.values()) {
      List<Job> own = jobs.stream().filter(job -> precisionOf(job) == each).toList();
      if (own.isEmpty()) {
        continue;
      }
      Optional<LearnerKernels> learners =
          first.learning().map(learning -> learners(each, batch.get(0).dimension(), learning));
      List<Outcome> solved =
          new PassScheduler(streams, each, scoring(each), learners, timer).run(own, paths.in(each));
      for (int i = 0; i < own.size(); i++) {
        outcomes.get(own.get(i).task()).set(own.get(i).source(), solved.get(i));
      }
    }
    return alike.stream().map(outcomes::get).toList();
  }

  private Precision precisionOf(Job job) {
    return job.needsDoubles() ? Precision.FP64 : precision;
  }

  private ScoreKernels scoring(Precision wanted) {
    return scoring.computeIfAbsent(wanted, each -> new ScoreKernels(kernels, each));
  }

  private static Outcome unscored(Problem problem, Task task) {
    Outcome.Blend blend =
        new Outcome.Blend(0, 0, new double[task.keepForecasts() ? problem.dimension() : 0][0]);
    return new Outcome(
        Collections.nCopies(task.weightings().size(), blend), new double[problem.experts()]);
  }

  private LearnerKernels learners(Precision wanted, int dimension, Learning learning) {
    return fuses(dimension, learning)
        ? new FusedLearners(kernels, wanted, dimension, learning)
        : new CublasLearners(kernels, wanted, dimension, learning);
  }

  @Override
  public void close() {
    if (!closed) {
      closed = true;
      try (context) {
        context.run(cleanup::close);
      }
    }
  }
}
