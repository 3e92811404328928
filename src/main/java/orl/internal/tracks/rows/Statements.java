package orl.internal.tracks.rows;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import orl.internal.io.Failures;
import orl.internal.text.Layout;
import orl.internal.text.Lines;
import orl.internal.text.UnitWords;
import orl.internal.tracks.Format;

/** What a file says of its own rate and unit, outside its rows. */
final class Statements {
  private static final Pattern RATE =
      Pattern.compile(
          "(?im)^[#\\s]*(?:frame["
              + " _]?rate|fps)[\\s:=]+((?:[1-9][0-9]{0,5}|0(?=[.,]0?[1-9]))(?:[.,][0-9]+)?)");
  private static final Pattern UNIT =
      Pattern.compile(
          "(?i)^\\s*#.*?(?:\\bx ?[/(\\[]|\\b(?:coordinates?|positions?) \\(?in |\\bunits?[:=]"
              + " ?)(\\p{L}+)");

  private Statements() {}

  /** From a comment such as "# framerate: 25", or the seqinfo.ini of SEQUENCE/gt/gt.txt. */
  static Optional<Double> fps(Format format, Layout layout, Lines lines) {
    Optional<Double> stated = rateIn(String.join("\n", layout.titles()));
    return stated.isEmpty() && format == Format.MOT && !lines.isLive()
        ? inSequenceInfo(lines.file())
        : stated;
  }

  private static Optional<Double> rateIn(String text) {
    Matcher rate = RATE.matcher(text);
    return rate.find()
        ? Optional.of(Double.parseDouble(rate.group(1).replace(',', '.')))
        : Optional.empty();
  }

  private static Optional<Double> inSequenceInfo(Path file) {
    Path info = file.toAbsolutePath().getParent().resolveSibling("seqinfo.ini");
    try {
      return Files.isRegularFile(info) && Files.size(info) <= 1 << 16
          ? rateIn(Files.readString(info, StandardCharsets.ISO_8859_1))
          : Optional.empty();
    } catch (IOException e) {
      throw Failures.unreadable(info, e);
    }
  }

  /** From the heading of x, from a comment, or from the height of PeTrack's people. */
  static Optional<String> unit(Format format, Layout layout, int x) {
    Optional<String> heading =
        layout.hasHeader() ? UnitWords.length(layout.cells().get(x)) : Optional.empty();
    return heading
        // Pixels are the default, and a scale turns the default into "units".
        .filter(unit -> !unit.equals("px"))
        .or(
            () ->
                layout.titles().stream()
                    .map(UNIT::matcher)
                    .filter(Matcher::find)
                    .flatMap(unit -> UnitWords.length(unit.group(1)).stream())
                    .findFirst())
        .or(() -> format == Format.PETRACK ? byHeight(layout) : Optional.empty());
  }

  private static Optional<String> byHeight(Layout layout) {
    return hasHeights(layout, 1)
        ? Optional.of("m")
        : Optional.of("cm").filter(cm -> hasHeights(layout, 100));
  }

  private static boolean hasHeights(Layout layout, double metre) {
    return layout.mostRows(row -> row.length > 4 && row[4] > 1.2 * metre && row[4] < 2.2 * metre);
  }
}
