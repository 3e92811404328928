package orl.internal.engine.cuda.compile;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import orl.internal.engine.Learning;
import orl.internal.engine.cuda.driver.Blas;
import orl.internal.engine.cuda.driver.Precision;
import orl.internal.engine.cuda.driver.Stream;
import orl.internal.support.Limits;

/** A file of {@code native/kernels}, and the macros that specialise it. */
public record Program(String name, String source, List<String> macros) {

  static final List<String> HEADERS =
      List.of(
          "barrier.cuh",
          "common.cuh",
          "factor.cuh",
          "learner.cuh",
          "matrix.cuh",
          "pair.cuh",
          "projection.cuh");

  private static final String SCORE = read("score.cu");
  private static final String FUSED = read("fused.cu");
  private static final String BATCHED = read("batched.cu");

  public static Program score(Precision precision) {
    return new Program(
        "score.cu", SCORE, List.of("REAL=" + precision.type, "MAX_DIMENSION=" + Limits.DIMENSION));
  }

  public static Program fused(Precision precision, int dimension, Learning learning) {
    String bounded = "BOUNDED=" + (learning.bounded() ? 1 : 0);
    return new Program("fused.cu", FUSED, sized(precision, dimension, learning, bounded));
  }

  public static Program batched(Precision precision, int dimension, Learning learning) {
    String padding = "PADDING=" + Blas.PADDING;
    return new Program("batched.cu", BATCHED, sized(precision, dimension, learning, padding));
  }

  private static List<String> sized(
      Precision precision, int dimension, Learning learning, String more) {
    return List.of(
        "REAL=" + precision.type,
        "DIMENSION=" + dimension,
        "MEMORY=" + learning.memory(),
        "BLOCK=" + Stream.BLOCK,
        more);
  }

  /** NVRTC's options for a target such as sm_86. */
  String[] options(String architecture) {
    List<String> options =
        new ArrayList<>(
            List.of("--std=c++17", "--gpu-architecture=" + architecture, "--ptxas-options=-v"));
    macros.forEach(macro -> options.add("-D" + macro));
    return options.toArray(String[]::new);
  }

  static String read(String file) {
    try (InputStream in = Program.class.getResourceAsStream("/orl/internal/engine/cuda/" + file)) {
      if (in == null) {
        throw new IOException(file + " is missing from the jar");
      }
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public String toString() {
    return name + " " + macros;
  }
}
