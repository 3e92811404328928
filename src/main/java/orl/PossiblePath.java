package orl;

import java.util.List;

/**
 * One of a forecast's futures.
 *
 * @param probability the chance that, of all the futures, this one will lie nearest to the true
 *     path
 * @param path a position for every step up to the horizon, nearest first
 */
public record PossiblePath(double probability, List<Forecast> path) {}
