package orl.internal.report;

import java.util.ArrayList;
import java.util.List;
import orl.internal.score.Comparison;
import orl.internal.score.Results;
import orl.internal.support.Decimals;

/** The results as they are printed. */
public final class TextTable {
  private TextTable() {}

  public static String of(Results results) {
    List<String> lines = new ArrayList<>(results.caveats());
    lines.add(results.describeSettings());
    boolean mixed = results.groups().size() > 1;
    if (results.groups().size() != 1) {
      add(
          lines,
          mixed ? "All videos" : Decimals.count(results.videos().size(), "scene"),
          results.overall(),
          results);
    }
    results
        .groups()
        .forEach((group, comparison) -> add(lines, Results.title(group), comparison, results));
    lines.add("");
    if (results.setup().settings().regret()) {
      lines.add(results.describeRegret());
    }
    lines.add("* uses hindsight. MSE is what the paper calls ADE.");
    if (results.shard().isEmpty()) {
      lines.add(
          Decimals.format(
              "%,d of %s had no step to score (too short, or without experts).",
              results.setup().walks() - results.scoredWalks(),
              Decimals.count(results.setup().walks(), "walk")));
    }
    return String.join("\n", lines);
  }

  private static void add(
      List<String> lines, String title, Comparison comparison, Results results) {
    String unit = results.setup().units().name();
    String layout = "%-24s %10s %22s %14s";
    lines.add("");
    lines.add(title + ": " + Results.size(comparison));
    lines.add(
        Decimals.format(
            layout, "method", "ADE (" + unit + ")", "95% interval", "MSE (" + unit + "^2)"));
    for (Comparison.Row row : comparison.rows()) {
      String mark =
          row.method().usesHindsight(results.setup().settings().orl().hindsight()) ? " *" : "";
      lines.add(
          Decimals.format(
              layout,
              row.method() + mark,
              Decimals.error(row.ade().value()),
              row.ade().range(),
              Decimals.error(row.mse().value())));
    }
    lines.add(results.describeCoverage(comparison));
  }
}
