package orl.internal.engine.cuda;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import orl.internal.engine.Learning;
import orl.internal.engine.cuda.compile.Nvrtc;
import orl.internal.engine.cuda.compile.Program;
import orl.internal.engine.cuda.driver.CudaFailure;
import orl.internal.engine.cuda.driver.Precision;
import orl.internal.engine.cuda.learn.FusedLearners;

/** NVIDIA's own compiler builds every kernel. It needs no GPU. */
class NvrtcIT {

  private static final Pattern REPORT =
      Pattern.compile(
          "entry function '(\\w+)'.*?(\\d+) bytes stack frame, (\\d+) bytes spill stores.*?Used"
              + " (\\d+) registers",
          Pattern.DOTALL);

  private record Usage(int registers, int stackBytes, int spilledBytes) {}

  @BeforeEach
  void loadTheCompiler() {
    StandIn.requireRealNvrtc();
    for (String library : List.of("libnvrtc-builtins.so.12.9", "libnvrtc.so.12")) {
      System.load(StandIn.REAL_NVRTC.resolve(library).toString());
    }
  }

  private static Learning learning(int memory, double bound) {
    return new Learning(memory, 0.8, 1, bound, 0);
  }

  /** Prints the figures that docs/gpu.md quotes. */
  private static Map<String, Usage> compile(Program program, int capability) {
    Nvrtc.Binary binary = Nvrtc.compile(program, capability);
    assertEquals("\177ELF", new String(binary.image(), 0, 4, ISO_8859_1));
    assertFalse(binary.log().contains("warning"), binary.log());
    Map<String, Usage> usage = new TreeMap<>();
    for (Matcher found = REPORT.matcher(binary.log()); found.find(); ) {
      usage.put(
          found.group(1),
          new Usage(
              Integer.parseInt(found.group(4)),
              Integer.parseInt(found.group(2)),
              Integer.parseInt(found.group(3))));
    }
    System.out.println("sm_" + capability + " " + program + " " + usage);
    return usage;
  }

  @ParameterizedTest
  @ValueSource(ints = {75, 86, 89, 120})
  void thePapersSizeCompilesWithoutSpills(int capability) {
    for (Precision precision : Precision.values()) {
      Map<String, Usage> usage = compile(Program.score(precision), capability);
      usage.putAll(compile(Program.batched(precision, 2, learning(2, 1)), capability));
      assertEquals(
          Set.of(
              "interpolate",
              "start",
              "accumulate",
              "blend",
              "summarize",
              "prepare",
              "exchange",
              "safeguard",
              "confine"),
          usage.keySet());
      usage.forEach((kernel, used) -> assertEquals(0, used.spilledBytes(), kernel));
      for (double bound : new double[] {1, Double.POSITIVE_INFINITY}) {
        Usage learn =
            compile(Program.fused(precision, 2, learning(2, bound)), capability).get("learn");
        assertEquals(0, learn.spilledBytes());
        assertEquals(0, learn.stackBytes(), "an array has left the registers");
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "2, 1", "2, 3", "2, 4", "3, 2", "2, 8", "2, 16", "8, 2", "8, 64"})
  void otherSizesCompile(int dimension, int memory) {
    Learning learning = learning(memory, 1);
    boolean fused = FusedLearners.fits(dimension, learning);
    Program program =
        fused
            ? Program.fused(Precision.FP64, dimension, learning)
            : Program.batched(Precision.FP64, dimension, learning);
    Usage usage = compile(program, 86).get(fused ? "learn" : "confine");
    // The driver reserves this for each of the 100,000 or more threads that a card holds.
    assertTrue(usage.stackBytes() <= 20 << 10, usage.toString());
  }

  @ParameterizedTest
  @EnumSource
  void aCardTooNewGetsPtxInWhichEveryParameterHasEightBytes(Precision precision) {
    for (Program program :
        List.of(
            Program.score(precision),
            Program.fused(precision, 2, learning(2, 1)),
            Program.batched(precision, 3, learning(1, 1)))) {
      String ptx = new String(Nvrtc.compile(program, 990).image(), ISO_8859_1);
      assertTrue(ptx.contains(".target sm_75") && ptx.endsWith("\0"));
      List<String> widths =
          Pattern.compile("\\.entry \\w+\\(([^)]*)\\)")
              .matcher(ptx)
              .results()
              .flatMap(
                  entry ->
                      Pattern.compile("\\.param \\.\\w(\\w+)").matcher(entry.group(1)).results())
              .map(parameter -> parameter.group(1))
              .distinct()
              .toList();
      assertEquals(List.of("64"), widths);
    }
  }

  @Test
  void aCompileErrorComesWithItsLog() {
    Program broken = new Program("broken.cu", "int x = nowhere;", List.of());
    String message = assertThrows(CudaFailure.class, () -> Nvrtc.compile(broken, 86)).getMessage();
    assertTrue(message.contains("\"nowhere\" is undefined"), message);
  }
}
