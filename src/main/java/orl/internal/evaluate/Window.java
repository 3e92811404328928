package orl.internal.evaluate;

import java.util.Optional;
import orl.internal.tracks.TrajnetScene;

/**
 * A stretch of one walk on which a benchmark asks for a forecast.
 *
 * @param walk its place among the video's walks
 * @param first the first sample that is observed
 * @param made the last; the forecast is of the {@link Protocol#PREDICTED} after it
 * @param scene the TrajNet++ scene that it stands for, if any
 */
public record Window(int walk, int first, int made, Optional<TrajnetScene> scene) {}
