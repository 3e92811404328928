package orl.internal.report;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import orl.testing.Orl;
import orl.testing.Programs;
import orl.testing.Sample;
import orl.testing.SimulatedSite;

class ReportTest {
  private static final String SCENE = "<script>document.title='run'</script><img src=x>{{size}}";

  @TempDir Path folder;

  /**
   * Opens a page in a frame of a phone's width, moves the replay, and tells what it then holds.
   * Chromium logs every script error and every request that the page's policy blocks, which is all.
   */
  private Orl look(Path page) throws Exception {
    Path probe =
        Files.writeString(
            page.resolveSibling("probe.html"),
            """
            <iframe src="report.html" width="375" onload="
              const page = this.contentDocument;
              const slider = page.querySelector('#replay input');
              const shot = at => {
                slider.value = at;
                slider.dispatchEvent(new Event('input'));
                return page.querySelector('#replay g').innerHTML;
              };
              document.body.textContent = [
                page.title,
                'scripts ' + page.scripts.length,
                'images ' + page.images.length,
                'requests ' + this.contentWindow.performance.getEntriesByType('resource').length,
                'fits ' + (page.documentElement.scrollWidth <= 375),
                'moves ' + (shot(0).includes('circle') && shot(0) != shot(slider.max)),
                'finite ' + !/NaN|Infinity/.test([...page.querySelectorAll('svg')].map(svg => svg.outerHTML.replace(/href=\\S*/, ''))),
                'text ' + [...page.querySelectorAll('td')].some(cell => cell.textContent.endsWith('{{size}}')),
                page.querySelector('h1').textContent
              ].join('|')"></iframe>
            """);
    List<String> command =
        new ArrayList<>(
            List.of(
                Programs.chromium(),
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--allow-file-access-from-files",
                "--enable-logging=stderr",
                "--user-data-dir=" + folder.resolve("profile"),
                "--dump-dom",
                probe.toUri().toString()));
    if (System.getProperty("user.name").equals("root")) {
      command.add(1, "--no-sandbox");
    }
    return Orl.await(new ProcessBuilder(command)).succeeds();
  }

  private void assertSound(Orl run, boolean named) throws Exception {
    Path page = folder.resolve("out/report.html");
    assertFalse(
        Pattern.compile("(src|href)=\"(?!data:)|url\\(|@import")
            .matcher(Files.readString(page))
            .find());
    Orl browser = look(page);
    List<String> printed = run.succeeds().out().lines().toList();
    assertTrue(
        browser
            .out()
            .contains(
                "<body>orl results|scripts 1|images 0|requests 0|fits true|moves true|finite"
                    + " true|text "
                    + named
                    + "|"
                    + printed.get(printed.size() - 1)),
        browser.out());
    assertFalse(browser.err().contains("CONSOLE"), browser.err());
  }

  @Test
  void aSceneNamedLikeATagStaysText() throws Exception {
    assertSound(Sample.write(folder, SCENE, "b").run(folder.resolve("out"), "--ablation"), true);
  }

  @Test
  void theReplayAndTheWalksShowFutures() throws Exception {
    Path tracks =
        Files.writeString(folder.resolve("t.csv"), SimulatedSite.table(SimulatedSite.rows(8)));
    Path page = folder.resolve("out/report.html");
    assertSound(
        Orl.run(
            "run",
            tracks,
            SimulatedSite.FLAGS,
            "--no-pretrained",
            "--futures",
            3,
            "--out",
            page.getParent()),
        false);
    for (String part :
        List.of("data-futures=\"[[[", "a future of 5%", "Best of K", "Reliability of")) {
      assertTrue(Files.readString(page).contains(part), part);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"paper", "kalman", "best-offline", "online,constant-velocity", "orl-plus"})
  void anySubsetOfMethodsHasAReportAndMerges(String methods) throws Exception {
    Sample sample = Sample.write(folder, "a", "b");
    String table = sample.run(folder.resolve("out"), "--methods", methods).succeeds().out();
    assertEquals(methods.equals("orl-plus"), table.contains("radius"), table);
    List<Path> shards = List.of(folder.resolve("0"), folder.resolve("1"));
    shards.forEach(
        shard ->
            sample
                .run(shard, "--methods", methods, "--shard", shard.getFileName() + "/2")
                .succeeds());
    assertEquals(
        table, Orl.run("merge", shards, "--out", folder.resolve("merged")).succeeds().out());
    String page = Files.readString(folder.resolve("merged/report.html"));
    assertEquals(Files.readString(folder.resolve("out/report.html")), page);
    assertTrue(page.contains("The worst walk") && !page.contains("NaN"));
    assertEquals(methods.equals("orl-plus"), page.contains("orl-plus"));
  }

  @Test
  void aSceneWithAPhoto() throws Exception {
    assertSound(Orl.run("run", "--out", folder.resolve("out")), false);
  }

  @Test
  void againstAnExactBaselineTheSentenceGivesALengthAndNoPercentage() throws Exception {
    StringBuilder line = new StringBuilder("track,frame,x,y\n");
    for (int frame = 0; frame < 100; frame++) {
      line.append("a,").append(frame).append(',').append(frame).append(",2\n");
    }
    Path tracks = Files.writeString(folder.resolve("t.csv"), line);
    String out =
        Orl.run("run", tracks, "--no-pretrained", "--out", folder.resolve("out")).succeeds().out();
    assertTrue(out.contains(" px more than constant-velocity, the best baseline."), out);
  }

  @Test
  void oneShortWalkAndTheBrowserDoesTellOfARequest() throws Exception {
    Path tracks =
        Files.writeString(
            folder.resolve("t.csv"), SimulatedSite.table(SimulatedSite.rows(1).subList(0, 14)));
    assertSound(
        Orl.run(
            "run", tracks, SimulatedSite.FLAGS, "--no-pretrained", "--out", folder.resolve("out")),
        false);
    Path page = folder.resolve("out/report.html");
    Files.writeString(
        page, Files.readString(page).replace("<main>", "<main><img src=\"absent.png\">"));
    assertTrue(look(page).err().contains("CONSOLE"));
  }
}
