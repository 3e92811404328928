package orl.internal.tracks;

/**
 * One scene of TrajNet++: a primary pedestrian over a stretch of frames.
 *
 * @param lastFrame inclusive
 * @param tag the scene's tag as JSON text; "null" if it has none
 */
public record TrajnetScene(long id, String track, long firstFrame, long lastFrame, String tag) {}
