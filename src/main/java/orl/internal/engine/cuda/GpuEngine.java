package orl.internal.engine.cuda;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import orl.internal.engine.Engine;
import orl.internal.engine.Learning;
import orl.internal.engine.Outcome;
import orl.internal.engine.Problem;
import orl.internal.engine.Task;
import orl.internal.support.Limits;

/** Both GPU back ends: owns what lives on the card from one run to the next. */
final class GpuEngine implements Engine {
  private final Backend backend;
  private final Precision precision;
  private final Device device;
  private final Context context;
  private final Cleanup cleanup = new Cleanup();
  private final Kernels kernels;
  private final List<Lane> lanes = new ArrayList<>();
  private Event origin;
  private boolean usesCublas;
  private boolean closed;
  private Optional<Gpu.Timing> lastTiming = Optional.empty();

  private GpuEngine(Backend backend, Precision precision, Device device) {
    this.backend = backend;
    this.precision = precision;
    this.device = device;
    usesCublas = backend == Backend.CUBLAS;
    kernels = new Kernels(device.capability());
    context = new Context(device);
  }

  /** Compiles and loads a program too, so that a broken installation shows before any work. */
  static Engine open(Backend backend, Precision precision, int ordinal) {
    Device device = Device.find(ordinal);
    Library.NVRTC.require();
    if (backend == Backend.CUBLAS) {
      Library.CUBLAS.require();
    }
    GpuEngine engine = new GpuEngine(backend, precision, device);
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
    Scoring scoring = new Scoring(kernels, precision);
    origin = new Event();
    cleanup.add(origin::close);
    lanes.add(new Lane(precision, scoring, cleanup));
    lanes.add(new Lane(precision, scoring, cleanup));
  }

  @Override
  public String name() {
    return usesCublas ? "cublas" : "cuda";
  }

  @Override
  public String description() {
    return device.description() + ", " + precision;
  }

  Optional<Gpu.Timing> lastTiming() {
    return lastTiming;
  }

  @Override
  public List<Outcome> run(List<Problem> batch, Task task) {
    if (closed) {
      throw new IllegalStateException("the engine is closed");
    }
    lastTiming = Optional.empty();
    List<Outcome> outcomes = new ArrayList<>();
    for (Problem problem : batch) {
      Limits.check(
          problem.dimension() == batch.get(0).dimension(),
          "a problem's dimension",
          "its batch's",
          problem.dimension());
      task.weightings().forEach(weighting -> weighting.priorOf(problem.experts()));
      outcomes.add(task.scoredSteps(problem) == 0 ? unscored(problem, task) : null);
    }
    // Longest first: a warp's threads then end together, and the slowest blocks start first.
    List<Integer> order =
        IntStream.range(0, batch.size())
            .filter(i -> outcomes.get(i) == null)
            .boxed()
            .sorted(Comparator.comparingInt(i -> -batch.get(i).steps()))
            .toList();
    List<Outcome> sorted = context.call(() -> solve(order.stream().map(batch::get).toList(), task));
    for (int i = 0; i < order.size(); i++) {
      outcomes.set(order.get(i), sorted.get(i));
    }
    return outcomes;
  }

  private static Outcome unscored(Problem problem, Task task) {
    Outcome.Blend blend =
        new Outcome.Blend(0, 0, new double[task.keepForecasts() ? problem.dimension() : 0][0]);
    return new Outcome(
        Collections.nCopies(task.weightings().size(), blend), new double[problem.experts()]);
  }

  private List<Outcome> solve(List<Problem> problems, Task task) {
    Optional<Learners> learners =
        problems.isEmpty()
            ? Optional.empty()
            : task.learning().map(learning -> learners(problems.get(0).dimension(), learning));
    Stopwatch stopwatch = new Stopwatch(origin);
    List<Outcome> outcomes =
        new Schedule(lanes, precision, task, learners, stopwatch).run(problems);
    lastTiming = Optional.of(stopwatch.timing());
    return outcomes;
  }

  private Learners learners(int dimension, Learning learning) {
    if (backend == Backend.CUDA
        || (backend == Backend.BY_SIZE && FusedLearners.fits(dimension, learning))) {
      return new FusedLearners(kernels, precision, dimension, learning);
    }
    usesCublas = true;
    return new CublasLearners(kernels, precision, dimension, learning);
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
