package orl.internal.engine.cuda;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import jcuda.driver.CUresult;
import jcuda.jcublas.cublasStatus;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import orl.internal.backend.Backends;
import orl.internal.engine.Engine;
import orl.internal.engine.Outcome;
import orl.internal.engine.Problem;
import orl.internal.engine.Task;
import orl.internal.engine.cpu.CpuEngine;
import orl.internal.engine.cuda.driver.CallCounter;
import orl.internal.engine.cuda.driver.CudaFailure;
import orl.internal.engine.cuda.driver.Precision;
import orl.internal.engine.cuda.pass.Job;
import orl.internal.engine.cuda.pass.Pass;
import orl.internal.engine.cuda.pass.PassTimer;
import orl.internal.support.UnavailableException;
import orl.testing.Problems;

/** Scheduling, scarce memory and failing calls. These need the stand-in even beside a GPU. */
class HostCodeIT {
  private static final Task TASK = Problems.paper(4, 2, 1);
  private static final List<Problem> BATCH =
      IntStream.range(0, 24).mapToObj(i -> Problems.walk(i, 2, 10 + i * 7 % 31, 5)).toList();

  /** The batch's advice alone takes more than this. */
  private static final long SMALL = 44_000;

  @BeforeEach
  void load() {
    StandIn.load();
  }

  @AfterEach
  void nothingWasMisusedOrLeaked() {
    StandIn.assertClean();
  }

  private static List<Outcome> run(String backend, List<Problem> batch) {
    try (Engine engine = Gpu.open(backend, false, 0)) {
      return engine.run(batch, TASK);
    }
  }

  private static long calls(String function) {
    return StandIn.calls().getOrDefault(function, 0L);
  }

  private static void assertUnavailable(String words, Executable action) {
    String message = assertThrows(UnavailableException.class, action).getMessage();
    assertTrue(message.contains(words), message);
  }

  @ParameterizedTest
  @ValueSource(strings = {"cuda", "cublas"})
  void aBatchIsOneUploadOneWaitAndOneDownload(String backend) {
    try (Engine engine = Gpu.open(backend, false, 0)) {
      engine.run(BATCH, TASK);
      StandIn.reset();
      engine.run(BATCH, TASK);
      assertEquals(1, calls("cuMemcpyHtoDAsync_v2"));
      assertEquals(1, calls("cuMemcpyDtoHAsync_v2"));
      assertEquals(1, calls("cuStreamSynchronize"));
      assertEquals(
          0, calls("cuMemAlloc_v2") + calls("cuMemAllocHost_v2") + calls("nvrtcCompileProgram"));
      assertEquals(backend.equals("cublas"), calls("cublasDgeqrfBatched") > 0);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"cuda", "cublas"})
  void aBatchLargerThanTheDeviceGoesInOverlappingPasses(String backend) {
    assertTrue(
        BATCH.stream().mapToLong(p -> 2L * p.advice()[0].length * Double.BYTES).sum() > SMALL);
    List<Outcome> whole = run(backend, BATCH);
    StandIn.setMemory(SMALL, 0);
    List<Outcome> inPasses = run(backend, BATCH);
    Problems.assertClose(GpuContract.reference(BATCH, TASK), inPasses, 1e-5);
    Problems.assertClose(whole, inPasses, 0);
    assertEquals(2, StandIn.busyStreams());
  }

  private static int firstPass(int episodes, int horizon) {
    Problem problem = Problems.walk(1, 2, 400, 20);
    Task task = Problems.paper(horizon, 2, 1);
    List<Job> jobs = IntStream.range(0, episodes).mapToObj(i -> new Job(i, problem, task)).toList();
    return Pass.take(jobs, Precision.FP64, Optional.empty(), Pass.ENOUGH_THREADS, 1L << 30)
        .jobs()
        .size();
  }

  @Test
  void aBatchIsCutToOverlapItsUploadsOnlyIfBothPartsFillTheCard() {
    assertEquals(219, firstPass(400, 60));
    assertEquals(300, firstPass(300, 60));
    assertEquals(400, firstPass(400, 1));
  }

  @Test
  void aLongEpisodeAtAShortHorizonGoesInShortLaunches() {
    List<Problem> batch = List.of(Problems.walk(1, 2, 900, 2), Problems.walk(2, 2, 300, 1));
    Task task = Problems.paper(1, 8, 1);
    try (Engine engine = Gpu.open("cuda", false, 0);
        Engine cpu = new CpuEngine(1)) {
      Problems.assertClose(cpu.run(batch, task), engine.run(batch, task), 1e-4);
      CallCounter.Counts counts = Gpu.takeCounts(engine).orElseThrow();
      assertEquals(2 * 898 + 298, counts.updates());
      assertEquals(24, counts.longestLaunch());
    }
  }

  @Test
  void learnersThatWaitBetweenLaunchesLoseNothing() {
    Task task = Problems.paper(2, 8, 1);
    Problem brief = Problems.walk(1, 2, 50, 3);
    try (Engine engine = Gpu.open("cuda", false, 0)) {
      List<Outcome> alone = engine.run(List.of(brief), task);
      assertEquals(6, Gpu.takeCounts(engine).orElseThrow().launches());
      List<Problem> batch = List.of(Problems.walk(2, 2, 120, 3), brief);
      List<Outcome> sliced = engine.run(batch, task);
      assertEquals(8, Gpu.takeCounts(engine).orElseThrow().launches());
      Problems.assertClose(alone, sliced.subList(1, 2), 0);
      // Room for the states of only some learners at a time.
      StandIn.setMemory(90_000, 0);
      Problems.assertClose(sliced, engine.run(batch, task), 0);
    }
  }

  @Test
  void theSumsOfAVeryLongEpisodeGoInSeveralLaunches() {
    List<Problem> batch = List.of(Problems.walk(1, 1, 140_000, 2), Problems.walk(2, 1, 9, 2));
    Task task = new Task(4, Optional.empty(), TASK.weightings(), false);
    try (Engine engine = Gpu.open("cuda", false, 0);
        Engine cpu = new CpuEngine(1)) {
      Problems.assertClose(cpu.run(batch, task), engine.run(batch, task), 1e-9);
      assertEquals(7, Gpu.takeCounts(engine).orElseThrow().launches());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"cuda", "cublas"})
  void theCountsAreWhatTheDriverSaw(String backend) {
    StandIn.setMemory(SMALL, 0);
    try (Engine engine = Gpu.open(backend, false, 0)) {
      engine.run(BATCH, TASK);
      CallCounter.Counts counts = Gpu.takeCounts(engine).orElseThrow();
      assertEquals(calls("cuLaunchKernel"), counts.launches());
      assertEquals(calls("cuMemcpyHtoDAsync_v2"), counts.uploads());
      assertEquals(counts.uploads() - 1, counts.overlappedUploads());
      assertEquals(
          calls("cublasDgeqrfBatched")
              + calls("cublasDtrsmBatched")
              + calls("cublasDgemmStridedBatched"),
          counts.cublasCalls());
    }
  }

  @Test
  void theTasksOfASweepShareOneUploadAndOneLaunch() {
    try (Engine engine = Gpu.open("cuda", false, 0)) {
      engine.run(BATCH, TASK);
      CallCounter.Counts one = Gpu.takeCounts(engine).orElseThrow();
      engine.runAll(
          BATCH,
          List.of(TASK, Problems.paper(4, 2, 2), Problems.paper(4, 2, 3)),
          (outcomes, task) -> {});
      CallCounter.Counts three = Gpu.takeCounts(engine).orElseThrow();
      assertEquals(one.launches(), three.launches());
      assertEquals(3 * one.medianThreads(), three.medianThreads());
      assertTrue(three.bytesUploaded() < 1.2 * (double) one.bytesUploaded());
    }
  }

  @Test
  void tasksOfEveryShapeShareTheUploadedPathsIfThoseFit() {
    List<Problem> batch = List.of(Problems.walk(1, 2, 60, 8), Problems.walk(2, 2, 50, 8));
    List<Task> tasks = List.of(TASK, Problems.paper(5, 2, 1), Problems.paper(4, 1, 1));
    try (Engine engine = Gpu.open("cuda", false, 0)) {
      List<List<Outcome>> alone = tasks.stream().map(task -> engine.run(batch, task)).toList();
      long thrice = Gpu.takeCounts(engine).orElseThrow().bytesUploaded();
      for (long memory : new long[] {1 << 30, 110_000}) {
        StandIn.setMemory(memory, 0);
        engine.runAll(
            batch, tasks, (outcomes, i) -> Problems.assertClose(alone.get(i), outcomes, 0));
        double share =
            (double) Gpu.takeCounts(engine).orElseThrow().bytesUploaded() / (double) thrice;
        assertEquals(memory == 1 << 30 ? 1.0 / 3 : 1, share, 0.02);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"cuda", "cublas"})
  void withoutLaunchesTheCountsAreTheSameAndTheCardDoesNothing(String backend) {
    try (Engine engine = Gpu.open(backend, false, 0)) {
      Gpu.withoutLaunches(engine, () -> engine.run(BATCH, TASK));
      assertEquals(0, calls("cuLaunchKernel") + calls("cublasDgeqrfBatched"));
      CallCounter.Counts dry = Gpu.takeCounts(engine).orElseThrow();
      Problems.assertClose(run(backend, BATCH), engine.run(BATCH, TASK), 0);
      assertEquals(dry, Gpu.takeCounts(engine).orElseThrow());
    }
  }

  private static long compilations(Path cache, Task task) {
    long before = calls("nvrtcCompileProgram");
    try (Engine engine = Gpu.open("cuda", false, 0, Optional.of(cache))) {
      Problems.assertClose(
          GpuContract.reference(BATCH.subList(0, 2), task),
          engine.run(BATCH.subList(0, 2), task),
          1e-5);
    }
    return calls("nvrtcCompileProgram") - before;
  }

  @Test
  void compiledKernelsAreKeptAndADamagedOneIsCompiledAgain(@TempDir Path cache) throws IOException {
    assertEquals(2, compilations(cache, TASK));
    assertEquals(0, compilations(cache, TASK));
    Path entry = cache.resolve("kernels").toFile().listFiles()[0].toPath();
    byte[] bytes = Files.readAllBytes(entry);
    bytes[bytes.length - 2] ^= 1;
    for (byte[] damaged : List.of(bytes, new byte[0])) {
      Files.write(entry, damaged);
      assertEquals(1, compilations(cache, TASK));
    }
    StandIn.inject("cuModuleLoadData", 0, CUresult.CUDA_ERROR_INVALID_IMAGE);
    assertEquals(1, compilations(cache, TASK));
    assertEquals(1, compilations(cache, Problems.paper(4, 1, 1)), "other options");
    StandIn.setVersions(89, 12_080);
    assertEquals(2, compilations(cache, TASK), "another card");
    assertEquals(2, compilations(entry, TASK), "a cache that cannot be written");
  }

  @Test
  void theKernelCacheDropsWhatWasUsedLeastRecently(@TempDir Path cache) throws IOException {
    File old =
        Files.createDirectory(cache.resolve("kernels")).resolve("0".repeat(64) + ".bin").toFile();
    try (RandomAccessFile sparse = new RandomAccessFile(old, "rw")) {
      sparse.setLength(1 << 27);
    }
    assertTrue(old.setLastModified(0));
    assertEquals(2, compilations(cache, TASK));
    assertFalse(old.exists());
    assertEquals(0, compilations(cache, TASK));
  }

  private static String notes(boolean fp32, long expertSteps) {
    List<String> notes = new ArrayList<>();
    Backends.open("auto", fp32, Backends.ANY_CARD, 1, expertSteps, Optional.empty(), notes::add)
        .close();
    return String.join("\n", notes);
  }

  @Test
  void autoTakesTheCardOnlyWhereItPaysAndMentionsFp32WhereThatDoes() {
    assertTrue(notes(false, 100_000).matches("back end: cpu .*too small.*"));
    assertEquals(0, calls("cuInit"));
    assertTrue(notes(false, 1L << 30).matches("back end: cuda .*\n.*64 times.*--precision fp32.*"));
    assertTrue(notes(true, 100_000).matches("back end: cuda .*"));
    StandIn.setFp64Slowdown(2);
    assertTrue(notes(false, 1L << 30).matches("back end: cuda .*"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"cuda", "cublas"})
  void memoryThatIsNotThereAfterAllHalvesThePass(String backend) {
    List<Outcome> whole = run(backend, BATCH);
    StandIn.setMemory(1L << 30, (1L << 30) - SMALL);
    Problems.assertClose(whole, run(backend, BATCH), 0);
  }

  @Test
  void outOfMemoryAnywhereInAPassIsRetried() {
    List<Outcome> whole = run("cublas", BATCH);
    Map<String, Integer> failures =
        Map.of(
            "cuMemAllocHost_v2", CUresult.CUDA_ERROR_OUT_OF_MEMORY,
            "cuLaunchKernel", CUresult.CUDA_ERROR_OUT_OF_MEMORY,
            "cublasDtrsmBatched", cublasStatus.CUBLAS_STATUS_ALLOC_FAILED);
    failures.forEach(
        (function, status) -> {
          StandIn.reset();
          StandIn.inject(function, 2, status);
          Problems.assertClose(whole, run("cublas", BATCH), 0);
          assertTrue(calls("cuMemcpyHtoDAsync_v2") > 1, function);
          StandIn.assertClean();
        });
  }

  @ParameterizedTest
  @ValueSource(strings = {"cuda", "cublas"})
  void anEpisodeLargerThanTheDeviceIsRefused(String backend) {
    StandIn.setMemory(SMALL, 0);
    assertUnavailable("--backend cpu", () -> run(backend, List.of(Problems.walk(1, 2, 1000, 5))));
  }

  /** Fails each call that a run makes, in turn. A release that fails cannot but leak. */
  @ParameterizedTest
  @ValueSource(strings = {"cuda", "cublas"})
  void everyFailingCallIsReportedAndLeaksNothing(String backend) {
    List<Problem> batch = List.of(Problems.walk(1, 2, 10, 2), Problems.walk(2, 2, 9, 2));
    run(backend, batch);
    Map<String, Long> calls = StandIn.calls();
    calls.keySet().removeIf(name -> name.matches(".*(Free|Destroy|Unload|Release|PopCurrent).*"));
    calls.remove("cuCtxPushCurrent_v2");
    assertTrue(
        calls.keySet().containsAll(Set.of("cuInit", "nvrtcCompileProgram", "cuLaunchKernel")));
    calls.forEach(
        (function, count) -> {
          for (long skip = 0; skip < count; skip++) {
            StandIn.reset();
            StandIn.inject(function, skip, 1);
            Exception failure =
                assertThrows(IllegalStateException.class, () -> run(backend, batch), function);
            assertTrue(failure.getMessage().contains("failed with"), failure.getMessage());
            assertEquals("", StandIn.misuses() + StandIn.leaks(), function + " after " + skip);
          }
        });
  }

  @Test
  void anEngineWorksAgainAfterAFailureWithWorkInFlight() {
    List<Outcome> whole = run("cuda", BATCH);
    StandIn.setMemory(SMALL, 0);
    try (Engine engine = Gpu.open("cuda", false, 0)) {
      StandIn.inject("cuLaunchKernel", 7, CUresult.CUDA_ERROR_LAUNCH_OUT_OF_RESOURCES);
      assertThrows(CudaFailure.class, () -> engine.run(BATCH, TASK));
      Problems.assertClose(whole, engine.run(BATCH, TASK), 0);
    }
  }

  @Test
  void aRequestThatCannotBeMetNamesTheCure() {
    assertUnavailable("--device counts from 0", () -> Gpu.open("cuda", false, 2));
    StandIn.inject("cuInit", 0, CUresult.CUDA_ERROR_NO_DEVICE);
    assertUnavailable("--gpus all", () -> Gpu.open("auto", false, 0));
    StandIn.setVersions(86, 11_080);
    assertUnavailable("supports CUDA 11.8 and 12.0 is needed", () -> Gpu.open("cublas", false, 0));
    StandIn.setVersions(35, 12_000);
    assertUnavailable("too old", () -> Gpu.open("cuda", false, 0));
  }

  @Test
  void aCardNewerThanTheCompilerRuns() {
    List<Outcome> expected = run("cuda", BATCH);
    StandIn.setVersions(150, 14_000);
    Problems.assertClose(expected, run("cuda", BATCH), 0);
  }

  @Test
  void twoCardsWorkSideBySide() {
    try (Engine first = Gpu.open("cublas", false, 0);
        Engine second = Gpu.open("cublas", false, 1)) {
      assertTrue(second.description().startsWith("orl stand-in 1"));
      Problems.assertClose(first.run(BATCH, TASK), second.run(BATCH, TASK), 0);
    }
  }

  @Test
  void describesItselfEvenWhenCallsFail() {
    assertTrue(Gpu.isStandIn());
    assertEquals(
        "{CUDA driver=supports CUDA 12.8, GPU 0=orl stand-in 0 (sm_86, 8192 MiB), GPU 1=orl"
            + " stand-in 1 (sm_86, 8192 MiB), NVRTC=12.9, cuBLAS=12.8.0}",
        Gpu.describe().toString());
    StandIn.inject("cuInit", 0, CUresult.CUDA_ERROR_SYSTEM_DRIVER_MISMATCH);
    assertEquals("cuInit failed with CUDA_ERROR_SYSTEM_DRIVER_MISMATCH", Gpu.describe().get("GPU"));
  }

  @Test
  void onlyAGpuEngineThatHasRunHasATiming() {
    try (Engine cpu = new CpuEngine(1);
        Engine gpu = Gpu.open("cuda", false, 0)) {
      assertEquals(Optional.empty(), Gpu.lastTiming(cpu));
      assertFalse(Gpu.lastTiming(gpu).isPresent());
      gpu.run(BATCH, TASK);
      PassTimer.Timing timing = Gpu.lastTiming(gpu).orElseThrow();
      assertTrue(0 < timing.secondsWithoutTransfers());
      assertTrue(timing.secondsWithoutTransfers() <= timing.secondsWithTransfers());
    }
  }

  @Test
  void overlappingKernelsAreTimedOnce() {
    List<PassTimer.Span> spans =
        List.of(
            new PassTimer.Span(2, 3, 4),
            new PassTimer.Span(1, 5, 6),
            new PassTimer.Span(7, 9, 11),
            new PassTimer.Span(8, 10, 10));
    assertEquals(new PassTimer.Timing(11, 7), PassTimer.timing(spans));
  }
}
