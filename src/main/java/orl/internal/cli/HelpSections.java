package orl.internal.cli;

import java.util.Comparator;
import java.util.List;
import orl.internal.support.Decimals;
import picocli.CommandLine;

/** Lists a command's flags under headings, the commonest first. */
final class HelpSections implements CommandLine.IHelpSectionRenderer {
  /** Commands with no more flags than this keep one list. */
  private static final int FEW = 8;

  /** A flag that none of these names is the command's own, and comes under the first. */
  private static final List<String> SECTIONS =
      List.of(
          "Common: --out --fps --unit --horizon --futures --experts --no-pretrained --forecasts",
          "Reading tracks: --format --columns --labels --min-confidence --max-gap --frame-step"
              + " --scale --homography --anchor --encoding --strict --scene --split",
          "Learning a site (orl-plus): --coverage --cover --whole-path --save-state --load-state"
              + " --save-every --quiet-after --max-tracks --ablation",
          "The offline model: --model --no-model --past --scenes --masks --no-scene --seed --cache"
              + " --no-cache",
          "The paper's method (orl): --memory --forgetting --learning-rate --regularizer"
              + " --norm-bound --initial --hindsight-weights --tune --path-length --residual-bound"
              + " --regret",
          "Hardware: --backend --precision --threads --device --shard",
          "Other: --help --version");

  private final boolean brief;

  /** A brief list has the common flags only. */
  HelpSections(boolean brief) {
    this.brief = brief;
  }

  @Override
  public String render(CommandLine.Help help) {
    List<CommandLine.Model.OptionSpec> options = help.commandSpec().options();
    if (options.size() <= FEW) {
      return help.optionList();
    }
    StringBuilder text = new StringBuilder();
    for (String section : brief ? SECTIONS.subList(0, 1) : SECTIONS) {
      List<CommandLine.Model.OptionSpec> own =
          options.stream()
              .filter(option -> section.equals(sectionOf(option)))
              .sorted(Comparator.comparingInt(option -> place(section, option)))
              .toList();
      if (!own.isEmpty()) {
        text.append(
                help.createHeading("%n" + section.substring(0, section.indexOf(':') + 1) + "%n"))
            .append(
                help.optionListExcludingGroups(
                    own, help.createDefaultLayout(), null, help.parameterLabelRenderer()));
      }
    }
    return text
        + (brief
            ? Decimals.format(
                "%s --help lists all %d flags.%n",
                help.commandSpec().qualifiedName(), options.size())
            : "");
  }

  private static String sectionOf(CommandLine.Model.OptionSpec option) {
    return SECTIONS.stream()
        .filter(section -> place(section, option) >= 0)
        .findFirst()
        .orElse(SECTIONS.get(0));
  }

  private static int place(String section, CommandLine.Model.OptionSpec option) {
    return (section + " ").indexOf(" " + option.longestName() + " ");
  }
}
