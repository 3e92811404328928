package orl.internal.method.site;

import static orl.internal.method.site.Context.Cue.COMPANIONS;
import static orl.internal.method.site.Context.Cue.FLOW;
import static orl.internal.method.site.Context.Cue.LEADERS;
import static orl.internal.method.site.Context.Cue.SIMILAR_NEAR;
import static orl.internal.method.site.Context.Cue.SIMILAR_VELOCITY;
import static orl.internal.method.site.Context.Cue.SIMILAR_WIDE;
import static orl.internal.method.site.Context.Cue.UNVISITED;
import static orl.internal.method.site.Context.Cue.VISITED;

import java.util.List;
import java.util.Optional;

/**
 * The features from which orl-plus predicts its experts' residuals. To add one, add a line to
 * {@link #list}. A feature of a smaller size has its coefficient held more firmly to zero.
 *
 * @param experts the experts' forecasts: {@link #KALMAN}, the last second's velocity, and perhaps
 *     {@link #HEAD}
 */
record SiteFeatures(Motion motion, Context context, Vectors experts) {
  static final int KALMAN = 0;
  static final int HEAD = 2;

  /** {@code head} names the motion head, if there is one. */
  static Features<SiteFeatures> list(Optional<String> head) {
    Features<SiteFeatures> list = new Features<>();
    for (int i = 0; i < Motion.VELOCITIES.size(); i++) {
      int span = i;
      list.add(Motion.VELOCITIES.get(i), (in, out) -> out.add(in.spanX(span), in.spanY(span)));
    }
    for (int i = 0; i < Motion.VELOCITIES.size(); i++) {
      int span = i;
      list.add(
          Motion.VELOCITIES.get(i) + " if unsteady",
          (in, out) -> scaled(in.unsteady(), in.spanX(span), in.spanY(span), out));
      list.add(
          Motion.VELOCITIES.get(i) + " along heading",
          (in, out) -> in.motion.addAlongHeading(in.spanX(span), in.spanY(span), out));
    }
    list.add("damping", (in, out) -> in.damping(-1, out));
    list.add(
        "heading if young",
        (in, out) -> scaled(in.motion.youth(), in.motion.headingX(), in.motion.headingY(), out));
    list.add("kalman if standing", (in, out) -> in.kalman(in.motion.standing(), out));
    list.add("kalman if lingering", (in, out) -> in.kalman(in.motion.lingering(), out));
    list.add("kalman if unsteady", (in, out) -> in.kalman(in.unsteady(), out));
    list.add("kalman if young", (in, out) -> in.kalman(in.motion.youth(), out));
    for (Context.Cue cue : List.of(COMPANIONS, LEADERS, VISITED, UNVISITED, FLOW)) {
      list.add(cue.label, (in, out) -> in.cue(1, cue, out));
    }
    list.add(
        "visited ground along heading",
        (in, out) -> in.motion.addAlongHeading(in.context.x(VISITED), in.context.y(VISITED), out));
    for (Context.Cue cue : List.of(SIMILAR_NEAR, SIMILAR_WIDE, SIMILAR_VELOCITY)) {
      list.add(cue.label, (in, out) -> in.cue(1, cue, out));
      list.add(cue.label + " if supported", (in, out) -> in.cue(in.context.support, cue, out));
    }
    list.add("damping if supported", (in, out) -> in.damping(in.context.support, out));
    list.add(
        "drift if supported",
        (in, out) ->
            scaled(in.context.support, in.spanX(Motion.DRIFT), in.spanY(Motion.DRIFT), out));
    head.ifPresent(
        name ->
            list.add(
                name + " less kalman",
                (in, out) ->
                    out.add(
                        in.experts.x[HEAD] - in.experts.x[KALMAN],
                        in.experts.y[HEAD] - in.experts.y[KALMAN])));
    return list;
  }

  /** A quarter of the present velocity for span 0, and how each other span's differs from it. */
  private double spanX(int span) {
    return span == 0 ? motion.velocityX() / 4 : motion.velocitiesX()[span] - motion.velocityX();
  }

  private double spanY(int span) {
    return span == 0 ? motion.velocityY() / 4 : motion.velocitiesY()[span] - motion.velocityY();
  }

  /** About zero for a usual walk, and up to 0.6 for one whose velocity keeps changing. */
  private double unsteady() {
    return motion.unsteadiness() / (motion.unsteadiness() + 0.2) - 0.4;
  }

  private void kalman(double factor, Vectors out) {
    scaled(factor, experts.x[KALMAN], experts.y[KALMAN], out);
  }

  private void damping(double factor, Vectors out) {
    scaled(
        factor,
        experts.x[KALMAN] - motion.velocityX(),
        experts.y[KALMAN] - motion.velocityY(),
        out);
  }

  private void cue(double factor, Context.Cue cue, Vectors out) {
    scaled(factor, context.x(cue), context.y(cue), out);
  }

  private static void scaled(double factor, double x, double y, Vectors out) {
    out.add(factor * x, factor * y);
  }
}
