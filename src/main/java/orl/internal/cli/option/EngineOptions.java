package orl.internal.cli.option;

import com.google.gson.JsonObject;
import orl.internal.backend.Backends;
import orl.internal.engine.Engine;
import orl.internal.support.Progress;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that choose a back end. */
public final class EngineOptions {
  /** Named as on the command line. */
  public enum Backend {
    auto,
    cpu,
    reference,
    cuda,
    cublas
  }

  /** Named as on the command line. */
  public enum Precision {
    fp64,
    fp32
  }

  @Option(
      names = "--backend",
      paramLabel = "NAME",
      description = "One of ${COMPLETION-CANDIDATES} (default: auto, a GPU if one works and pays).")
  public Backend backend = Backend.auto;

  @Option(
      names = "--precision",
      paramLabel = "NAME",
      description = "fp64, or fp32 on a GPU (default: fp64).")
  public Precision precision = Precision.fp64;

  @Mixin public DeviceOptions device;

  /** Refuses flags that contradict each other, before any data is read. */
  public void check() {
    Backends.check(backend.name(), precision == Precision.fp32);
  }

  /** Whether a GPU back end was named. It needs no job's size, and is best found missing early. */
  public boolean namesGpu() {
    return backend == Backend.cuda || backend == Backend.cublas;
  }

  /** Opens the engine for a job of unknown size, and says which. */
  public Engine open(InputOptions input, Progress progress) {
    return open(Backends.ANY_SIZE, input, progress);
  }

  /** Opens the engine for a job of this many steps x experts, and says which. */
  public Engine open(long expertSteps, InputOptions input, Progress progress) {
    int card = device.namesCard() ? device.card() : Backends.ANY_CARD;
    return Backends.open(
        backend.name(),
        precision == Precision.fp32,
        card,
        device.threads(),
        expertSteps,
        input.cacheFolder(),
        progress::note);
  }

  /** Where a result was computed, for its JSON. */
  public JsonObject machine(Engine engine) {
    JsonObject machine = new JsonObject();
    machine.addProperty("engine", engine.description());
    machine.addProperty("threads", device.threads());
    machine.addProperty("os", System.getProperty("os.name") + " " + System.getProperty("os.arch"));
    return machine;
  }
}
