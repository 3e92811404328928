package orl.internal.evaluate;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import orl.internal.support.BadInputException;
import orl.internal.tracks.Names;
import orl.internal.tracks.Video;
import orl.internal.tracks.input.Dataset;

/**
 * The windows that an evaluation is about.
 *
 * @param entries those that have a future to score, in the order of every file that lists them
 * @param asked how many there would be if each had its future
 * @param dropsLone whether windows with nobody else in them were left out
 */
public record Benchmark(
    Protocol protocol, Dataset data, List<Entry> entries, long asked, boolean dropsLone) {
  /** A window and its scene. */
  record Entry(SceneWindows scene, Window window) {
    String track() {
      return scene.track(window);
    }

    long frame() {
      return scene.frame(window);
    }

    /** For messages. */
    String describe() {
      return "the window of "
          + Names.ofTrack(scene.video.name(), track())
          + " whose last observed frame is "
          + frame();
    }
  }

  /** Cuts the data as the protocol does. */
  public static Benchmark of(Protocol protocol, Dataset data) {
    List<Entry> entries = new ArrayList<>();
    long asked = 0;
    for (Video video : data.videos()) {
      SceneWindows scene = new SceneWindows(video);
      List<Window> windows = protocol.windows(video);
      asked += protocol == Protocol.TRAJNETPP ? video.queries().size() : windows.size();
      windows.stream()
          .filter(scene::hasFuture)
          .forEach(window -> entries.add(new Entry(scene, window)));
    }
    if (entries.isEmpty()) {
      throw new BadInputException(
          asked == 0
              ? "no track has the 20 samples in a row, 0.4 s apart, that a window needs; check"
                  + " --fps and --frame-step"
              : "none of the "
                  + asked
                  + " windows has its next "
                  + Protocol.PREDICTED
                  + " positions");
    }
    return new Benchmark(protocol, data, entries, asked, false);
  }

  /** Leaves out the windows with nobody else in them. */
  public Benchmark withoutLone() {
    List<Entry> kept =
        entries.stream().filter(entry -> !entry.scene().isLone(entry.window())).toList();
    if (kept.isEmpty()) {
      throw new BadInputException(
          "no window has anybody else in it; leave out --drop-lone-windows");
    }
    return new Benchmark(protocol, data, kept, asked - entries.size() + kept.size(), true);
  }

  Benchmark filter(Predicate<Entry> kept) {
    return new Benchmark(protocol, data, entries.stream().filter(kept).toList(), asked, dropsLone);
  }

  /** The windows by scene. */
  Map<SceneWindows, List<Window>> byScene() {
    return entries.stream()
        .collect(
            Collectors.groupingBy(
                Entry::scene,
                LinkedHashMap::new,
                Collectors.mapping(Entry::window, Collectors.toList())));
  }

  /** Which windows count, as a sentence. */
  public String rule() {
    return dropsLone
        ? "Windows with nobody else in them are dropped."
        : "Windows with nobody else in them count too; --drop-lone-windows drops them.";
  }

  public int size() {
    return entries.size();
  }
}
