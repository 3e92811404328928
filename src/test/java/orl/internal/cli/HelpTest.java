package orl.internal.cli;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import orl.internal.io.Versions;
import orl.testing.Manual;
import orl.testing.Orl;

/** The help, and the version that it and the other files give. */
class HelpTest {
  @ParameterizedTest
  @ValueSource(strings = {"run", "stream", "reproduce"})
  void theShortHelpFitsAScreenAndTheLongOneHasAll(String command) {
    String brief = Orl.run(command, "-h").succeeds().out();
    assertTrue(
        brief.lines().count() <= 32
            && brief.contains("--fps")
            && brief.contains("Examples")
            && !brief.contains("--norm-bound"),
        brief);
    assertTrue(Orl.run(command, "--help").succeeds().out().contains("--norm-bound"));
  }

  @Test
  void theCitationAndTheManualHaveTheBuildsVersion() throws IOException {
    assertTrue(
        Orl.run("--version")
            .succeeds()
            .out()
            .matches("orl " + Versions.orl() + "( \\(commit [0-9a-f]{7,}\\))?\\s*"));
    assertTrue(
        Files.readAllLines(Path.of("CITATION.cff")).contains("version: " + Versions.orl()),
        "run .ci/set-version");
    assertTrue(
        Manual.code("docs/library.md", "xml").contains("<version>" + Versions.orl() + "<"),
        "run .ci/set-version");
  }
}
