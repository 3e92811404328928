package orl.internal.engine.cuda.learn;

import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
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
import orl.internal.engine.cuda.pass.Pass;
import orl.internal.engine.cuda.pass.PassStream;

/**
 * The {@code cublas} back end. Learners take turns in the {@link Slots} that fit the workspace, and
 * in each round every busy slot makes one update and one prediction. The host only queues; it reads
 * nothing back between rounds. The kernels are in batched.cu.
 */
public final class CublasLearners implements LearnerKernels {
  private static final int MOST_SLOTS = 1 << 19;

  private final Learning learning;
  private final Precision precision;
  private final int dimension;
  private final int width;
  private final Kernel prepare;
  private final Kernel exchange;
  private final Kernel safeguard;
  private final Kernel confine;

  public CublasLearners(
      LoadedPrograms kernels, Precision precision, int dimension, Learning learning) {
    NvidiaLibrary.CUBLAS.require();
    this.learning = learning;
    this.precision = precision;
    this.dimension = dimension;
    width = dimension * learning.memory();
    Program program = Program.batched(precision, dimension, learning);
    prepare = kernels.get(program, "prepare");
    exchange = kernels.get(program, "exchange");
    safeguard = kernels.get(program, "safeguard");
    confine = kernels.get(program, "confine");
  }

  /** Enough to fill the slots several times over: only a pass's last rounds can run short. */
  @Override
  public int enoughThreads() {
    return 2 * MOST_SLOTS;
  }

  @Override
  public long workspace(long budget, int learners) {
    int largest = Math.min(MOST_SLOTS, LaunchLimits.of(dimension, learning).updates());
    return Math.min(budget / 2, Math.min(learners, largest) * bytesPerLearner());
  }

  /** The sum of what a {@link Group} allocates. */
  private long bytesPerLearner() {
    long values =
        Blas.padded(dimension * width)
            + Blas.padded(1)
            + Blas.padded((width + 1) * (width + 1))
            + Blas.padded(width + 1)
            + Blas.padded(width * width)
            + 2L * Blas.padded(width)
            + 2L * Blas.padded(dimension)
            + Blas.padded((width + 1 + dimension) * width);
    return values * precision.bytes + 5 * Long.BYTES;
  }

  @Override
  public void enqueue(PassStream carrier, DevicePass data, long workspace) {
    int learners = data.totals().learners();
    if (learners == 0) {
      return;
    }
    Pass pass = data.pass();
    IntUnaryOperator lasting = round -> pass.learnersIn(round, 0, learners);
    // With fewer slots than this, the pass would take more rounds than its longest episode.
    long even =
        IntStream.range(0, pass.rounds()).mapToLong(lasting::applyAsInt).sum() / pass.rounds() + 1;
    int capacity =
        (int)
            Math.min(
                Math.min(learners, Math.max(Pass.FULL_CARD, even)),
                Math.max(1, workspace / bytesPerLearner()));
    new Group(carrier, data, capacity).run(new Slots(capacity, lasting, pass.rounds()));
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
    private final Matrices gains;
    private final Matrices surprises;
    private final Matrices queries;
    private final Matrices answers;
    private final Address occupants;
    private final Address ridges;
    private final Address scratch;
    private final Address stackList;
    private final Address reflectorList;
    private final Address factorList;
    private final Address gainList;
    private final Pointer info;

    Group(PassStream carrier, DevicePass data, int capacity) {
      stream = carrier.stream();
      buffers = carrier.buffers();
      blas = carrier.blas(precision);
      this.data = data;
      this.capacity = capacity;
      models = matrices("models", dimension, width);
      stacks = matrices("stacks", width + 1, width + 1);
      reflectors = matrices("reflectors", width + 1, 1);
      factors = matrices("factors", width, width);
      gains = matrices("gains", width, 1);
      surprises = matrices("surprises", dimension, 1);
      queries = matrices("queries", width, 1);
      answers = matrices("answers", dimension, 1);
      occupants = buffers.onDevice("occupants", capacity * 2L * Integer.BYTES);
      ridges = matrices("ridges", 1, 1).start();
      scratch = matrices("scratch", width + 1 + dimension, width).start();
      stackList = pointers("stack list");
      reflectorList = pointers("reflector list");
      factorList = pointers("factor list");
      gainList = pointers("gain list");
      info = buffers.onHost("info", Integer.BYTES);
    }

    private Matrices matrices(String name, int rows, int columns) {
      long bytes = (long) capacity * Blas.padded(rows * columns) * precision.bytes;
      return new Matrices(buffers.onDevice(name, bytes), rows, columns);
    }

    private Address pointers(String name) {
      return buffers.onDevice(name, (long) capacity * Long.BYTES);
    }

    void run(Slots slots) {
      List<Object> who = List.of(data.table(), occupants);
      for (int round = 0, count = capacity; count > 0; round++) {
        for (Slots.Admission admission : slots.admit(round)) {
          stream.launch(
              prepare,
              admission.count(),
              who,
              admission.count(),
              data.horizon(),
              data.paths(),
              round,
              admission.slot(),
              admission.learner(),
              answers.start(),
              models.start(),
              ridges,
              stacks.start(),
              reflectors.start(),
              factors.start(),
              gains.start(),
              stackList,
              reflectorList,
              factorList,
              gainList);
        }
        // Learners that have just had their last round still have a forecast to write.
        stream.launch(
            exchange,
            count,
            who,
            count,
            data.horizon(),
            data.paths(),
            round,
            stacks.start(),
            surprises.start(),
            queries.start(),
            answers.start());
        count = slots.extent();
        if (count > 0) {
          stream.counter().learn(slots.busy(), 1, slots.busy());
          round(List.of(who, count), count);
        }
      }
    }

    private void round(List<Object> who, int count) {
      // P = gamma P + z z', as the triangular factor of [sqrt(gamma) R; z']
      blas.factorize(stackList, width + 1, width + 1, reflectorList, info, count);
      stream.launch(
          safeguard,
          count,
          who,
          Learning.CONDITION_FLOOR,
          ridges,
          stacks.start(),
          factors.start(),
          gains.start(),
          scratch);
      // M += (e - M z) (P^-1 z)'
      blas.solve(factorList, gainList, width, count);
      blas.addOuterProduct(models, surprises, gains, count);
      if (learning.bounded()) {
        stream.launch(confine, count, who, models.start(), scratch);
      }
      blas.addProduct(answers, models, queries, count);
    }
  }
}
