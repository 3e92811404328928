package orl.internal.stream;

import com.google.gson.JsonObject;
import java.util.List;
import java.util.Optional;
import orl.internal.live.Observation;

/**
 * One frame of one scene, as {@code stream --frames} was asked for it.
 *
 * @param header the frame, time and scene, as the reply repeats them
 * @param rows the tracks that could be read, and are wanted
 * @param problems those that could not be read
 * @param unwanted how many were left out for their class or confidence, or for having no id
 */
record FrameRequest(
    JsonObject header,
    String scene,
    long frame,
    Optional<Observation.Time> time,
    List<Observation> rows,
    List<FrameReply.Problem> problems,
    int unwanted) {}
