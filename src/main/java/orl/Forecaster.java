package orl;

import java.util.Objects;
import java.util.Optional;
import orl.internal.method.Plus;
import orl.internal.method.paper.OrlSettings;
import orl.internal.motion.MotionHead;
import orl.internal.motion.SceneMap;
import orl.internal.stream.StreamSettings;
import orl.internal.stream.Tracks;
import orl.internal.support.Limits;

/**
 * Forecasts many tracks at once, as their positions arrive. It gives the batch engine's forecasts,
 * holds nothing but bounded memory, and is for one thread at a time.
 *
 * <p>Frames count samples on a clock that all tracks share. A track that misses a frame starts
 * again. Bad settings or values throw {@link IllegalArgumentException}.
 */
public final class Forecaster {
  private final Tracks tracks;

  private Forecaster(Tracks tracks) {
    this.tracks = tracks;
  }

  /** The method to deploy. It has experts of its own, and can weigh yours against them. */
  public static Builder orlPlus() {
    return new Builder(true);
  }

  /** The paper's method, on your experts. */
  public static Builder orl(Experts experts) {
    return new Builder(false).experts(experts);
  }

  /**
   * Takes a track's next position: x, y and perhaps z.
   *
   * @return the forecast for {@code frame + horizon}; empty until the track has a past and experts
   */
  public Optional<Forecast> observe(String track, long frame, double... position) {
    return tracks.observe(Objects.requireNonNull(track), frame, position);
  }

  /** Forgets a track now, without waiting for it to go quiet. */
  public void end(String track) {
    tracks.end(track);
  }

  /** How many tracks are held. */
  public int activeTracks() {
    return tracks.size();
  }

  /** Settings. The defaults are those of the command line. */
  public static final class Builder {
    private final boolean plus;
    private Optional<Experts> experts = Optional.empty();
    private double samplesPerSecond = 30;
    private Optional<Integer> horizon = Optional.empty();
    private Optional<Integer> past = Optional.empty();
    private Optional<Integer> quiet = Optional.empty();
    private int maxTracks = Integer.MAX_VALUE;
    private double scale = 1;
    private double coverage = Plus.COVERAGE;
    private int memory = OrlSettings.PAPER.memory();
    private double forgetting = OrlSettings.PAPER.forgetting();
    private double learningRate = OrlSettings.PAPER.learningRate();
    private double regularizer = OrlSettings.PAPER.regularizer();
    private double normBound = OrlSettings.PAPER.normBound();
    private boolean hold;

    private Builder(boolean plus) {
      this.plus = plus;
    }

    public Builder experts(Experts value) {
      experts = Optional.of(value);
      return this;
    }

    /** By default 30. */
    public Builder samplesPerSecond(double value) {
      samplesPerSecond = value;
      return this;
    }

    /** k, in samples; by default two seconds. */
    public Builder horizon(int steps) {
      horizon = Optional.of(steps);
      return this;
    }

    /** How many samples precede a track's first forecast; by default four seconds. */
    public Builder past(int steps) {
      past = Optional.of(steps);
      return this;
    }

    /** Tracks end when others are this many frames ahead of them; by default five seconds. */
    public Builder quietAfter(int steps) {
      quiet = Optional.of(steps);
      return this;
    }

    /**
     * Beyond this many tracks, the one heard from longest ago is ended. There are never more than
     * fit in a third of the heap.
     */
    public Builder maxTracks(int count) {
      maxTracks = count;
      return this;
    }

    /** Pixels in a unit of your data; by default 1. For metres, use 25. */
    public Builder scale(double pixelsPerUnit) {
      scale = pixelsPerUnit;
      return this;
    }

    /** How often the radius of orl-plus should hold the truth; by default 0.9. */
    public Builder coverage(double share) {
      coverage = share;
      return this;
    }

    /** p of orl; by default 2. */
    public Builder memory(int value) {
      memory = value;
      return this;
    }

    /** Gamma of orl; by default 0.8. */
    public Builder forgetting(double value) {
      forgetting = value;
      return this;
    }

    /** Lambda of orl, per square pixel; by default 1e-4. */
    public Builder learningRate(double value) {
      learningRate = value;
      return this;
    }

    /** Eps of orl; by default 1. */
    public Builder regularizer(double value) {
      regularizer = value;
      return this;
    }

    /** D of orl; by default 1. Infinity turns the projection off. */
    public Builder normBound(double value) {
      normBound = value;
      return this;
    }

    /** Whether orl starts from "the residual stays", and not from zero. */
    public Builder initialHold(boolean value) {
      hold = value;
      return this;
    }

    public Forecaster open() {
      Limits.check(
          samplesPerSecond >= 1e-3 && samplesPerSecond <= 1000,
          "samples a second",
          "between 0.001 and 1000",
          samplesPerSecond);
      int k = horizon.orElse(steps(OrlSettings.HORIZON_SECONDS));
      OrlSettings orl =
          new OrlSettings(k, memory, forgetting, learningRate, regularizer, normBound, hold, false);
      Optional<Plus> method =
          plus
              ? Optional.of(
                  new Plus(
                      MotionHead.read(Plus.builtInHead(), "the built-in motion head"),
                      samplesPerSecond,
                      k,
                      coverage))
              : Optional.empty();
      StreamSettings settings =
          new StreamSettings(
              orl,
              method,
              samplesPerSecond,
              past.orElse(steps(OrlSettings.PAST_SECONDS)),
              1,
              quiet.orElse(steps(StreamSettings.QUIET_SECONDS)),
              maxTracks,
              scale);
      return new Forecaster(new Tracks(settings, experts, SceneMap.NONE));
    }

    private int steps(double seconds) {
      return (int) Math.max(1, Math.round(seconds * samplesPerSecond));
    }
  }
}
