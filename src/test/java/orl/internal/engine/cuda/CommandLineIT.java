package orl.internal.engine.cuda;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import jcuda.driver.CUresult;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import orl.internal.cli.Main;
import orl.internal.diagnose.GpuReport;
import orl.testing.Cases;
import orl.testing.Sample;
import orl.testing.Tables;

/** The commands on the GPU if there is one, and otherwise on the stand-in. */
class CommandLineIT {
  @TempDir Path folder;

  @BeforeEach
  void findADevice() {
    StandIn.loadUnlessThereIsAGpu();
  }

  @AfterEach
  void nothingWasMisusedOrLeaked() {
    StandIn.assertClean();
  }

  private static String orl(int status, String... arguments) {
    ByteArrayOutputStream output = new ByteArrayOutputStream();
    int actual = Main.run(InputStream.nullInputStream(), output, output, arguments);
    assertEquals(status, actual, output.toString(UTF_8));
    return output.toString(UTF_8);
  }

  private static void assertSays(String words, String output) {
    assertTrue(output.contains(words), output);
  }

  /** Runs a reference case, and returns its summary. */
  private JsonObject run(String name, String backend, String precision) throws IOException {
    Path out = folder.resolve(backend);
    List<String> words = new ArrayList<>(List.of("run", "--forecasts", "--out=" + out));
    words.add(Cases.folder(name).resolve("tracks.csv").toString());
    words.add("--experts=" + Cases.folder(name).resolve("experts.csv"));
    words.addAll(List.of("--backend=" + backend, "--precision=" + precision));
    words.addAll(Cases.flags(name));
    String output = orl(0, words.toArray(String[]::new));
    JsonObject summary =
        JsonParser.parseString(Files.readString(out.resolve("summary.json"))).getAsJsonObject();
    assertSays("back end: " + summary.get("backend").getAsString() + " (", output);
    assertSays(precision, summary.getAsJsonObject("machine").get("engine").getAsString());
    return summary;
  }

  @ParameterizedTest
  @MethodSource("orl.testing.Cases#names")
  void runMatchesTheCases(String name) throws IOException {
    List<String[]> expected = Tables.rows(Cases.file(name, ".forecasts.csv"));
    assertFalse(expected.isEmpty());
    for (String backend : List.of("cuda", "cublas")) {
      assertEquals(backend, run(name, backend, "fp64").get("backend").getAsString());
      Map<List<String>, String[]> written = new HashMap<>();
      for (String[] row : Tables.rows(folder.resolve(backend).resolve("forecasts.csv"))) {
        written.put(List.of(row[1], row[2], row[3]), row);
      }
      for (String[] want : expected) {
        String[] got = written.get(List.of(want[0], want[1], want[2]));
        double apart =
            Math.hypot(
                Double.parseDouble(got[4]) - Double.parseDouble(want[3]),
                Double.parseDouble(got[5]) - Double.parseDouble(want[4]));
        assertEquals(0, apart, Cases.TOLERANCE, () -> backend + ": " + String.join(",", want));
      }
    }
  }

  @Test
  void autoPicksTheGpuAndRunsInFp32() throws IOException {
    JsonObject summary = run("paper", "auto", "fp32");
    assertEquals("cuda", summary.get("backend").getAsString());
    assertEquals(1, ade(summary) / ade(Cases.summary("paper")), 0.005);
  }

  private static double ade(JsonObject summary) {
    return summary.getAsJsonObject("methods").getAsJsonObject("orl").get("ade").getAsDouble();
  }

  @ParameterizedTest
  @ValueSource(strings = {"cuda", "cublas", "auto"})
  void aCardThatIsNotThereIsNeverReplacedByTheCpu(String backend) {
    assertSays(
        "there is no GPU 99",
        orl(1, "run", "--backend=" + backend, "--device=99", "--out=" + folder));
    assertFalse(Files.exists(folder.resolve("summary.json")));
  }

  @ParameterizedTest
  @ValueSource(strings = {"cuda", "cublas"})
  void benchTimesOnlyARealCard(String backend) {
    boolean real = StandIn.isThereAGpu();
    String output = orl(real ? 0 : 1, "bench", "--backend=" + backend, "--seconds=0", "--json");
    assertEquals(real, output.contains("expert_steps_per_second"), output);
    assertEquals(!real, output.contains("whose times say nothing about a GPU"), output);
  }

  private List<String> smallJob() throws IOException {
    return Sample.write(folder, "a", "b").arguments();
  }

  private String orl(String command, List<String> job, String... more) {
    return orl(
        0,
        Stream.of(List.of(command), job, List.of(more))
            .flatMap(List::stream)
            .toArray(String[]::new));
  }

  @Test
  void theSummaryNamesCublasWhenAutoHasTurnedToIt() throws IOException {
    orl(
        "run",
        smallJob(),
        "--device=0",
        "--memory=9",
        "--norm-bound=inf",
        "--no-pretrained",
        "--out=" + folder.resolve("out"));
    assertSays("\"backend\": \"cublas\"", Files.readString(folder.resolve("out/summary.json")));
  }

  @Test
  void kernelsAreKeptWhereTheFlagsSay() throws IOException {
    Path cache = folder.resolve("cache");
    List<String> job = new ArrayList<>(smallJob());
    job.addAll(List.of("--backend=cuda", "--counts", "--seconds=0", "--cache=" + cache));
    orl("bench", job, "--no-cache");
    assertFalse(Files.exists(cache));
    assertSays("not a GPU timing", orl("bench", job));
    assertEquals(2, cache.resolve("kernels").toFile().list().length);
  }

  @Test
  void aSweepsScenesAndPointsShareOneUpload() throws IOException {
    List<String> job = smallJob();
    List<String> answers = new ArrayList<>();
    for (String backend : List.of("cpu", "cuda")) {
      String output =
          orl(
              "sweep",
              job,
              "--test=b",
              "--forgetting=0.6,0.8,1",
              "--norm-bound=1,2",
              "--backend=" + backend,
              "--out=" + folder.resolve(backend));
      answers.add(
          output.lines().filter(line -> line.contains("training ADE")).findFirst().orElseThrow());
    }
    assertEquals(answers.get(0), answers.get(1));
    assumeTrue(Gpu.isStandIn(), "a real card does not count");
    assertEquals(2, StandIn.calls().get("cuMemcpyHtoDAsync_v2"), "the paths, and one table");
  }

  @Test
  void theReportCoversEveryBackEndAndRecordsOneThatFails() throws IOException {
    GpuReport.Commands commands =
        (words, cpuOnly) -> {
          assertEquals(!cpuOnly, words.contains("--device=0"), words.toString());
          if (words.containsAll(List.of("run", "--backend=cublas", "--precision=fp32"))) {
            return new GpuReport.Ending(134, "", "a crash");
          }
          ByteArrayOutputStream out = new ByteArrayOutputStream();
          int status =
              Main.run(
                  InputStream.nullInputStream(),
                  out,
                  OutputStream.nullOutputStream(),
                  words.toArray(String[]::new));
          return new GpuReport.Ending(status, out.toString(UTF_8), "");
        };
    JsonObject report =
        new GpuReport(commands, line -> {}).make(smallJob(), List.of("--device=0"), 0, folder);
    assertEquals(4, report.get("gpu_back_ends").getAsInt());
    assertEquals(Gpu.isStandIn() ? 2 : 1, report.get("failures").getAsInt(), report.toString());
    assertEquals(4, report.toString().split("\"agrees_with_cpu\":true", -1).length - 1);
    assertSays("a crash", report.toString());
    JsonObject last = report.getAsJsonArray("steps").get(9).getAsJsonObject();
    assertTrue(last.getAsJsonObject("output").has("counts"), last.toString());
    assertEquals(!Gpu.isStandIn(), last.has("seconds"));
  }

  @Test
  void aReportsCommandsRunInProcessesOfTheirOwn() {
    GpuReport.Ending ending =
        GpuReport.inProcesses(Main.class.getName(), folder)
            .run(List.of("bench", "--seconds=-1"), true);
    assertEquals(2, ending.status());
    assertSays("--seconds must be", ending.err());
  }

  @Test
  void doctorPassesEveryGpuBackEndAndFailsIfTheModelStaysOnTheCpu() {
    String output = orl(Gpu.isStandIn() ? 1 : 0, "doctor");
    assertEquals(
        Gpu.isStandIn(),
        output.contains("FAILED: there is a card, but the model stays on the CPU"),
        output);
    for (String check : List.of("cuda fp64", "cuda fp32", "cublas fp64", "cublas fp32")) {
      assertSays(check + " ok: ", output.replaceAll(" +", " "));
    }
  }

  @Test
  void doctorReportsAFailingCardAndGoesOn() {
    assumeTrue(Gpu.isStandIn(), "a real card cannot be told to fail");
    StandIn.inject("cuLaunchKernel", 0, CUresult.CUDA_ERROR_LAUNCH_FAILED);
    String output = orl(1, "doctor").replaceAll(" +", " ");
    assertSays(
        "cuda fp64 FAILED: launching interpolate failed with CUDA_ERROR_LAUNCH_FAILED", output);
    assertSays("cublas fp32 ok: ", output);
  }
}
