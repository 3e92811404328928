package orl.internal.tracks.ground;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import orl.internal.support.BadInputException;
import orl.internal.support.Limits;

/**
 * Longitude and latitude as metres east and north of an origin: a stereographic projection, true to
 * WGS 84 at the origin, within 0.01% at 50 km and within 1% at 1,000 km.
 */
public record Degrees(double longitude, double latitude) implements GroundMapping {
  public static final String EXPERTS_WARNING =
      "warning: --experts is read in metres, as orl convert writes these tracks, and not in"
          + " degrees";

  private static final double EQUATOR_METRES = 6_378_137;
  private static final double ECCENTRICITY_SQUARED = 6.69437999014e-3;
  private static final double MOST_METRES = 1e6;

  /**
   * The origin is rounded to a tenth of a degree, so that it seldom depends on the order of rows.
   */
  public static Degrees near(double[] position) {
    check(position);
    return new Degrees(Math.rint(10 * position[0]) / 10, Math.rint(10 * position[1]) / 10);
  }

  private static void check(double[] position) {
    Limits.check(Math.abs(position[1]) <= 90, "the latitude", "between -90 and 90", position[1]);
    Limits.check(
        Math.abs(position[0]) <= 360, "the longitude", "between -360 and 360", position[0]);
    if (position[0] == 0 && position[1] == 0) {
      throw new BadInputException("longitude and latitude are 0, as a receiver with no fix gives");
    }
  }

  @Override
  public void toGround(double[] position) {
    check(position);
    double origin = Math.toRadians(latitude);
    double north = origin + Math.toRadians(position[1] - latitude) * meridianRatio();
    double east = Math.toRadians(position[0] - longitude);
    double along = Math.cos(north) * Math.cos(east);
    double k = 2 * radius() / (1 + Math.sin(origin) * Math.sin(north) + Math.cos(origin) * along);
    position[0] = k * Math.cos(north) * Math.sin(east);
    position[1] = k * (Math.cos(origin) * Math.sin(north) - Math.sin(origin) * along);
    if (!(Math.hypot(position[0], position[1]) <= MOST_METRES)) {
      throw new BadInputException(
          "the position is over 1,000 km from its scene's first; give each place its own scene");
    }
  }

  @Override
  public void toInput(double[] position) {
    double origin = Math.toRadians(latitude);
    double x = position[0] / radius();
    double y = position[1] / radius();
    double up = 1 - (x * x + y * y) / 4;
    double along = up * Math.cos(origin) - y * Math.sin(origin);
    double north = Math.atan2(up * Math.sin(origin) + y * Math.cos(origin), Math.hypot(x, along));
    double east = longitude + Math.toDegrees(Math.atan2(x, along));
    position[0] = Math.abs(longitude) <= 180 ? Math.IEEEremainder(east, 360) : east;
    position[1] = latitude + Math.toDegrees(north - origin) / meridianRatio();
  }

  /** The ellipsoid's radius of curvature from east to west. */
  private double radius() {
    return EQUATOR_METRES
        / Math.sqrt(1 - ECCENTRICITY_SQUARED * Math.pow(Math.sin(Math.toRadians(latitude)), 2));
  }

  /** Its radius from north to south, as a share of that. */
  private double meridianRatio() {
    return (1 - ECCENTRICITY_SQUARED) * Math.pow(radius() / EQUATOR_METRES, 2);
  }

  @Override
  public String toString() {
    return "from longitude " + longitude + " latitude " + latitude;
  }

  /** Reads what {@link #toString} wrote. */
  public static Optional<Degrees> parse(String text) {
    Matcher origin = Pattern.compile("from longitude (\\S+) latitude (\\S+)").matcher(text);
    return origin.matches()
        ? Optional.of(
            new Degrees(Double.parseDouble(origin.group(1)), Double.parseDouble(origin.group(2))))
        : Optional.empty();
  }
}
