package orl.internal.engine.cuda.learn;

import java.util.List;
import jcuda.Pointer;
import orl.internal.engine.Learning;
import orl.internal.engine.cuda.compile.LoadedPrograms;
import orl.internal.engine.cuda.compile.Program;
import orl.internal.engine.cuda.driver.Address;
import orl.internal.engine.cuda.driver.Blas;
import orl.internal.engine.cuda.driver.Blas.Matrices;
import orl.internal.engine.cuda.driver.Buffers;
import orl.internal.engine.cuda.driver.Kernel;
import orl.internal.engine.cuda.driver.NvidiaLibrary;
import orl.internal.engine.cuda.driver.Precision;
import orl.internal.engine.cuda.driver.Stream;
import orl.internal.engine.cuda.pass.DevicePass;
import orl.internal.engine.cuda.pass.LearnerKernels;
import orl.internal.engine.cuda.pass.PassStream;

/**
 * The {@code cublas} back end. Learners go in groups that fit the workspace, and in each round
 * every learner of the group makes one update and one prediction. The host only queues; it reads
 * nothing back between rounds. The kernels are in batched.cu.
 */
public final class CublasLearners implements LearnerKernels {
  /** Enough to fill a card, and within the limit of a grid's second and third dimensions. */
  private static final int LARGEST_GROUP = 65_535;

  private final Learning learning;
  private final Precision precision;
  private final int dimension;
  private final int width;
  private final Kernel prepare;
  private final Kernel gather;
  private final Kernel safeguard;
  private final Kernel confine;
  private final Kernel scatter;

  public CublasLearners(
      LoadedPrograms kernels, Precision precision, int dimension, Learning learning) {
    NvidiaLibrary.CUBLAS.require();
    this.learning = learning;
    this.precision = precision;
    this.dimension = dimension;
    width = dimension * learning.memory();
    Program program = Program.batched(precision, dimension, learning);
    prepare = kernels.get(program, "prepare");
    gather = kernels.get(program, "gather");
    safeguard = kernels.get(program, "safeguard");
    confine = kernels.get(program, "confine");
    scatter = kernels.get(program, "scatter");
  }

  @Override
  public long workspace(long budget, int learners) {
    return Math.min(budget / 2, Math.min(learners, LARGEST_GROUP) * bytesPerLearner());
  }

  /** The sum of what a {@link Group} allocates. */
  private long bytesPerLearner() {
    long values =
        Blas.padded(dimension * width)
            + Blas.padded((width + 1) * width)
            + Blas.padded(width * width)
            + 3L * Blas.padded(width)
            + 2L * Blas.padded(dimension)
            + Blas.padded((width + 1 + dimension) * width);
    return values * precision.bytes + 4 * Long.BYTES;
  }

  @Override
  public void enqueue(PassStream carrier, DevicePass data, long workspace) {
    int learners = data.totals().learners();
    if (learners == 0) {
      return;
    }
    Group group =
        new Group(
            carrier, data, (int) Math.min(learners, Math.max(1, workspace / bytesPerLearner())));
    for (int first = 0; first < learners; first += group.capacity) {
      group.run(first, Math.min(group.capacity, learners - first));
    }
  }

  private final class Group {
    private final Stream stream;
    private final Buffers buffers;
    private final Blas blas;
    private final DevicePass data;
    private final int capacity;
    private final Matrices models;
    private final Matrices stacks;
    private final Matrices reflectors;
    private final Matrices factors;
    private final Matrices regressors;
    private final Matrices surprises;
    private final Matrices queries;
    private final Matrices answers;
    private final Address scratch;
    private final Address stackList;
    private final Address reflectorList;
    private final Address factorList;
    private final Address regressorList;
    private final Pointer info;

    Group(PassStream carrier, DevicePass data, int capacity) {
      stream = carrier.stream();
      buffers = carrier.buffers();
      blas = carrier.blas();
      this.data = data;
      this.capacity = capacity;
      models = matrices("models", dimension, width);
      stacks = matrices("stacks", width + 1, width);
      reflectors = matrices("reflectors", width, 1);
      factors = matrices("factors", width, width);
      regressors = matrices("regressors", width, 1);
      surprises = matrices("surprises", dimension, 1);
      queries = matrices("queries", width, 1);
      answers = matrices("answers", dimension, 1);
      scratch = matrices("scratch", width + 1 + dimension, width).start();
      stackList = pointers("stack list");
      reflectorList = pointers("reflector list");
      factorList = pointers("factor list");
      regressorList = pointers("regressor list");
      info = buffers.onHost("info", Integer.BYTES);
    }

    private Matrices matrices(String name, int rows, int columns) {
      long bytes = (long) capacity * Blas.padded(rows * columns) * precision.bytes;
      return new Matrices(buffers.onDevice(name, bytes), rows, columns);
    }

    private Address pointers(String name) {
      return buffers.onDevice(name, (long) capacity * Long.BYTES);
    }

    void run(int first, int size) {
      stream.launch(
          prepare,
          size,
          size,
          learning.regularizer(),
          learning.initial(),
          models.start(),
          stacks.start(),
          reflectors.start(),
          factors.start(),
          regressors.start(),
          stackList,
          reflectorList,
          factorList,
          regressorList);
      double ridge = learning.regularizer();
      // Episodes come longest first, so those that have ended drop off the end of the group.
      for (int step = data.horizon();
          data.pass().learnersAt(step) > first;
          step += learning.copies()) {
        ridge *= learning.forgetting();
        round(first, Math.min(size, data.pass().learnersAt(step) - first), step, ridge);
      }
    }

    private void round(int first, int count, int step, double ridge) {
      List<Object> who = List.of(data.table(), first, count, data.horizon(), step);
      stream.launch(
          gather,
          count,
          who,
          learning.stride(),
          learning.forgetting(),
          data.paths(),
          stacks.start(),
          regressors.start(),
          surprises.start(),
          queries.start(),
          answers.start());
      // e - M z
      blas.subtractProduct(surprises, models, regressors, count);
      // P = gamma P + z z', as the triangular factor of [sqrt(gamma) R; z']
      blas.factorize(stackList, width + 1, width, reflectorList, info, count);
      // A subnormal ridge is as good as none.
      stream.launch(
          safeguard,
          count,
          count,
          Learning.CONDITION_FLOOR,
          learning.regularizer(),
          ridge < Double.MIN_NORMAL ? 0 : ridge,
          stacks.start(),
          factors.start(),
          scratch);
      // M += (e - M z) (P^-1 z)'
      blas.solve(factorList, regressorList, width, count);
      blas.addOuterProduct(models, surprises, regressors, count);
      if (learning.bounded()) {
        stream.launch(confine, count, count, learning.normBound(), models.start(), scratch);
      }
      blas.addProduct(answers, models, queries, count);
      stream.launch(scatter, count, who, data.paths(), answers.start());
    }
  }
}
