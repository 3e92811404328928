package orl.internal.score;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import orl.internal.experts.Episode;
import orl.internal.method.EpisodeForecast;
import orl.internal.support.Decimals;
import orl.internal.tracks.Units;
import orl.internal.tracks.Walk;

/**
 * The lead method's errors and coverage in groups of forecasts. A radius that is right on average
 * can still be too small for some of them.
 *
 * @param byAge by the time since the walk's first position
 * @param bySpeed by the speed over the last second
 * @param byGap those within a second after a missed sample, and then the others
 * @param paths each forecast's largest ratio of error to radius along its path; covered if that is
 *     at most 1
 */
public record CoverageGroups(
    List<ErrorTally> byAge, List<ErrorTally> bySpeed, List<ErrorTally> byGap, ErrorTally paths) {
  private static final List<Double> SECONDS = List.of(1.0, 2.0, 5.0, 15.0);
  private static final List<Double> METRES_A_SECOND = List.of(0.2, 0.8, 2.0, 4.0);

  /** One group that has forecasts; {@code by} is "age", "speed" or "gap". */
  public record Group(String by, String name, ErrorTally errors) {}

  public static CoverageGroups empty() {
    IntFunction<List<ErrorTally>> tallies =
        count -> Stream.generate(ErrorTally::new).limit(count).toList();
    return new CoverageGroups(
        tallies.apply(SECONDS.size() + 1),
        tallies.apply(METRES_A_SECOND.size() + 1),
        tallies.apply(2),
        new ErrorTally());
  }

  public void add(Episode episode, Forecasts forecasts, RunDescription run) {
    EpisodeForecast lead = forecasts.byMethod().get(run.lead());
    Walk walk = episode.walk();
    double rate = run.stepsPerSecond();
    int second = (int) Math.max(1, Math.round(rate));
    int from = Math.max(0, episode.start() - second);
    double[][] at = walk.positions(from, episode.start() + forecasts.steps());
    for (int made : forecasts.scored()) {
      int now = episode.start() + made;
      int then = Math.max(0, now - second);
      double moved =
          Math.hypot(
              at[0][now - from] - at[0][then - from], at[1][now - from] - at[1][then - from]);
      double speed = moved / Units.USUAL_PIXELS_PER_METRE * rate / Math.max(1, now - then);
      forecasts.addTo(byAge.get(bin(SECONDS, now / rate)), lead, made);
      forecasts.addTo(bySpeed.get(bin(METRES_A_SECOND, speed)), lead, made);
      forecasts.addTo(byGap.get(walk.gaps().get(then, now).isEmpty() ? 1 : 0), lead, made);
    }
  }

  private static int bin(List<Double> edges, double value) {
    int found = Collections.binarySearch(edges, value);
    return found >= 0 ? found + 1 : -found - 1;
  }

  void add(CoverageGroups other) {
    ErrorTally.addEach(other.byAge, byAge);
    ErrorTally.addEach(other.bySpeed, bySpeed);
    ErrorTally.addEach(other.byGap, byGap);
    paths.add(other.paths);
  }

  /** None if the lead method has no radius. */
  public List<Group> groups(RunDescription run) {
    Units units = run.units();
    List<Double> speeds =
        METRES_A_SECOND.stream()
            .map(speed -> units.length(speed * Units.USUAL_PIXELS_PER_METRE))
            .toList();
    List<Group> groups = new ArrayList<>();
    for (int i = 0; i < byAge.size(); i++) {
      groups.add(new Group("age", range(SECONDS, i) + " s old", byAge.get(i)));
    }
    for (int i = 0; i < bySpeed.size(); i++) {
      groups.add(new Group("speed", range(speeds, i) + " " + units.name() + "/s", bySpeed.get(i)));
    }
    if (byGap.get(0).count() > 0) {
      groups.add(new Group("gap", "up to 1 s after a gap", byGap.get(0)));
      groups.add(new Group("gap", "no recent gap", byGap.get(1)));
    }
    return groups.stream()
        .filter(group -> run.methods().get(0).radius() && group.errors().count() > 0)
        .toList();
  }

  private static String range(List<Double> edges, int bin) {
    return bin == 0
        ? "under " + Decimals.brief(edges.get(0))
        : bin == edges.size()
            ? "over " + Decimals.brief(edges.get(bin - 1))
            : Decimals.brief(edges.get(bin - 1)) + " to " + Decimals.brief(edges.get(bin));
  }
}
