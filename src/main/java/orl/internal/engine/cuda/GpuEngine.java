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
import orl.internal.engine.cuda.compile.LoadedPrograms;
import orl.internal.engine.cuda.driver.Cleanup;
import orl.internal.engine.cuda.driver.Context;
import orl.internal.engine.cuda.driver.Device;
import orl.internal.engine.cuda.driver.Event;
import orl.internal.engine.cuda.driver.NvidiaLibrary;
import orl.internal.engine.cuda.driver.Precision;
import orl.internal.engine.cuda.learn.CublasLearners;
import orl.internal.engine.cuda.learn.FusedLearners;
import orl.internal.engine.cuda.pass.LearnerKernels;
import orl.internal.engine.cuda.pass.PassScheduler;
import orl.internal.engine.cuda.pass.PassStream;
import orl.internal.engine.cuda.pass.PassTimer;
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

  private final Kind backend;
  private final Precision precision;
  private final Device device;
  private final Context context;
  private final Cleanup cleanup = new Cleanup();
  private final LoadedPrograms kernels;
  private final List<PassStream> streams = new ArrayList<>();
  private Event origin;
  private boolean usesCublas;
  private boolean closed;
  private Optional<PassTimer.Timing> lastTiming = Optional.empty();

  private GpuEngine(Kind backend, Precision precision, Device device) {
    this.backend = backend;
    this.precision = precision;
    this.device = device;
    usesCublas = backend == Kind.CUBLAS;
    kernels = new LoadedPrograms(device.capability());
    context = new Context(device);
  }

  /** Compiles and loads a program too, so that a broken installation shows before any work. */
  static Engine open(Kind backend, Precision precision, int ordinal) {
    Device device = Device.find(ordinal);
    NvidiaLibrary.NVRTC.require();
    if (backend == Kind.CUBLAS) {
      NvidiaLibrary.CUBLAS.require();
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
    ScoreKernels scoring = new ScoreKernels(kernels, precision);
    origin = new Event();
    cleanup.add(origin::close);
    streams.add(new PassStream(precision, scoring, cleanup));
    streams.add(new PassStream(precision, scoring, cleanup));
  }

  @Override
  public String name() {
    return usesCublas ? "cublas" : "cuda";
  }

  @Override
  public String description() {
    return device.description() + ", " + precision;
  }

  @Override
  public long preferredLearners() {
    return PREFERRED_LEARNERS;
  }

  Optional<PassTimer.Timing> lastTiming() {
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
    Optional<LearnerKernels> learners =
        problems.isEmpty()
            ? Optional.empty()
            : task.learning().map(learning -> learners(problems.get(0).dimension(), learning));
    PassTimer timer = new PassTimer(origin);
    List<Outcome> outcomes =
        new PassScheduler(streams, precision, task, learners, timer).run(problems);
    lastTiming = Optional.of(timer.timing());
    return outcomes;
  }

  private LearnerKernels learners(int dimension, Learning learning) {
    if (backend == Kind.CUDA
        || (backend == Kind.BY_SIZE && FusedLearners.fits(dimension, learning))) {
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
