package orl.internal.tracks.rows;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import orl.internal.support.BadInputException;
import orl.internal.text.Column;
import orl.internal.text.ColumnChoice;
import orl.internal.text.Layout;
import orl.internal.text.Lines;
import orl.internal.tracks.Format;
import orl.internal.tracks.ReadOptions;

/** Tells a file's format from its layout. */
final class FormatFinder {
  private static final Pattern PETRACK_COMMENT =
      Pattern.compile("(?i)^\\s*#.*(frame ?rate|petrack|\\bpersid\\b|\\bx/c?m\\b)");

  /** The formats that are told by little more than their number of columns. */
  private static final List<Format> GUESSED =
      List.of(Format.ETH_UCY, Format.PETRACK, Format.OBSMAT, Format.MOT);

  private FormatFinder() {}

  static Format find(Layout layout, Lines lines, ReadOptions options) {
    Format format = options.format().orElseGet(() -> detect(layout, lines, options.columns()));
    if (!fits(format, layout, options.columns())) {
      throw lines.fault("this is not in the format that --format names: " + format.title());
    }
    Optional<String> unmet = options.columns().unmet(layout.cells());
    if (unmet.isPresent() && !layout.hasHeader() && !layout.isJsonLines()) {
      String fault =
          "--columns says %s, but the rows have %s columns"
              .formatted(unmet.get(), layout.cells().size());
      throw layout.unknownHeader().orElse(lines.fault(fault));
    }
    boolean guessed =
        options.format().isEmpty()
            && !layout.hasHeader()
            && GUESSED.contains(format)
            && Stream.of(Column.TRACK, Column.FRAME, Column.TIME, Column.X, Column.LEFT)
                .noneMatch(options.columns()::has);
    Optional<String> misread =
        guessed ? ContentCheck.fault(format, layout, lines, options) : Optional.empty();
    if (misread.isPresent() && !lines.isLive()) {
      throw new BadInputException(lines.file() + ": " + misread.get());
    }
    misread.ifPresent(lines::warn);
    return format;
  }

  private static boolean fits(Format format, Layout layout, ColumnChoice choice) {
    int width = layout.cells().size();
    if (layout.isJsonLines()) {
      return format == (layout.hasHeader() ? Format.JSONL : Format.TRAJNETPP);
    }
    return switch (format) {
      case SDD -> width == 10;
      case OBSMAT -> width == 8;
      case ETH_UCY -> width == 4;
      case MOT -> width >= 6 && width <= 10;
      case PETRACK -> width >= 4;
      case KITTI -> width == 17 || width == 18;
      case TABLE -> layout.hasHeader() || !choice.given().isEmpty();
      case JSONL, TRAJNETPP -> false;
    };
  }

  private static Format detect(Layout layout, Lines lines, ColumnChoice choice) {
    if (layout.isJsonLines()) {
      return layout.hasHeader() ? Format.JSONL : Format.TRAJNETPP;
    }
    boolean petrack =
        layout.titles().stream().anyMatch(title -> PETRACK_COMMENT.matcher(title).find());
    if (layout.hasHeader()) {
      return petrack && layout.headerIsComment() && layout.indexOf(Column.X) == 2
          ? Format.PETRACK
          : Format.TABLE;
    }
    if (choice.missing(choice.given().keySet()).isEmpty()) {
      return Format.TABLE;
    }
    int width = layout.cells().size();
    if (width == 10 && layout.mostRows(row -> Double.isNaN(row[9]))) {
      return Format.SDD;
    }
    if (layout.unknownHeader().isPresent()) {
      throw layout.unknownHeader().get();
    }
    if (width >= 5 && width <= 7 && layout.mostRows(FormatFinder::isYolo)) {
      throw lines.fault(
          "these are YOLO labels: a file for each frame, with boxes as fractions of an image of"
              + " unknown size; save one table with frame, track and a box in pixels");
    }
    if (Kitti.matches(layout)) {
      return Format.KITTI;
    }
    if (width == 4) {
      return Format.ETH_UCY;
    }
    // No box is as narrow in pixels as a person is tall in metres.
    if (width == 5 || (width == 6 && (petrack || layout.mostRows(row -> row[4] < 2.5)))) {
      return Format.PETRACK;
    }
    // An obsmat's fourth column is the height, which is always zero.
    if (width == 8 && layout.mostRows(row -> row[3] == 0)) {
      return Format.OBSMAT;
    }
    if (width >= 6
        && width <= 10
        && !(width == 9 && layout.mostRows(FormatFinder::isSddUnlabelled))) {
      return Format.MOT;
    }
    throw lines.fault(
        "a first row of "
            + width
            + " columns is in no known format; "
            + ContentCheck.advice(layout, lines));
  }

  private static boolean isYolo(double[] row) {
    return row[1] != Math.rint(row[1]) && Arrays.stream(row, 1, 5).allMatch(v -> v >= 0 && v <= 1);
  }

  private static boolean isSddUnlabelled(double[] row) {
    return row[3] > row[1]
        && row[4] > row[2]
        && Arrays.stream(row, 6, 9).allMatch(flag -> flag == 0 || flag == 1);
  }
}
