package orl.testing;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import orl.internal.engine.Problem;

/** The speed workload: 334 real walks with nearest-neighbour experts. */
public final class Workload {
  private Workload() {}

  /** Builds it under target/ on first use, which needs a Python with NumPy. */
  public static synchronized List<Problem> problems() throws IOException, InterruptedException {
    Path folder = Path.of("target", "workload");
    Path done = folder.resolve("complete");
    if (!Files.exists(done)) {
      String script = "benchmarks/yardstick/make_workload.py";
      String windows = Shared.path("data/ynet-split/train_longterm.csv").toString();
      String data = Shared.path("data/sdd").toString();
      Process process =
          new ProcessBuilder(
                  Programs.python("numpy"), script, data, folder.toString(), "--windows", windows)
              .start();
      assertEquals(0, process.waitFor(), "make_workload.py failed");
      Files.createFile(done);
    }
    return Tables.problems(folder);
  }

  /** One walk in every {@code stride}, evenly spread. */
  public static List<Problem> oneIn(int stride) throws IOException, InterruptedException {
    List<Problem> all = problems();
    return IntStream.range(0, all.size() / stride).mapToObj(i -> all.get(stride * i)).toList();
  }
}
