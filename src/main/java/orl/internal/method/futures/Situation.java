package orl.internal.method.futures;

import java.util.List;

/**
 * What is known of one walk when its futures are made. Lengths are in metres.
 *
 * @param path the single forecast
 * @param expectedError how far that is expected to be off at the horizon
 * @param unsteadiness how much the velocity has been changing, in metres a second
 * @param youth from 1 at a walk's start to 0
 * @param proposals whole paths from other sources
 */
@SuppressWarnings("ArrayRecordComponent") // Never written to.
public record Situation(
    double[] path,
    double expectedError,
    double unsteadiness,
    double youth,
    List<Proposals> proposals) {}
