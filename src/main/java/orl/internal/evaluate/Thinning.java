package orl.internal.evaluate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import orl.internal.io.Spool;
import orl.internal.support.BadInputException;
import orl.internal.support.Decimals;
import orl.internal.tracks.Conventions;
import orl.internal.tracks.Video;
import orl.internal.tracks.Walk;
import orl.internal.tracks.input.Dataset;

/** Brings data to a protocol's rate of one sample every 0.4 s. */
public final class Thinning {
  private static final double RATE = 2.5;

  /** Rates this close count as equal, so that 29.97 fps is thinned as 30 fps is. */
  private static final double TOLERANCE = 0.01;

  private Thinning() {}

  /**
   * Returns the data as it is if it has that rate already, or a lower one.
   *
   * @param rateAssumed whether neither the data nor the user gave the frame rate
   * @param notes is told whatever makes the data differ from the protocol's
   */
  public static Dataset toProtocolRate(
      Dataset data, boolean rateAssumed, Spool spool, Consumer<String> notes) {
    double factor = data.stepsPerSecond() / RATE;
    String rate = Decimals.brief(data.stepsPerSecond()) + " samples a second";
    if (Math.abs(factor - 1) <= TOLERANCE) {
      return data;
    }
    if (rateAssumed && factor < 1.5) {
      notes.accept(
          "The data gives no frame rate, so its samples are taken to be 0.4 s apart, as the"
              + " protocol's are. If they are not, give --fps.");
      return data;
    }
    if (factor < 1) {
      notes.accept(
          Decimals.format(
              "The data has only %s, so the 12 predicted steps last %s s and not the protocol's 4.8"
                  + " s. Do not compare these scores with published ones.",
              rate, Decimals.brief(Protocol.PREDICTED / data.stepsPerSecond())));
      return data;
    }
    List<Video> videos =
        data.videos().stream()
            .map(video -> thin(video, spool))
            .filter(video -> !video.walks().isEmpty())
            .toList();
    String advice =
        "if the samples are 0.4 s apart already, give --fps "
            + Decimals.brief(RATE * (double) data.videos().get(0).conventions().frameStep());
    if (videos.stream()
        .flatMap(video -> video.walks().stream())
        .noneMatch(walk -> walk.length() >= Protocol.ETH_UCY.observed() + Protocol.PREDICTED)) {
      throw new BadInputException(
          "at " + rate + ", no track lasts the 7.6 s of a window; " + advice);
    }
    notes.accept(
        "Thinned from "
            + rate
            + " to the protocol's 2.5"
            + (isWhole(factor)
                ? ", by keeping one sample in " + Math.round(factor) + "."
                : ", by interpolating between samples.")
            + (data.videos().stream().allMatch(Thinning::keepsFrames)
                ? ""
                : " Frames are numbered anew, one for each 0.4 s.")
            + (rateAssumed ? " That rate is only the default; " + advice + "." : ""));

    return new Dataset(
        data.files(), videos, data.skipped(), RATE, data.units(), data.dimension(), data.notes());
  }

  private static boolean isWhole(double value) {
    return Math.abs(value / Math.rint(value) - 1) <= TOLERANCE;
  }

  /** Whether thinning leaves the video's frame numbers their meaning. */
  public static boolean keepsFrames(Video video) {
    return isWhole(video.conventions().fps() / RATE)
        || isWhole(video.conventions().stepsPerSecond() / RATE);
  }

  /** All tracks are sampled at the same instants, so that neighbours share their frames. */
  private static Video thin(Video video, Spool spool) {
    Conventions old = video.conventions();
    double factor = old.stepsPerSecond() / RATE;
    boolean kept = keepsFrames(video);
    double spacing =
        isWhole(factor)
            ? Math.rint(factor) * (double) old.frameStep()
            : kept ? Math.rint(old.fps() / RATE) : old.fps() / RATE;
    long phase = Math.floorMod(video.walks().get(0).firstFrame(), old.frameStep());
    Map<String, NavigableMap<Long, double[]>> tracks = new LinkedHashMap<>();
    for (Walk walk : video.walks()) {
      double[] samples = walk.samples().get();
      for (long tick = (long) Math.ceil((double) (walk.firstFrame() - phase) / spacing); ; tick++) {
        double at =
            ((double) tick * spacing + (double) (phase - walk.firstFrame()))
                / (double) walk.frameStep();
        int before = (int) Math.floor(at + 1e-9);
        int after = (int) Math.ceil(at - 1e-9);
        if (after >= walk.length()) {
          break;
        }
        if (!walk.gaps().get(before) && !walk.gaps().get(after)) {
          int size = walk.dimension();
          double[] position = new double[size];
          Arrays.setAll(
              position,
              d ->
                  samples[before * size + d]
                      + (at - before) * (samples[after * size + d] - samples[before * size + d]));
          tracks
              .computeIfAbsent(walk.track(), track -> new TreeMap<>())
              .put(kept ? tick * (long) spacing + phase : tick, position);
        }
      }
    }
    long step = kept ? (long) spacing : 1;
    Conventions thinned =
        new Conventions(
            old.format(),
            step,
            RATE * (double) step,
            old.units(),
            old.dimension(),
            0,
            old.scaleKnown(),
            Optional.empty());
    return new Video(
        video.name(),
        video.named(),
        walks(tracks, step, spool),
        video.pictures(),
        thinned,
        List.of(),
        video.ground());
  }

  /** Cuts each track's positions, which are by frame, into walks at every missed step. */
  static List<Walk> walks(
      Map<String, NavigableMap<Long, double[]>> tracks, long step, Spool spool) {
    List<Walk> walks = new ArrayList<>();
    tracks.forEach(
        (track, byFrame) -> {
          for (long first : byFrame.keySet()) {
            if (!byFrame.containsKey(first - step)) {
              List<double[]> run =
                  LongStream.iterate(first, byFrame::containsKey, frame -> frame + step)
                      .mapToObj(byFrame::get)
                      .toList();
              Spool.Kept samples =
                  spool.keep(run.stream().flatMapToDouble(Arrays::stream).toArray());
              walks.add(
                  new Walk(
                      track, first, step, run.size(), run.get(0).length, samples, new BitSet()));
            }
          }
        });
    return walks;
  }
}
