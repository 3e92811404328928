package orl.internal.cli.option;

import com.google.gson.JsonObject;
import orl.internal.engine.Engine;
import orl.internal.engine.cpu.CpuEngine;
import orl.internal.engine.cuda.Gpu;
import orl.internal.engine.reference.ReferenceEngine;
import orl.internal.support.BadInputException;
import orl.internal.support.Progress;
import orl.internal.support.UnavailableException;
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
      description = "One of ${COMPLETION-CANDIDATES} (default: auto, a GPU if one works).")
  public Backend backend = Backend.auto;

  @Option(
      names = "--precision",
      paramLabel = "NAME",
      description = "fp64, or fp32 on a GPU (default: fp64).")
  public Precision precision = Precision.fp64;

  @Mixin public DeviceOptions device;

  /** Says what it picked. A request that only a GPU can meet never falls back to the CPU. */
  public Engine open(Progress progress) {
    boolean fp32 = precision == Precision.fp32;
    int threads = device.threads();
    if (fp32 && (backend == Backend.cpu || backend == Backend.reference)) {
      throw new BadInputException("--precision fp32 is for the GPU back ends, cuda and cublas");
    }
    String why = "";
    Engine engine;
    try {
      engine =
          switch (backend) {
            case auto -> Gpu.openAuto(fp32, device.card());
            case cuda, cublas -> Gpu.open(backend.name(), fp32, device.card());
            case cpu -> new CpuEngine(threads);
            case reference -> new ReferenceEngine(threads);
          };
    } catch (UnavailableException noGpu) {
      if (backend != Backend.auto || fp32 || device.namesCard()) {
        throw noGpu;
      }
      why =
          "; no GPU: " + noGpu.getMessage().split("[;(]|\\. ", 2)[0].strip() + " (see orl doctor)";
      engine = new CpuEngine(threads);
    }
    progress.note("back end: " + engine.name() + " (" + engine.description() + ")" + why);
    if (engine instanceof CpuEngine) {
      CpuEngine.whyNotVectorised()
          .ifPresent(
              reason ->
                  progress.note(
                      "warning: the CPU engine is several times slower than it could be: "
                          + reason));
    }
    return engine;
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
