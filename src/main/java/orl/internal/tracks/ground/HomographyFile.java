package orl.internal.tracks.ground;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;
import org.ejml.simple.SimpleSVD;
import orl.internal.io.Failures;
import orl.internal.support.BadInputException;
import orl.internal.support.Decimals;
import orl.internal.text.SmallTable;

/** Reads and checks the file of {@code --homography}: a matrix, or points to fit one to. */
final class HomographyFile {
  private static final int MOST_LINES = 2000;
  private static final int MOST_RESIDUALS_LISTED = 20;

  /** Numbers in brackets, as JSON, YAML, NumPy and MATLAB write them, or in OpenCV's XML. */
  private static final Pattern BLOCK = Pattern.compile("\\[[-+.,;0-9eE\\s\\[\\]]*+|<data>[^<]*+");

  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(?:[0-9]+\\.?[0-9]*|\\.[0-9]+)(?:[eE][-+]?[0-9]+)?");
  private static final Pattern NAMED = Pattern.compile("(?i)homograph|\\bH\\b");

  /** A horizon further down than this row is taken to lie below the image. */
  private static final double LOWEST_HORIZON = 1200;

  /** Points are on a line if they leave it by less than about this share of their spread. */
  private static final double FLAT = 0.005;

  private final Path file;

  HomographyFile(Path file) {
    this.file = file;
  }

  Homography read() {
    String text = text();
    List<double[]> rows =
        text.contains("[") || text.contains("<data>") ? bracketed(text) : List.of();
    rows = rows.isEmpty() ? table(text) : rows;
    if (rows.size() >= 4 && rows.stream().allMatch(row -> row.length == 4)) {
      return fit(rows);
    }
    double[] values = rows.stream().flatMapToDouble(Arrays::stream).toArray();
    if (values.length != 9
        || (rows.size() != 1 && rows.size() != 3)
        || !Arrays.stream(values).allMatch(Double::isFinite)) {
      throw fault(
          "it must hold a 3 x 3 matrix, or four or more rows of u,v,x,y; it has "
              + Decimals.count(values.length, "number"));
    }
    SimpleMatrix matrix = new SimpleMatrix(3, 3, true, values);
    double largestTerm =
        Math.max(
            Math.abs(values[8] * values[0] * values[4]),
            Math.abs(values[8] * values[1] * values[3]));
    if (!(Math.abs(matrix.determinant()) > 1e-12 * largestTerm)) {
      throw fault("the matrix is singular: it maps the whole image onto a line");
    }
    if (isReversed(matrix)) {
      SimpleMatrix inverse = matrix.invert();
      throw fault(
          "the matrix seems to map the ground to the image, or not to give metres; it must map"
              + " pixels to metres. Its inverse is "
              + Arrays.toString(inverse.divide(inverse.elementMaxAbs()).getDDRM().getData()));
    }
    return new Homography(matrix, groundPixel(values), List.of());
  }

  private String text() {
    try (InputStream in = Files.newInputStream(file)) {
      // JSON is taken as it is, since the reader of lines would flatten a list of objects.
      String head = new String(in.readNBytes(1 << 20), StandardCharsets.UTF_8);
      return head.contains("{") && head.indexOf(0) < 0
          ? head
          : String.join("\n", SmallTable.lines(file, Optional.empty(), MOST_LINES));
    } catch (IOException e) {
      throw Failures.unreadable(file, e);
    }
  }

  /** The only block of nine numbers, or the only one named as a homography, or a list of points. */
  private List<double[]> bracketed(String text) {
    List<double[]> matrices = new ArrayList<>();
    List<double[]> named = new ArrayList<>();
    List<double[]> points = List.of();
    int end = 0;
    for (Matcher block = BLOCK.matcher(text); block.find(); end = block.end()) {
      double[] values = numbers(block.group());
      if (values.length == 9) {
        matrices.add(values);
        if (NAMED.matcher(text.substring(end, block.start())).find()) {
          named.add(values);
        }
      } else if (values.length >= 12) {
        points =
            Stream.of(block.group().split("[\\];]", -1))
                .map(HomographyFile::numbers)
                .filter(row -> row.length > 0)
                .toList();
      }
    }
    if (named.size() != 1 && matrices.size() > 1) {
      throw fault("it has " + matrices.size() + " matrices of 3 x 3; name one \"homography\"");
    }
    return named.size() == 1 ? named : matrices.isEmpty() ? points : matrices;
  }

  private static double[] numbers(String text) {
    return NUMBER.matcher(text).results().mapToDouble(n -> Double.parseDouble(n.group())).toArray();
  }

  /** The rows of numbers; under a header with u, v, x and y, those columns in that order. */
  private List<double[]> table(String text) {
    List<double[]> rows = new ArrayList<>();
    List<Integer> columns = List.of();
    for (List<String> cells :
        SmallTable.split(
            text.lines()
                .map(
                    line -> line.replaceFirst("^\\s*#(?=\\s*[uvxyUVXY]\\b)|^\\s*#.*|\\s#\\s.*", ""))
                .toList())) {
      double[] row = cells.stream().mapToDouble(SmallTable::number).toArray();
      List<String> names =
          cells.stream()
              .map(cell -> cell.toLowerCase(Locale.ROOT).replaceFirst("[ _/(\\[].*", ""))
              .toList();
      if (names.containsAll(List.of("u", "v", "x", "y"))) {
        columns = Stream.of("u", "v", "x", "y").map(names::indexOf).toList();
      } else if (!rows.isEmpty()
          || !columns.isEmpty()
          || Arrays.stream(row).filter(Double::isFinite).count() >= 3) {
        double[] used =
            columns.isEmpty()
                ? row
                : columns.stream()
                    .mapToDouble(at -> at < row.length ? row[at] : Double.NaN)
                    .toArray();
        if (!Arrays.stream(used).allMatch(Double::isFinite)) {
          throw fault("the row " + cells + " is not all numbers");
        }
        rows.add(used);
      }
    }
    return rows;
  }

  /**
   * Whether the matrix behaves as one from metres to pixels: it magnifies at the origin, and it
   * sends a pixel low in the image much further away than its inverse does.
   */
  private static boolean isReversed(SimpleMatrix matrix) {
    double reach = reach(matrix);
    return Math.abs(matrix.determinant()) > Math.abs(Math.pow(matrix.get(2, 2), 3))
        && reach > 150
        && reach(matrix.invert()) < reach / 3;
  }

  private static double reach(SimpleMatrix matrix) {
    SimpleMatrix image = matrix.mult(new SimpleMatrix(new double[] {640, 700, 1}));
    return Math.hypot(image.get(0), image.get(1)) / Math.abs(image.get(2));
  }

  /**
   * A matrix does not say which side of its horizon is ground. For an upright camera it is below.
   */
  private static double[] groundPixel(double[] h) {
    double horizon = -(h[6] * 640 + h[8]) / h[7];
    boolean upright = Math.abs(h[7]) > Math.abs(h[6]) && horizon < LOWEST_HORIZON;
    return new double[] {640, upright ? LOWEST_HORIZON : 360};
  }

  /** The normalised direct linear transform (Hartley and Zisserman, algorithm 4.2). */
  private Homography fit(List<double[]> points) {
    SimpleMatrix image = normaliser(points, 0);
    SimpleMatrix ground = normaliser(points, 2);
    SimpleMatrix normal = new SimpleMatrix(9, 9);
    for (double[] point : points) {
      SimpleMatrix p = image.mult(new SimpleMatrix(new double[] {point[0], point[1], 1}));
      SimpleMatrix q = ground.mult(new SimpleMatrix(new double[] {point[2], point[3], 1}));
      SimpleMatrix equations =
          new SimpleMatrix(new double[][] {{1, 0, -q.get(0)}, {0, 1, -q.get(1)}})
              .kron(p.transpose());
      normal = normal.plus(equations.transpose().mult(equations));
    }
    if (normal.hasUncountable()) {
      throw onALine();
    }
    SimpleSVD<SimpleMatrix> svd = normal.svd();
    SimpleMatrix unit = new SimpleMatrix(3, 3, true, svd.getV().getColumn(8).getDDRM().getData());
    if (!(svd.getSingleValue(7) > FLAT * FLAT * svd.getSingleValue(0)
        && unit.conditionP2() < 2 / FLAT)) {
      throw onALine();
    }
    SimpleMatrix matrix = ground.invert().mult(unit).mult(image);
    // The normalisers shrink by the points' spread, which is larger in pixels than in metres.
    if (ground.get(0, 0) < image.get(0, 0)) {
      throw fault(
          "x and y spread further than u and v; u and v must be pixels, and x and y metres");
    }
    return new Homography(
        matrix, points.get(0), residuals(new Homography(matrix, points.get(0), List.of()), points));
  }

  private BadInputException onALine() {
    return fault(
        "the points lie on a line, or all but one do, so they do not fix a homography; give four of"
            + " which no three are on a line");
  }

  /** Moves two columns of the points to a mean of 0 and a mean distance of 1. */
  private static SimpleMatrix normaliser(List<double[]> points, int first) {
    double x = points.stream().mapToDouble(p -> p[first]).average().orElseThrow();
    double y = points.stream().mapToDouble(p -> p[first + 1]).average().orElseThrow();
    double s =
        1
            / points.stream()
                .mapToDouble(p -> Math.hypot(p[first] - x, p[first + 1] - y))
                .average()
                .orElseThrow();
    return new SimpleMatrix(3, 3, true, s, 0, -s * x, 0, s, -s * y, 0, 0, 1);
  }

  private List<String> residuals(Homography fitted, List<double[]> points) {
    double[] errors = new double[points.size()];
    for (int i = 0; i < errors.length; i++) {
      double[] point = points.get(i).clone();
      try {
        fitted.toGround(point);
      } catch (BadInputException aboveHorizon) {
        throw fault(
            "the fit puts the horizon between the points; check that each row pairs a pixel with"
                + " its own place");
      }
      errors[i] = Math.hypot(point[0] - point[2], point[1] - point[3]);
    }
    double worst = Arrays.stream(errors).max().orElseThrow();
    return List.of(
        Decimals.format(
            "%s: fitted to %d points, with residuals of %s%s m; %s",
            file,
            errors.length,
            Arrays.stream(errors)
                .limit(MOST_RESIDUALS_LISTED)
                .mapToObj(e -> Decimals.format("%.3f", e))
                .collect(Collectors.joining(", ")),
            errors.length > MOST_RESIDUALS_LISTED ? ", ..." : "",
            errors.length == 4
                ? "four points always fit, so add more to check them"
                : Decimals.format(
                    "the largest is %.3f m, at point %d",
                    worst, 1 + Arrays.stream(errors).boxed().toList().indexOf(worst))));
  }

  private BadInputException fault(String cause) {
    return new BadInputException("--homography " + file + ": " + cause);
  }
}
