package orl.internal.backend;

import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;
import orl.internal.engine.Engine;
import orl.internal.engine.cpu.CpuEngine;
import orl.internal.engine.cuda.Gpu;
import orl.internal.engine.reference.ReferenceEngine;
import orl.internal.support.BadInputException;
import orl.internal.support.Limits;
import orl.internal.support.UnavailableException;

/** Chooses and opens an engine by the name that {@code --backend} takes. */
public final class Backends {
  /** For {@code card} when the user named none: the first, or the CPU if that is better. */
  public static final int ANY_CARD = -1;

  /** For {@code expertSteps} when the job's size is not known. */
  public static final long ANY_SIZE = Long.MAX_VALUE;

  /**
   * Below this, {@code auto} stays on the CPU. One core does it in about the time that a CUDA
   * context and the kernels' first compilation take.
   */
  private static final long WORTH_A_CARD = 20_000_000;

  /** Cards for data centres have a ratio of 2 or 3, and the others one of 32 or 64. */
  private static final int SLOW_FP64 = 16;

  /**
   * A smaller job is over in scalar code before the JIT has compiled the vector code. The two agree
   * to within the projection's tolerance, and not to the last bit.
   */
  public static final long WORTH_VECTORS = 100_000;

  private Backends() {}

  /**
   * Opens an engine, and tells {@code notes} which. A request that only a GPU can meet (its back
   * end, fp32 or a card) never falls back to the CPU.
   *
   * @param name auto, cpu, reference, cuda or cublas
   * @param card counted from 0, or {@link #ANY_CARD}
   * @param expertSteps the job's steps x experts, times a sweep's points; or {@link #ANY_SIZE}
   * @param cache where a GPU back end keeps its compiled kernels, if anywhere
   * @throws UnavailableException naming the missing piece and the cure
   */
  public static Engine open(
      String name,
      boolean fp32,
      int card,
      int threads,
      long expertSteps,
      Optional<Path> cache,
      Consumer<String> notes) {
    check(name, fp32);
    return switch (name) {
      case "cpu" -> cpu(threads, expertSteps, "", notes);
      case "reference" -> announce(new ReferenceEngine(threads), "", notes);
      case "auto" ->
          fp32 || card != ANY_CARD
              ? gpu(name, fp32, card, cache, notes)
              : best(threads, expertSteps, cache, notes);
      default -> gpu(name, fp32, card, cache, notes);
    };
  }

  /** Refuses a choice that no machine could meet, which is worth doing before data is read. */
  public static void check(String name, boolean fp32) {
    Limits.check(
        name.matches("auto|cpu|reference|cuda|cublas"),
        "the back end",
        "auto, cpu, reference, cuda or cublas",
        name);
    if (fp32 && name.matches("cpu|reference")) {
      throw new BadInputException("--precision fp32 is for the GPU back ends, cuda and cublas");
    }
  }

  private static Engine best(
      int threads, long expertSteps, Optional<Path> cache, Consumer<String> notes) {
    try {
      Gpu.lookForDriver();
      return expertSteps < WORTH_A_CARD
          ? cpu(threads, expertSteps, "; the job is too small to pay for starting a GPU", notes)
          : gpu("auto", false, ANY_CARD, cache, notes);
    } catch (UnavailableException noGpu) {
      String reason = noGpu.getMessage().split("[;(]|\\. ", 2)[0].strip();
      return cpu(threads, expertSteps, "; no GPU: " + reason + " (see orl doctor)", notes);
    }
  }

  private static Engine gpu(
      String name, boolean fp32, int card, Optional<Path> cache, Consumer<String> notes) {
    Engine engine = announce(Gpu.open(name, fp32, Math.max(0, card), cache), "", notes);
    if (Gpu.fp32SpeedUp(engine) >= SLOW_FP64) {
      notes.accept(
          "this card's arithmetic is "
              + Gpu.fp32SpeedUp(engine)
              + " times as fast in floats; --precision fp32 uses them, at a small cost in"
              + " accuracy");
    }
    return engine;
  }

  private static Engine cpu(int threads, long expertSteps, String why, Consumer<String> notes) {
    if (expertSteps < WORTH_VECTORS) {
      return announce(CpuEngine.scalar(threads), why, notes);
    }
    Engine engine = announce(new CpuEngine(threads), why, notes);
    CpuEngine.whyNotVectorised()
        .ifPresent(
            reason ->
                notes.accept(
                    "warning: the CPU engine is several times slower than it could be: " + reason));
    return engine;
  }

  private static Engine announce(Engine engine, String why, Consumer<String> notes) {
    notes.accept("back end: " + engine.name() + " (" + engine.description() + ")" + why);
    return engine;
  }
}
