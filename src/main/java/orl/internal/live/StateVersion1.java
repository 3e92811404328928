package orl.internal.live;

import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import orl.internal.live.StateFormat.SectionKey;
import orl.internal.method.live.State;

/**
 * Converts a state of version 1, which is a run of numbers with no names, into sections of version
 * 2. It is frozen: its sizes, names and formulas are those of that release, whatever today's are.
 */
final class StateVersion1 {
  private static final List<String> SPANS =
      List.of(
          "velocity",
          "velocity 0.4 s",
          "velocity 0.8 s",
          "velocity 1.6 s",
          "velocity 2.8 s",
          "smooth velocity");
  private static final List<String> OTHER_FEATURES =
      names(
          "damping|heading if young|kalman if standing|kalman if lingering|kalman if"
              + " unsteady|kalman if young|companions|leaders|visited ground|unvisited"
              + " ground|flow|visited ground along heading|similar walks, near|similar walks, near"
              + " if supported|similar walks, wide|similar walks, wide if supported|similar walks,"
              + " velocity|similar walks, velocity if supported|damping if supported|drift if"
              + " supported");
  private static final Blend EXTERNAL =
      new Blend(
          List.of("ours", "theirs"),
          names(
              "difference|difference along heading|difference if standing|last"
                  + " miss|stretch|turn|squeeze|shear|our change|heading|shift x|shift y|shift x by"
                  + " sin x|shift y by sin x|shift x by cos x|shift y by cos x|shift x by sin"
                  + " y|shift y by sin y|shift x by cos y|shift y by cos y"));
  private static final List<String> DIFFICULTY =
      names("constant|speed|unsteadiness|youth|spread|head's error|external model");
  private static final List<String> STAGES = List.of("own", "paths", "rolling");

  private record Blend(List<String> experts, List<String> features) {}

  @SuppressWarnings("ArrayRecordComponent") // Never written to.
  private record Saved(
      String track, long due, double weight, double[] numbers, double[] truth, long seen) {}

  private final ByteBuffer in;
  private final State out;
  private final String method;
  private final double coverage;
  private final boolean hasPaths;
  private final int[] steps;
  private final List<String> learners;
  private final List<Blend> blends;

  private static List<String> names(String joined) {
    return List.of(joined.split("\\|", -1));
  }

  /** {@code in} stands after the file's version. */
  static Map<SectionKey, byte[]> convert(ByteBuffer in) {
    Map<String, String> settings = new LinkedHashMap<>();
    repeat(in, () -> settings.put(StateFormat.text(in), StateFormat.text(in)));
    String hashes = Objects.requireNonNullElse(settings.remove("learned from"), "");
    Map<SectionKey, byte[]> sections = new HashMap<>();
    sections.put(SectionKey.INPUTS, State.save(out -> out.text("hashes", hashes)));
    repeat(
        in,
        () -> {
          String scene = StateFormat.text(in);
          repeat(
              in,
              () -> {
                String method = StateFormat.text(in);
                ByteBuffer own = ByteBuffer.wrap(StateFormat.bytes(in));
                long[] live = new long[1];
                sections.put(
                    new SectionKey(scene, method, SectionKey.LEARNING),
                    State.save(
                        out -> live[0] = new StateVersion1(own, out, method, settings).scene()));
                StateFormat.check(!own.hasRemaining());
                sections.put(
                    new SectionKey(scene, method, SectionKey.SUMMARY),
                    State.save(
                        out -> {
                          SceneSummary.write(settings, out);
                          out.whole("live tracks", live[0]);
                        }));
              });
        });
    return sections;
  }

  private StateVersion1(ByteBuffer in, State out, String method, Map<String, String> settings) {
    this.in = in;
    this.out = out;
    this.method = method;
    coverage = Double.parseDouble(settings.get("coverage"));
    hasPaths = settings.get("offline paths").equals("given") && !method.equals("plus-no-paths");
    int horizon = Integer.parseInt(settings.get("horizon in steps"));
    int count = settings.get("whole path").equals("on") ? Math.min(horizon, 12) : 1;
    steps =
        IntStream.rangeClosed(1, count)
            .map(i -> i + (int) Math.round((double) (horizon - count) * i * i / (count * count)))
            .toArray();
    learners =
        method.matches("plus-no-(correction|online-learning)")
            ? List.of()
            : List.of("quick", "cautious");
    List<String> experts = new ArrayList<>(List.of("kalman", "last second"));
    List<String> features = new ArrayList<>(SPANS);
    SPANS.forEach(span -> features.addAll(List.of(span + " if unsteady", span + " along heading")));
    features.addAll(OTHER_FEATURES);
    String weights = settings.get("pretrained weights");
    if (!weights.equals("none") && !method.equals("plus-no-pretrained")) {
      experts.add("head " + weights);
      features.add("head " + weights + " less kalman");
    }
    blends = List.of(new Blend(experts, features), EXTERNAL, EXTERNAL);
  }

  private static long repeat(ByteBuffer in, Runnable item) {
    long count = in.getLong();
    LongStream.range(0, count).forEach(i -> item.run());
    return count;
  }

  private void group(String name, Runnable content) {
    out.group(name, same -> content.run());
  }

  /** Copies values of eight bytes each, whole numbers or not. */
  private void copy(String... names) {
    Arrays.stream(names).forEach(name -> out.whole(name, in.getLong()));
  }

  private void copy(String name, int count) {
    out.array(name, State.readArray(in, count));
  }

  private double[] array() {
    return State.readArray(in, (int) in.getLong());
  }

  /** Returns the number of live walks. */
  private long scene() {
    group("clock", () -> copy("started", "now", "elapsed", "stray frame", "votes", "strays"));
    group(
        "scale",
        () -> {
          out.array("speeds", array());
          out.array("new speeds", array());
          copy("estimate");
        });
    group(
        "method",
        () -> {
          if (method.equals("kalman")) {
            Arrays.stream(steps).forEach(this::filters);
          } else if (method.contains("plus")) {
            site();
          }
        });
    long live = repeat(in, () -> group("walk", this::walk));
    repeat(in, () -> group("stray walk", this::walk));
    return live;
  }

  private void filters(int step) {
    group(
        "filters " + step,
        () -> {
          copy("usual error", "count");
          copy("recent errors", 128);
          copy("errors", 20);
          copy("best");
          filterExamples(step);
        });
  }

  private void filterExamples(int step) {
    queue()
        .forEach(
            saved ->
                example("example " + step, saved, () -> out.array("estimates", saved.numbers)));
  }

  private List<Saved> queue() {
    List<Saved> queue = new ArrayList<>();
    repeat(
        in,
        () ->
            queue.add(
                new Saved(
                    StateFormat.text(in),
                    in.getLong(),
                    in.getDouble(),
                    array(),
                    array(),
                    in.getLong())));
    return queue;
  }

  private void example(String name, Saved saved, Runnable forecast) {
    group(
        name,
        () -> {
          out.text("track", saved.track);
          out.whole("due", saved.due);
          out.number("weight", saved.weight);
          out.array("truth", saved.truth);
          out.whole("seen", saved.seen);
          forecast.run();
        });
  }

  /** Any truth marks one as settled. */
  private void plainExample(String name, Saved saved, long due, boolean settled) {
    example(
        name,
        new Saved(saved.track, due, 1, saved.numbers, new double[settled ? 2 : 0], 1),
        () -> out.array("numbers", saved.numbers));
  }

  private void site() {
    for (int step : steps) {
      filters(step);
      group("horizon " + step, this::horizon);
    }
    group(
        "neighbours",
        () ->
            Stream.of("new", "known")
                .forEach(
                    name ->
                        repeat(
                            in,
                            () ->
                                group(
                                    name,
                                    () -> {
                                      out.text("track", StateFormat.text(in));
                                      copy("frame");
                                      copy("motion", 6);
                                    }))));
    group(
        "flow",
        () -> {
          queue().forEach(saved -> plainExample("visit", saved, saved.due, true));
          copy("scale", "count");
          repeat(
              in,
              () ->
                  group(
                      "cell",
                      () -> {
                        copy("key");
                        copy("sums", 17);
                      }));
        });
    group(
        "past walks",
        () -> {
          out.array("horizons", Arrays.stream(steps).asDoubleStream().toArray());
          queue().forEach(saved -> plainExample("piece", saved, saved.due, true));
          copy("scale", "count");
          repeat(
              in,
              () ->
                  group(
                      "cell",
                      () -> {
                        copy("key", "next");
                        out.array("pieces", array());
                      }));
        });
  }

  private void horizon() {
    List<List<Saved>> queues = new ArrayList<>();
    for (int stage = 0; stage < blends.size(); stage++) {
      queues.add(queue());
      Blend blend = blends.get(stage);
      group(
          STAGES.get(stage),
          () -> {
            List<String> candidates = new ArrayList<>(blend.experts);
            for (String learner : learners) {
              group(learner, () -> leastSquares(blend.experts, blend.features));
              blend.experts.forEach(expert -> candidates.add(expert + ", " + learner));
            }
            out.labels("features", blend.features);
            out.labels("candidates", candidates);
            copy("losses", candidates.size());
            copy("weights", candidates.size());
            copy("usual error", "mass");
          });
    }
    queues.add(queue());
    group(
        "radius",
        () -> {
          group("expected error", () -> leastSquares(List.of("error"), DIFFICULTY));
          out.labels("features", DIFFICULTY);
          out.number("coverage", coverage);
          copy("scores", 400);
          copy("excess misses", "examples a frame", "factor");
        });
    forecasts(queues);
  }

  private void leastSquares(List<String> targets, List<String> features) {
    int size = features.size();
    out.labels("features", features);
    copy("gram", size * (size + 1) / 2);
    targets.forEach(target -> copy("moments of " + target, size));
    targets.forEach(target -> copy("coefficients of " + target, size));
    copy("mass", "unsolved");
  }

  /**
   * Joins the queues of the three stages, and then that of the radius, which has every forecast.
   */
  private void forecasts(List<List<Saved>> queues) {
    int[] next = new int[blends.size()];
    for (Saved radius : queues.get(3)) {
      example(
          "example",
          radius,
          () -> {
            DoubleBuffer numbers = DoubleBuffer.wrap(radius.numbers);
            Stream.of("x", "y", "reach").forEach(name -> out.number(name, numbers.get()));
            take(numbers, DIFFICULTY.size(), "difficulty");
            Stream.of("forecast x", "forecast y", "expected", "radius")
                .forEach(name -> out.number(name, numbers.get()));
            for (int stage = 0; stage < next.length; stage++) {
              Saved saved =
                  next[stage] < queues.get(stage).size()
                      ? queues.get(stage).get(next[stage])
                      : null;
              if (saved != null && saved.due == radius.due && saved.track.equals(radius.track)) {
                next[stage]++;
                stage(
                    STAGES.get(stage),
                    blends.get(stage),
                    DoubleBuffer.wrap(saved.numbers).position(3));
              }
            }
          });
    }
  }

  private void stage(String name, Blend blend, DoubleBuffer numbers) {
    group(
        name,
        () -> {
          take(numbers, blend.features.size(), "features x", "features y");
          numbers.position(numbers.position() + 2 * blend.experts.size());
          take(numbers, numbers.remaining() / 2, "candidates x", "candidates y");
        });
  }

  private void take(DoubleBuffer numbers, int count, String... names) {
    for (String name : names) {
      double[] values = new double[count];
      numbers.get(values);
      out.array(name, values);
    }
  }

  private void walk() {
    out.text("track", StateFormat.text(in));
    int dimension = out.count("dimension", (int) in.getLong());
    copy("heard", "frame", "age", "mark age");
    copy("position", dimension);
    copy("mark", 2);
    group(
        "method",
        () -> {
          switch (method) {
            case "given" -> copy("frame");
            case "constant-velocity" -> history(dimension);
            case "kalman" -> kalmanWalk(dimension);
            default -> siteWalk(dimension);
          }
        });
  }

  private void history(int dimension) {
    int count = (int) in.getLong();
    IntStream.range(0, dimension).forEach(d -> copy("history " + d, count));
  }

  private void kalmanWalk(int dimension) {
    copy("age", "started");
    copy("estimates", 10 * dimension);
    copy("covariances", 15);
    copy("last example");
    Arrays.stream(steps).forEach(this::filterExamples);
  }

  private void siteWalk(int dimension) {
    copy("age", "jumps", "context age");
    history(2);
    group("filters", () -> kalmanWalk(dimension));
    copy("last example");
    if (hasPaths) {
      group("paths", () -> paths(dimension));
    }
    List<List<Saved>> queues = Stream.generate(this::queue).limit(5L * steps.length).toList();
    int last = steps.length - 1;
    for (int h = last; h >= 0; h--) {
      for (Saved piece : queues.get(4 * steps.length + h)) {
        plainExample("piece", piece, piece.due - steps[h] + steps[last], false);
      }
    }
    copy("latest", dimension);
    DoubleBuffer contexts = DoubleBuffer.wrap(State.readArray(in, 18 * steps.length));
    IntStream.rangeClosed(0, last)
        .forEach(
            h ->
                group(
                    "horizon " + steps[h],
                    () -> {
                      forecasts(queues.subList(4 * h, 4 * h + 4));
                      take(
                          contexts,
                          2,
                          "companions",
                          "leaders",
                          "similar walks, near",
                          "similar walks, wide",
                          "similar walks, velocity");
                      out.number("support", contexts.get());
                      out.number("spread", contexts.get());
                      take(contexts, 2, "visited ground", "unvisited ground", "flow");
                      copy("miss x", "miss y");
                    }));
  }

  private void paths(int dimension) {
    history(dimension);
    copy("age");
    if (out.flag("in episode", in.getLong() == 1)) {
      copy("start frame", "start scale");
      IntStream.range(0, dimension).forEach(d -> out.array("start past " + d, array()));
      copy("step");
    }
    Stream.of("mismatch", "residuals x", "residuals y").forEach(name -> out.array(name, array()));
  }
}
