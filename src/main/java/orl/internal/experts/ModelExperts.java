package orl.internal.experts;

import com.google.gson.JsonObject;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import orl.internal.io.Hashes;
import orl.internal.tracks.Video;

/**
 * Paths from the offline model. An episode starts after the past, and again at each reach's end.
 */
public final class ModelExperts implements ExpertSource {
  private final PathModel model;
  private final int pastSteps;
  private final int lookBack;
  private final ToDoubleBiFunction<Video, Episode> scales;
  private final Optional<ExpertCache> cache;
  private final Map<Path, String> pictureHashes = new ConcurrentHashMap<>();

  /** Takes over {@code model}. {@code scales} gives the pixels in a metre at an episode's start. */
  public ModelExperts(
      PathModel model,
      double stepsPerSecond,
      int pastSteps,
      Optional<ExpertCache> cache,
      ToDoubleBiFunction<Video, Episode> scales) {
    this.scales = scales;
    this.model = model;
    this.pastSteps = pastSteps;
    this.lookBack = PathModel.lookBack(stepsPerSecond);
    this.cache = cache;
  }

  @Override
  public int count() {
    return model.bundle().paths();
  }

  @Override
  public int reach() {
    return model.reach();
  }

  @Override
  public List<Episode> episodes(Video video) {
    return Episode.cut(video, pastSteps, reach(), reach(), 1);
  }

  @Override
  public Advised advise(Video video, List<Episode> episodes) {
    double[] zooms =
        episodes.stream().mapToDouble(e -> ModelZoom.of(scales.applyAsDouble(video, e))).toArray();
    List<PathModel.Question> questions = new ArrayList<>();
    for (Episode e : episodes) {
      questions.add(
          model.question(
              e.track(), e.frame(0), ModelZoom.apply(e.past(lookBack), zooms[questions.size()])));
    }
    Advised zoomed = answer(video, questions);
    return new Advised(
        IntStream.range(0, zooms.length)
            .mapToObj(i -> ModelZoom.undo(zoomed.paths().get(i), zooms[i]))
            .toList(),
        zoomed.map());
  }

  private Advised answer(Video video, List<PathModel.Question> questions) {
    String key = key(video, questions);
    return cache
        .flatMap(c -> c.read(key, model::paths))
        .orElseGet(
            () -> {
              Advised advised =
                  new Advised(
                      model.answer(video.pictures(), questions), model.map(video.pictures()));
              cache.ifPresent(c -> c.write(key, advised));
              return advised;
            });
  }

  private String key(Video video, List<PathModel.Question> questions) {
    MessageDigest digest = Hashes.sha256();
    digest.update(
        (ExpertCache.VERSION + model.bundle().hash() + model.deviceKind() + picture(video))
            .getBytes(StandardCharsets.UTF_8));
    for (PathModel.Question question : questions) {
      ByteBuffer bytes = ByteBuffer.allocate((question.past().length + 2) * Double.BYTES);
      bytes.putLong(question.seed()).putDouble(question.height().orElse(Double.NaN));
      bytes.asDoubleBuffer().put(question.past());
      digest.update(bytes.array());
    }
    return Hashes.hex(digest);
  }

  private String picture(Video video) {
    Path mask = video.pictures().mask();
    Path shown = mask != null ? mask : video.pictures().photo();
    return shown == null
        ? "none"
        : (mask != null ? "mask " : "photo ")
            + pictureHashes.computeIfAbsent(shown, Hashes::sha256);
  }

  @Override
  public JsonObject identity(List<Video> videos) {
    JsonObject scenes = new JsonObject();
    videos.forEach(video -> scenes.addProperty(video.name(), picture(video)));
    JsonObject identity = new JsonObject();
    identity.addProperty("source", "model");
    identity.addProperty("name", model.bundle().name());
    identity.addProperty("sha256", model.bundle().hash());
    identity.addProperty("device", model.deviceKind());
    identity.addProperty("count", count());
    identity.addProperty("seed", model.seed());
    identity.addProperty("past_steps", pastSteps);
    identity.add("scenes", scenes);
    return identity;
  }

  @Override
  public String description() {
    return "model "
        + model.bundle().name()
        + " on "
        + model.deviceKind()
        + (model.device().isPresent() ? "" : ", from the cache");
  }

  @Override
  public void close() {
    model.close();
  }
}
