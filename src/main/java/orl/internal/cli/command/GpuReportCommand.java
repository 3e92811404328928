package orl.internal.cli.command;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import orl.internal.cli.option.DataParameter;
import orl.internal.diagnose.GpuReport;
import orl.internal.io.Failures;
import orl.internal.io.Json;
import orl.internal.io.OwnFile;
import orl.internal.support.BadInputException;
import orl.internal.support.Limits;
import orl.internal.support.UnavailableException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "gpu-report",
    description =
        "Check every back end and the model against the CPU, time them and a whole run, and write"
            + " one file to send us.",
    footer = {"  orl gpu-report", "  orl gpu-report sdd --out rtx3080.json"})
public final class GpuReportCommand extends Subcommand {
  @Mixin DataParameter data;

  @Option(
      names = "--experts",
      paramLabel = "FILE",
      description = "Paths to use in place of the model's.")
  Optional<Path> experts = Optional.empty();

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "The report (default: gpu-report.json).")
  Path out = Path.of("gpu-report.json");

  @Option(names = "--seconds", paramLabel = "X", description = "As for bench (default: 3).")
  double seconds = 3;

  @Option(
      names = "--device",
      paramLabel = "N",
      description = "The GPU, for engine and model alike (default: 0).")
  Optional<Integer> card = Optional.empty();

  @Spec CommandSpec spec;

  @Override
  public void run() {
    Limits.check(seconds >= 0 && seconds <= 3600, "--seconds", "from 0 to 3600", seconds);
    Limits.check(card.orElse(0) >= 0, "--device", "0 or more", card.orElse(0));
    OwnFile file = new OwnFile(out, "\"kind\": \"gpu-report\"").claim();
    List<String> job = new ArrayList<>();
    for (Path path : Stream.concat(data.paths.stream(), experts.stream()).toList()) {
      if (!Files.exists(path)) {
        throw new BadInputException("there is no file or folder " + path);
      }
    }
    data.paths.forEach(path -> job.add(Path.of(".").resolve(path).toString()));
    experts.ifPresent(path -> job.add("--experts=" + path));
    JsonObject report = report(job);
    file.write(Json.text(report));
    terminal()
        .note(
            "The report is "
                + out
                + ". It holds the commands' messages, which may name your files.");
    if (report.get("failures").getAsInt() > 0) {
      throw new UnavailableException("a check failed; please send us " + out);
    }
    if (report.get("gpu_back_ends").getAsInt() == 0) {
      terminal()
          .note(
              "warning: no GPU back end works here, so only the CPU was measured; orl doctor says"
                  + " why");
    }
  }

  private JsonObject report(List<String> job) {
    try {
      Path work = Files.createTempDirectory("orl-gpu-report-");
      try {
        String main = spec.root().userObject().getClass().getName();
        return new GpuReport(GpuReport.inProcesses(main, work), terminal()::print)
            .make(job, card.map(number -> "--device=" + number).stream().toList(), seconds, work);
      } finally {
        try (Stream<Path> made = Files.walk(work)) {
          made.sorted(Comparator.reverseOrder()).forEach(path -> path.toFile().delete());
        }
      }
    } catch (IOException e) {
      throw new UnavailableException("cannot use the temporary folder: " + Failures.reason(e), e);
    }
  }
}
