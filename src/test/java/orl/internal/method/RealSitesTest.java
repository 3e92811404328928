package orl.internal.method;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import orl.testing.Orl;
import orl.testing.Shared;
import orl.testing.UsesSharedData;

/** orl-plus on real sites, against one robust linear learner's errors there and against kalman. */
@UsesSharedData
class RealSitesTest {
  @TempDir Path out;

  @ParameterizedTest
  @CsvSource({
    "sites/edinburgh.csv, --fps 9 --horizon 2s --no-pretrained, 0.636",
    "sites/grand_central.csv, --fps 25 --horizon 5s --no-model, 1.163",
    "sites/thor1.csv, --horizon 2s --no-pretrained, 0.451",
    "trackers/petrack_corridor.txt, --horizon 2s --no-model, 0.230"
  })
  void itBeatsBothAndItsRadiusHolds(String file, String flags, double linear) throws IOException {
    Orl.run(
            "run",
            Shared.path("data/" + file),
            List.of(flags.split(" ", -1)),
            "--unit",
            "m",
            "--past",
            1,
            "--out",
            out)
        .succeeds();
    JsonObject summary = Orl.summary(out);
    double ade = Orl.figure(summary, "orl-plus", "ade");
    assertTrue(ade <= linear && ade < Orl.figure(summary, "kalman", "ade"), ade + " m");
    assertEquals(0.9, Orl.figure(summary, "orl-plus", "coverage"), 0.03);
  }
}
