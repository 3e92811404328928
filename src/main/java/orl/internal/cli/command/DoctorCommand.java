package orl.internal.cli.command;

import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import orl.internal.cli.option.DefaultFolders;
import orl.internal.cli.option.DeviceOptions;
import orl.internal.diagnose.ModelCheck;
import orl.internal.diagnose.SelfCheck;
import orl.internal.engine.Engine;
import orl.internal.engine.cpu.CpuEngine;
import orl.internal.engine.cuda.Gpu;
import orl.internal.figure.FigureFiles;
import orl.internal.io.Versions;
import orl.internal.model.Bundle;
import orl.internal.model.TorchModel;
import orl.internal.support.Decimals;
import orl.internal.support.UnavailableException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "doctor",
    description =
        "Describe this machine, and check every back end that it has against the reference.",
    footer = "  orl doctor > doctor.txt")
public final class DoctorCommand extends Subcommand {
  @Mixin DeviceOptions device;

  private int failures;

  @Override
  public void run() {
    Versions.all().forEach(this::line);
    line(
        "JVM",
        System.getProperty("java.vm.name")
            + ", "
            + System.getProperty("java.vendor")
            + ", heap up to "
            + (Runtime.getRuntime().maxMemory() >> 20)
            + " MB");
    line(
        "system",
        System.getProperty("os.name")
            + " "
            + System.getProperty("os.version")
            + " "
            + System.getProperty("os.arch")
            + ", "
            + Runtime.getRuntime().availableProcessors()
            + " cores");
    try (Engine cpu = new CpuEngine(device.threads())) {
      line(
          "vectors",
          cpu.description() + CpuEngine.whyNotVectorised().map(reason -> "; " + reason).orElse(""));
    }
    line("figures", FigureFiles.whyNotDrawable().orElse("fonts found"));
    Gpu.describe().forEach(this::line);
    line("DJL devices", TorchModel.describeDevices());
    terminal().print("");
    SelfCheck check = new SelfCheck(device.threads());
    check("cpu fp64", () -> new CpuEngine(device.threads()), engine -> check.run(engine, false));
    for (String backend : List.of("cuda", "cublas")) {
      for (boolean fp32 : new boolean[] {false, true}) {
        check(
            backend + (fp32 ? " fp32" : " fp64"),
            () -> Gpu.open(backend, fp32, device.card()),
            engine -> check.run(engine, fp32));
      }
    }
    verdict(
        "model",
        () -> ModelCheck.run(Bundle.open(DefaultFolders.model()), device.card(), Gpu.hasCard()));
    if (failures > 0) {
      throw new UnavailableException(
          Decimals.count(failures, "check")
              + " failed; if the lines above name no cure, please report the whole of this output");
    }
  }

  private void check(
      String name, Supplier<Engine> opener, Function<Engine, SelfCheck.Verdict> check) {
    Engine opened;
    try {
      opened = opener.get();
    } catch (UnavailableException absent) {
      boolean failed = Gpu.isFault(absent) || Gpu.hasCard() || device.namesCard();
      failures += failed ? 1 : 0;
      line(
          name,
          failed
              ? "FAILED: " + absent.getMessage()
              : "not available: " + absent.getMessage().split(";", 2)[0]);
      return;
    }
    verdict(
        name,
        () -> {
          try (Engine engine = opened) {
            return check.apply(engine);
          }
        });
  }

  /** A check that throws has failed, and the others still run. */
  private void verdict(String name, Supplier<SelfCheck.Verdict> check) {
    SelfCheck.Verdict verdict;
    try {
      verdict = check.get();
    } catch (RuntimeException e) {
      verdict = new SelfCheck.Verdict(false, e.getMessage());
    }
    failures += verdict.passed() ? 0 : 1;
    line(name, (verdict.passed() ? "ok: " : "FAILED: ") + verdict.detail());
  }

  private void line(String label, String value) {
    terminal().print(Decimals.format("%-13s %s", label, value));
  }
}
