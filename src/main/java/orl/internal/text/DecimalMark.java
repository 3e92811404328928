package orl.internal.text;

import java.util.List;
import java.util.stream.Stream;

/**
 * Tells decimal marks from thousands separators. A file has one decimal mark, which a number such
 * as 2.5 or 0,125 proves; until then, one such as 1,150 can be read both ways.
 */
final class DecimalMark {
  private final char delimiter;
  private byte proven;
  private byte assumed;
  private boolean hundreds;

  /** The first rows are searched for a proof, so that their order does not matter. */
  DecimalMark(Layout layout) {
    delimiter = layout.delimiter();
    Numbers numbers = new Numbers();
    int points = 0;
    int commas = 0;
    for (List<String> row : layout.sample()) {
      for (int at = 0; at < row.size(); at++) {
        if (isMeasure(layout, at)
            && !Double.isNaN(numbers.parse(row.get(at)))
            && !numbers.ambiguous) {
          points += numbers.mark == '.' ? 1 : 0;
          commas += numbers.mark == ',' ? 1 : 0;
        }
      }
    }
    proven = (byte) (points > commas ? '.' : commas > points ? ',' : 0);
  }

  private static boolean isMeasure(Layout layout, int at) {
    return !layout.hasHeader()
        || Stream.of(Column.X, Column.Y, Column.LEFT, Column.TOP, Column.TIME)
            .anyMatch(column -> layout.indexOf(column) == at);
  }

  /** Whether the number that was just parsed has a mark that needs a closer look. */
  boolean isNew(Numbers number) {
    return number.mark != proven && number.mark != 0;
  }

  /** Whether the lone mark of this number is known to part thousands. */
  boolean partsThousands(Numbers number) {
    return number.ambiguous && proven != 0 && number.mark != proven;
  }

  /** Whether another mark than this number's is known to be the decimal one. */
  boolean contradicts(Numbers number) {
    return proven != 0 && number.mark != proven;
  }

  /** Takes the number's mark as decimal. False if earlier numbers were then read wrongly. */
  boolean accept(Numbers number) {
    boolean consistent = assumed == 0 || assumed == number.mark;
    assumed = number.mark;
    proven = number.ambiguous ? 0 : number.mark;
    return consistent;
  }

  /** Notes a coordinate without any mark. Among ones such as 950, a 1.150 is suspect. */
  void sawWhole(double coordinate) {
    hundreds |= Math.abs(coordinate) >= 100;
  }

  /** Whether the numbers so far can be read both ways, and the delimiter does not settle it. */
  boolean inDoubt() {
    return proven == 0
        && assumed != 0
        && !(assumed == '.' && delimiter == Layout.JSON)
        && (hundreds || (assumed == ',' && delimiter != ';'));
  }
}
