package orl.internal.method;

/**
 * One method's forecasts of one episode, in pixels, by the step t at which they were made.
 *
 * @param positions {@code [coordinate][t]}, for step t + k
 * @param radii empty if the method gives none
 * @param bestExpertLoss the summed squared error of the best of the experts that it blends; or 0
 */
@SuppressWarnings("ArrayRecordComponent") // Bulk data, never written to.
public record EpisodeForecast(double[][] positions, double[] radii, double bestExpertLoss) {}
