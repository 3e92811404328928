package orl.internal.cli.command;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import orl.internal.live.SceneSummary;
import orl.internal.live.SiteState;
import orl.internal.method.live.RecentErrors;
import orl.internal.support.Decimals;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "state",
    description = "Show what a saved state holds: its scenes, settings, and recent errors.",
    footer = "  orl state site.state")
public final class StateCommand extends Subcommand {
  @Parameters(paramLabel = "FILE", description = "A file from --save-state.")
  Path file;

  @Override
  public void run() {
    List<SceneSummary> summaries = new SiteState(Optional.of(file), terminal()::note).summaries();
    terminal()
        .print(
            file
                + " holds "
                + Decimals.count(
                    summaries.stream().map(SceneSummary::scene).distinct().count(), "scene"));
    for (SceneSummary each : summaries) {
      String name =
          each.scene().isEmpty()
              ? "the scene without a name"
              : "scene " + each.scene().replaceAll("\\p{Cc}", "?");
      terminal().print("\n" + each.method() + " in " + name);
      line("rows seen", each.rows() == 0 ? "not recorded" : Decimals.format("%,d", each.rows()));
      line("live tracks", Decimals.format("%,d", each.liveTracks()));
      RecentErrors recent = each.recent();
      if (recent.examples() > 0) {
        line("training examples", Decimals.format("%,.0f", recent.examples()));
        line(
            "recent error",
            Decimals.error(recent.error() / each.pixelsPerUnit())
                + " in the data's unit; kalman's is "
                + Decimals.error(recent.kalmanError() / each.pixelsPerUnit()));
        line("recent coverage", Decimals.format("%.1f%%", 100 * recent.coverage()));
      }
      each.settings().forEach(this::line);
    }
  }

  private void line(String name, String value) {
    terminal().print(Decimals.format("  %-22s%s", name, value));
  }
}
