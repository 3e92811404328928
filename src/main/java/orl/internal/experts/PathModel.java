package orl.internal.experts;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import orl.internal.io.Hashes;
import orl.internal.model.Bundle;
import orl.internal.model.DjlDependency;
import orl.internal.model.EncodedScene;
import orl.internal.model.LibtorchChoice;
import orl.internal.model.TorchModel;
import orl.internal.motion.SceneMap;
import orl.internal.support.BadInputException;
import orl.internal.support.Decimals;
import orl.internal.support.Workers;
import orl.internal.tracks.SceneFiles;

/** A bundle, fitted to the data's rate. Libtorch is not loaded until a path is asked for. */
public final class PathModel implements AutoCloseable {
  /** No model is shown more of the past than this. */
  public static final double LOOK_BACK_SECONDS = 10;

  private final Bundle bundle;
  private final double stepsPerKnot;
  private final long seed;
  private final int gpu;
  private final Workers workers;
  private volatile TorchModel torch;
  private volatile boolean hasRun;
  private final Map<SceneFiles, EncodedScene> liveScenes = new ConcurrentHashMap<>();
  private final ExecutorService background;
  private SceneFiles shown;
  private EncodedScene scene;

  /**
   * What the model is asked about one walk.
   *
   * @param past x and y at the model's rate, oldest first
   * @param height z at t = 0, if the data has one
   */
  @SuppressWarnings("ArrayRecordComponent")
  public record Question(double[] past, Optional<Double> height, long seed) {}

  /** {@code gpu} is the card to use if libtorch has any. */
  public PathModel(Bundle bundle, double stepsPerSecond, long seed, int gpu, int threads) {
    this.bundle = bundle;
    this.stepsPerKnot = stepsPerSecond / bundle.sampleRate();
    this.seed = seed;
    this.gpu = gpu;
    this.workers = new Workers(threads);
    background = Executors.newFixedThreadPool(threads, Workers::daemon);
    if (reach() < 1) {
      throw new BadInputException(
          "samples are "
              + Decimals.brief(1 / stepsPerSecond)
              + " s apart, which is beyond the model's reach; check --fps");
    }
  }

  /** How many samples before t = 0 a model is shown. */
  public static int lookBack(double stepsPerSecond) {
    return (int) Math.ceil(LOOK_BACK_SECONDS * stepsPerSecond);
  }

  public Bundle bundle() {
    return bundle;
  }

  long seed() {
    return seed;
  }

  int reach() {
    return ExpertPaths.reach(bundle.futureSamples() + 1, stepsPerKnot);
  }

  /**
   * Resamples a past, {@code [coordinate][sample]}, for the model. One that is too short is
   * continued backwards at its mean velocity. The seed leaves the scene's name out, so that
   * renaming a file changes nothing.
   */
  public Question question(String track, long frame, double[][] past) {
    int last = past[0].length - 1;
    double[] samples = new double[2 * bundle.pastSamples()];
    for (int j = 0; j < bundle.pastSamples(); j++) {
      double at = last - (bundle.pastSamples() - 1 - j) * stepsPerKnot;
      int before = at < 0 ? 0 : (int) at;
      int after = at < 0 ? last : Math.min(before + 1, last);
      double share = (at - before) / Math.max(1, after - before);
      for (int d = 0; d < 2; d++) {
        samples[2 * j + d] = past[d][before] + share * (past[d][after] - past[d][before]);
      }
    }
    long own =
        Long.parseUnsignedLong(
            Hashes.sha256(seed + " " + frame + " " + track).substring(0, 16), 16);
    return new Question(
        samples, past.length > 2 ? Optional.of(past[2][last]) : Optional.empty(), own);
  }

  public SceneMap map(SceneFiles files) {
    return scene(files).map();
  }

  /**
   * Each call into libtorch has one thread, because its sums depend on its thread count. The
   * threads take different walks instead.
   */
  public List<ExpertPaths> answer(SceneFiles files, List<Question> questions) {
    return answer(scene(files), questions);
  }

  /**
   * Answers on a thread of its own; with no questions, it only gets ready. Any thread may call
   * this, for any scene: each scene's photo is encoded once, and kept.
   */
  public CompletableFuture<List<ExpertPaths>> answerLater(
      SceneFiles files, List<Question> questions) {
    return CompletableFuture.supplyAsync(
        () -> answer(liveScenes.computeIfAbsent(files, load()::encode), questions), background);
  }

  private List<ExpertPaths> answer(EncodedScene encoded, List<Question> questions) {
    int size = torch.batch();
    List<List<Question>> chunks =
        IntStream.range(0, (questions.size() + size - 1) / size)
            .mapToObj(i -> questions.subList(i * size, Math.min(questions.size(), (i + 1) * size)))
            .toList();
    return workers.map(chunks, (worker, chunk) -> predict(encoded, chunk)).stream()
        .flatMap(List::stream)
        .toList();
  }

  private List<ExpertPaths> predict(EncodedScene encoded, List<Question> chunk) {
    double[][][] futures =
        torch.predict(
            encoded,
            chunk.stream().map(Question::past).toArray(double[][]::new),
            chunk.stream().mapToLong(Question::seed).toArray());
    return IntStream.range(0, chunk.size())
        .mapToObj(walk -> paths(knots(chunk.get(walk), futures[walk])))
        .toList();
  }

  /** The last position of the past, and then the model's {@code [path][x, y, x, y, ...]}. */
  private double[][] knots(Question question, double[][] future) {
    int experts = bundle.paths();
    double[][] knots =
        new double[question.height().isPresent() ? 3 : 2][(bundle.futureSamples() + 1) * experts];
    for (int d = 0; d < 2; d++) {
      Arrays.fill(knots[d], 0, experts, question.past()[question.past().length - 2 + d]);
      for (int at = experts; at < knots[d].length; at++) {
        knots[d][at] = future[at % experts][2 * (at / experts - 1) + d];
      }
    }
    question.height().ifPresent(z -> Arrays.fill(knots[2], z));
    return knots;
  }

  ExpertPaths paths(double[][] knots) {
    return new ExpertPaths(bundle.paths(), stepsPerKnot, knots);
  }

  private synchronized TorchModel load() {
    if (torch == null) {
      DjlDependency.require();
      torch = TorchModel.load(bundle, gpu, 1);
    }
    return torch;
  }

  private EncodedScene scene(SceneFiles files) {
    load();
    hasRun = true;
    if (!files.equals(shown)) {
      EncodedScene next = torch.encode(files);
      if (scene != null) {
        scene.close();
      }
      scene = next;
      shown = files;
    }
    return scene;
  }

  /** Where it runs or would run. Only a CUDA build of libtorch is loaded to find out. */
  public String deviceKind() {
    return gpu >= 0 && LibtorchChoice.find().isCuda() ? load().device() : "cpu";
  }

  /** Where it has run; empty if it has not. */
  public Optional<String> device() {
    return hasRun ? Optional.of(torch.device()) : Optional.empty();
  }

  @Override
  public void close() {
    // Closing the model in mid-call would crash the JVM.
    background.shutdown();
    try {
      background.awaitTermination(1, TimeUnit.HOURS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return;
    }
    workers.close();
    if (torch != null) {
      torch.close();
    }
  }
}
