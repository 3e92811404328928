package orl.internal.report;

import java.util.ArrayList;
import java.util.List;
import orl.internal.score.Comparison;
import orl.internal.score.MethodInfo;
import orl.internal.score.Results;
import orl.internal.support.Decimals;

/** The results as they are printed. */
public final class TextTable {
  private TextTable() {}

  public static String of(Results results) {
    Captions captions = new Captions(results);
    List<String> lines = new ArrayList<>(captions.caveats());
    lines.add(captions.settings());
    if (results.groups().size() != 1) {
      add(
          lines,
          results.groups().isEmpty()
              ? Decimals.count(results.videos().size(), "scene")
              : "All videos",
          results.overall(),
          captions);
    }
    results
        .groups()
        .forEach((group, comparison) -> add(lines, Captions.title(group), comparison, captions));
    captions.pathCoverage().ifPresent(lines::add);
    lines.add("");
    captions.regret().filter(regret -> results.run().settings().regret()).ifPresent(lines::add);
    boolean starred = results.run().methods().stream().anyMatch(MethodInfo::hindsight);
    lines.add(
        (starred ? "* uses hindsight. " : "")
            + "ADE is the mean distance; MSE is what the paper calls ADE.");
    captions.unscored().ifPresent(lines::add);
    lines.add("");
    lines.add(captions.headline());
    return String.join("\n", lines);
  }

  private static void add(
      List<String> lines, String title, Comparison comparison, Captions captions) {
    String unit = captions.results().run().units().name();
    String layout = "%-24s %10s %22s %14s";
    lines.add("");
    lines.add(title + ": " + captions.size(comparison));
    lines.add(
        Decimals.format(
            layout, "method", "ADE (" + unit + ")", "95% interval", "MSE (" + unit + "^2)"));
    for (Comparison.Row row : comparison.rows()) {
      lines.add(
          Decimals.format(
              layout,
              row.method().name() + (row.method().hindsight() ? " *" : ""),
              Decimals.error(row.ade().value()),
              row.ade().range(),
              Decimals.error(row.mse().value())));
    }
    captions.tooFew(comparison).ifPresent(lines::add);
    if (comparison.rows().get(0).method().radius()) {
      lines.add(captions.coverage(comparison));
    }
    lines.addAll(captions.futures(comparison));
  }
}
