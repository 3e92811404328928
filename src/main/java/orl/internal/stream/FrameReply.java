package orl.internal.stream;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.util.List;
import java.util.Optional;
import orl.internal.method.live.Prediction;
import orl.internal.tracks.ground.GroundMapping;

/**
 * The answer to a {@link FrameRequest}.
 *
 * @param tracks those of the request, in its order, and then the missing ones
 */
record FrameReply(
    JsonObject header, GroundMapping ground, List<Track> tracks, List<Problem> problems) {

  /** JSON has the word, and the binary framing the code. */
  enum Status {
    NEW("new", 0),
    SEEN("seen", 1),
    MISSING("missing", 2);

    final String word;
    final int code;

    Status(String word, int code) {
      this.word = word;
      this.code = code;
    }
  }

  record Track(String name, Status status, Optional<Prediction> prediction) {}

  /** {@code track} is null if it has no name. */
  record Problem(String track, String error) {}

  JsonArray problemsAsJson() {
    JsonArray all = new JsonArray();
    for (Problem problem : problems) {
      JsonObject one = new JsonObject();
      one.addProperty("track", problem.track());
      one.addProperty("error", problem.error());
      all.add(one);
    }
    return all;
  }
}
