package orl.internal.report.page;

import java.awt.image.BufferedImage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import orl.internal.method.EpisodeForecast;
import orl.internal.method.Orl;
import orl.internal.score.EpisodeDetail;
import orl.internal.score.EpisodeScore;
import orl.internal.score.Forecasts;
import orl.internal.score.RunDescription;
import orl.internal.support.Decimals;

/** One episode: its walk with the forecasts and the offline paths, and its errors over time. */
final class WalkView {
  private static final int MOST_POINTS = 120;
  private static final int MOST_EXPERTS = 20;
  private static final int CIRCLES = 6;

  record Circle(long x, long y, long radius) {}

  record Path(String name, int style, String points) {}

  final String title;
  final String caption;
  final Canvas canvas;
  final String walk;
  final String past;
  final long startX;
  final long startY;
  final List<String> experts = new ArrayList<>();
  final List<Path> paths = new ArrayList<>();
  final List<Circle> circles = new ArrayList<>();
  final LineChart errors;

  /** {@code methods} are those to draw. */
  WalkView(
      String title,
      EpisodeDetail detail,
      Optional<BufferedImage> photo,
      List<String> methods,
      RunDescription run) {
    this.title = title;
    EpisodeScore.Id id = detail.score().id();
    caption =
        Decimals.format(
            "Scene %s, track %s, episode %d, from frame %d.",
            id.scene(), id.track(), id.episode(), id.frame());
    Forecasts forecasts = detail.forecasts();
    int[] steps = thin(IntStream.range(0, forecasts.steps()).toArray(), MOST_POINTS);
    double[] truth = pick(forecasts.truth(), steps);
    double[] before =
        pick(
            detail.past(),
            thin(IntStream.range(0, detail.past()[0].length).toArray(), MOST_POINTS));
    int[] scored = thin(forecasts.scored(), MOST_POINTS);
    EpisodeForecast lead = forecasts.byMethod().get(run.lead());
    canvas = new Canvas(List.of(truth, before, pick(lead.positions(), scored)), photo, run.units());
    walk = canvas.points(truth);
    past = canvas.points(before);
    startX = canvas.x(truth[0]);
    startY = canvas.y(truth[1]);
    List<double[][]> advice =
        Arrays.stream(thin(steps, MOST_POINTS / 4)).mapToObj(detail.paths()::at).toList();
    for (int i = 0;
        run.has(Orl.NAME) && i < Math.min(MOST_EXPERTS, detail.paths().experts());
        i++) {
      int expert = i;
      experts.add(
          canvas.points(
              advice.stream()
                  .flatMapToDouble(points -> Arrays.stream(points[expert], 0, 2))
                  .toArray()));
    }
    for (int made : thin(scored, CIRCLES)) {
      circles.add(
          new Circle(
              canvas.x(lead.positions()[0][made]),
              canvas.y(lead.positions()[1][made]),
              canvas.length(lead.radii()[made])));
    }
    List<LineChart.Series> series = new ArrayList<>();
    for (String method : methods) {
      EpisodeForecast forecast = forecasts.byMethod().get(method);
      paths.add(
          0, new Path(method, series.size(), canvas.points(pick(forecast.positions(), scored))));
      series.add(
          new LineChart.Series(
              method + ", mean " + Decimals.error(run.units().length(detail.score().ade(method))),
              Arrays.stream(scored)
                  .mapToDouble(made -> (made + run.horizon()) / run.stepsPerSecond())
                  .toArray(),
              Arrays.stream(scored)
                  .mapToDouble(made -> run.units().length(forecasts.error(forecast, made)))
                  .toArray()));
    }
    errors =
        LineChart.of(
            "Its errors",
            "",
            "seconds into the episode",
            "error (" + run.units().name() + ")",
            0,
            series);
  }

  boolean hasExperts() {
    return !experts.isEmpty();
  }

  private static int[] thin(int[] all, int most) {
    int count = Math.min(all.length, most);
    return IntStream.range(0, count)
        .map(i -> all[(int) ((long) i * (all.length - 1) / Math.max(1, count - 1))])
        .toArray();
  }

  private static double[] pick(double[][] coordinates, int[] samples) {
    return Arrays.stream(samples)
        .mapToObj(t -> DoubleStream.of(coordinates[0][t], coordinates[1][t]))
        .flatMapToDouble(xy -> xy)
        .toArray();
  }
}
