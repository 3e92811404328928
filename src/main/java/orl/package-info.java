/**
 * Forecasts of pedestrian tracks, live or recorded. Start at {@link orl.Forecaster}.
 *
 * <p>This package is the whole public API. Everything under {@code orl.internal} may change in any
 * release.
 */
package orl;
