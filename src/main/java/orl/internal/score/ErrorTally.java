package orl.internal.score;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Running sums of forecast errors, in pixels. Shards store its fields by name. */
public final class ErrorTally {
  private double count;
  private double distance;
  private double squared;
  private double covered;
  private double radius;

  /** Adds a forecast that was off by {@code error}, and counts it {@code weight} times. */
  public ErrorTally add(double error, double weight) {
    count += weight;
    distance += weight * error;
    squared += weight * error * error;
    return this;
  }

  /** Adds a forecast that came with a radius. An error equal to the radius is covered. */
  public ErrorTally addWithRadius(double error, double itsRadius) {
    covered += error <= itsRadius ? 1 : 0;
    radius += itsRadius;
    return add(error, 1);
  }

  public ErrorTally add(ErrorTally other) {
    count += other.count;
    distance += other.distance;
    squared += other.squared;
    covered += other.covered;
    radius += other.radius;
    return this;
  }

  /** Adds each of {@code from} to the tally at its place in {@code to}. */
  static void addEach(List<ErrorTally> from, List<ErrorTally> to) {
    IntStream.range(0, from.size()).forEach(i -> to.get(i).add(from.get(i)));
  }

  public static ErrorTally sum(Stream<ErrorTally> parts) {
    return parts.collect(ErrorTally::new, ErrorTally::add, ErrorTally::add);
  }

  public double count() {
    return count;
  }

  double sumOfDistances() {
    return distance;
  }

  double sumOfSquares() {
    return squared;
  }

  /** The mean distance (ADE). Like the other means, it is NaN while the count is 0. */
  public double mean() {
    return distance / count;
  }

  public double meanSquare() {
    return squared / count;
  }

  /** The share of forecasts whose radius held the true position. */
  public double coverage() {
    return covered / count;
  }

  public double meanRadius() {
    return radius / count;
  }
}
