package orl.internal.live;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import orl.testing.Orl;

/** A hidden track gets the same forecast after a restart as without one. */
class RestartTest {
  private static final String SAMPLES = "src/test/resources/stored/2/states/";
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--method=kalman",
        "--method=constant-velocity",
        "--futures=3",
        "--experts=" + SAMPLES + "paths-experts.csv"
      })
  void withEachMethod(String flag) {
    List<String> frames =
        IntStream.range(0, 12)
            .mapToObj(
                frame ->
                    "{\"frame\": %d, \"tracks\": [%s]}\n"
                        .formatted(
                            frame,
                            frame == 11
                                ? ""
                                : "{\"track\": \"0\", \"x\": " + 0.25 * frame + ", \"y\": 0}"))
            .toList();
    List<Object> flags =
        List.of("--frames", "--fps", 5, "--frame-step", 1, "--unit", "m", "--no-pretrained", flag);
    List<String> unbroken =
        Orl.feed(String.join("", frames), "stream", flags).succeeds().out().lines().toList();
    Orl.feed(
            String.join("", frames.subList(0, 11)),
            "stream",
            flags,
            "--save-state",
            folder.resolve("state"))
        .succeeds();
    assertTrue(unbroken.get(11).contains("missing"), unbroken.get(11));
    assertEquals(
        unbroken.get(11),
        Orl.feed(frames.get(11), "stream", flags, "--load-state", folder.resolve("state"))
            .succeeds()
            .out()
            .strip());
  }
}
