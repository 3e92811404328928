package orl.internal.stream;

import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import orl.internal.live.Answer;
import orl.internal.live.LiveScene;
import orl.internal.method.live.LiveSettings;
import orl.internal.support.BadInputException;
import orl.internal.tracks.Conventions;

/** {@code stream --frames}: answers each request with exactly one reply, until the input ends. */
public final class FrameLoop {
  private final Framing framing;
  private final FrameParser parser;
  private final StreamScenes scenes;
  private final FrameMonitor monitor;
  private final long frameStep;
  private final boolean strict;

  /** With {@code strict}, the first error or problem ends the stream, after its reply. */
  public FrameLoop(
      Framing framing,
      FrameParser parser,
      StreamScenes scenes,
      LiveSettings settings,
      Conventions conventions,
      boolean strict,
      Consumer<String> notes) {
    this.framing = framing;
    this.parser = parser;
    this.scenes = scenes;
    this.strict = strict;
    frameStep = settings.frameStep();
    monitor = new FrameMonitor(scenes, settings, conventions, notes);
  }

  public void run() {
    try {
      for (long number = 1; answerNext(number); ) {
        number++;
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    scenes.describeScales();
    monitor.finish();
  }

  private boolean answerNext(long number) throws IOException {
    FrameRequest request;
    try {
      Optional<Framing.Message> message = framing.read();
      if (message.isEmpty()) {
        return false;
      }
      JsonObject json = FrameParser.object(message.get().json());
      if (new JsonPrimitive(true).equals(json.get("status")) && !json.has("tracks")) {
        framing.write(monitor.status());
        return true;
      }
      request = parser.parse(json, message.get().numbers());
    } catch (BadInputException fault) {
      JsonObject error = new JsonObject();
      error.addProperty("error", fault.getMessage());
      framing.write(error);
      stopIfStrict(number, fault.getMessage());
      monitor.countBadRequest(number, fault.getMessage());
      return true;
    }
    FrameReply reply = answer(request);
    framing.write(reply);
    for (FrameReply.Problem problem : reply.problems()) {
      String message =
          (problem.track() == null ? "" : "track " + problem.track() + ": ") + problem.error();
      stopIfStrict(number, message);
      monitor.countProblem(number, message);
    }
    monitor.count(request, reply);
    return true;
  }

  private void stopIfStrict(long number, String message) {
    if (strict) {
      throw new BadInputException("standard input, request " + number + ": " + message);
    }
  }

  private FrameReply answer(FrameRequest request) {
    StreamScenes.FrameAnswers all = scenes.observe(request);
    List<FrameReply.Track> tracks = new ArrayList<>(all.answers().size() + all.missing().size());
    List<FrameReply.Problem> problems = new ArrayList<>(request.problems());
    for (int i = 0; i < all.answers().size(); i++) {
      Answer answer = all.answers().get(i);
      String name = request.rows().get(i).track();
      if (answer.isTaken()) {
        FrameReply.Status status = answer.first() ? FrameReply.Status.NEW : FrameReply.Status.SEEN;
        tracks.add(new FrameReply.Track(name, status, answer.prediction()));
      } else {
        problems.add(new FrameReply.Problem(name, whyNotTaken(answer.status())));
      }
    }
    for (LiveScene.Missing missing : all.missing()) {
      tracks.add(
          new FrameReply.Track(missing.track(), FrameReply.Status.MISSING, missing.prediction()));
    }
    return new FrameReply(request.header(), parser.ground(request.scene()), tracks, problems);
  }

  private String whyNotTaken(Answer.Status status) {
    return switch (status) {
      case NO_ROOM -> "there is no room for another track; raise --max-tracks, or the heap";
      case NO_ROOM_FOR_SCENE ->
          "there is no room for its scene, as " + LiveScenes.MOST_SCENES + " are active";
      default ->
          "it already has this frame or a later one"
              + (frameStep > 1 ? ", or one less than --frame-step (" + frameStep + ") before" : "");
    };
  }
}
