package orl.internal.engine.cpu;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Optional;
import orl.internal.engine.Engine;
import orl.internal.engine.Outcome;
import orl.internal.engine.Problem;
import orl.internal.engine.Task;
import orl.internal.support.Workers;

/** Threads across problems and, for n > 1, vector lanes across each problem's learners. */
public final class CpuEngine implements Engine {
  private static final EpisodeSolver SCALAR = new ScalarSolver();

  private final Workers workers;
  private final EpisodeSolver[] solvers;

  public CpuEngine(int threads) {
    this(threads, whyNotVectorised().isEmpty());
  }

  CpuEngine(int threads, boolean vectorised) {
    workers = new Workers(threads);
    solvers = new EpisodeSolver[threads];
    for (int i = 0; i < threads; i++) {
      solvers[i] = vectorised ? vectorSolver() : SCALAR;
    }
  }

  /** An engine that needs no warming up, for small jobs. */
  public static CpuEngine scalar(int threads) {
    return new CpuEngine(threads, false);
  }

  /** Why this JVM gets the scalar kernel, and the cure; empty if it gets the vector kernel. */
  public static Optional<String> whyNotVectorised() {
    if (!hasVectorApi()) {
      return Optional.of(
          "the Vector API is off; start Java with --add-modules=jdk.incubator.vector");
    }
    // Without C2 or hardware FMA the Vector API is emulated, hundreds of times slower than scalars.
    try {
      HotSpotDiagnosticMXBean vm =
          ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
      if (!vm.getVMOption("UseFMA").getValue().equals("true")) {
        return Optional.of("this processor has no fused multiply-add");
      }
      if (vm.getVMOption("TieredCompilation").getValue().equals("true")
          && !vm.getVMOption("TieredStopAtLevel").getValue().equals("4")) {
        return Optional.of("the C2 compiler is off; remove -XX:TieredStopAtLevel");
      }
    } catch (IllegalArgumentException | LinkageError notHotSpot) {
      return Optional.of("this JVM is not HotSpot; use an OpenJDK build");
    }
    return Optional.empty();
  }

  /** The command line loads the module late, so it need not be in the boot layer. */
  private static boolean hasVectorApi() {
    return ClassLoader.getSystemResource("jdk/incubator/vector/Vector.class") != null;
  }

  /** By name, so that no class that mentions the incubating module loads without it. */
  private static EpisodeSolver vectorSolver() {
    try {
      return Class.forName("orl.internal.engine.vector.VectorSolver")
          .asSubclass(EpisodeSolver.class)
          .getConstructor()
          .newInstance();
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("the vector kernel is missing from the jar", e);
    }
  }

  @Override
  public String name() {
    return "cpu";
  }

  @Override
  public String description() {
    return solvers[0].description() + ", threads: " + workers.threads();
  }

  @Override
  public List<Outcome> run(List<Problem> batch, Task task) {
    return workers.map(
        batch,
        (worker, problem) ->
            (problem.dimension() > 1 ? solvers[worker] : SCALAR).solve(problem, task));
  }

  @Override
  public void close() {
    workers.close();
  }
}
