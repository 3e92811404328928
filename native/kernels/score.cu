// Everything around the learners: the paths between their knots, the forecasts before any
// learning, the losses, the blend (Algorithm 2) and the error sums.
//
// Losses and sums are doubles in both precisions: a weight depends on a small difference of large
// losses.
#include "common.cuh"

// One thread per sample: an expert's position at a step, as in Knots.java.
extern "C" __global__ void interpolate(const Episode* table, Count episodes, Count dimension,
                                       const real* given, real* advice) {
  const Episode* episode = owner<&Episode::firstSample>(table, episodes, threadNumber());
  if (!episode) return;
  const int sample = threadNumber() - episode->firstSample, n = int(dimension);
  const int step = sample / episode->experts, expert = sample % episode->experts;
  const Series<const real> knots{given + episode->firstValue + n * episode->steps, episode->knots,
                                 episode->experts};
  const Series<real> path{advice + episode->firstSample * n, episode->steps, episode->experts};
  const double place = step / episode->stepsPerKnot;
  const int before = int(place), after = before + 1 < episode->knots ? before + 1 : before;
  for (int d = 0; d < n; d++) {
    const real from = knots(d, before, expert);
    path(d, step, expert) = from + real(place - before) * (knots(d, after, expert) - from);
  }
}

// One thread per cell. The first `untrained` scored steps are predicted with M = [0 ... 0 initial].
extern "C" __global__ void start(const Episode* table, Count episodes, Count dimension,
                                 Count horizon, const real* given, const real* advice,
                                 real* corrected, Count untrained) {
  const Episode* episode = owner<&Episode::firstCell>(table, episodes, threadNumber());
  if (!episode) return;
  const int cell = threadNumber() - episode->firstCell;
  const int step = cell / episode->experts, expert = cell % episode->experts;
  if (step >= untrained) return;
  const Paths<real> paths(*episode, int(dimension), int(horizon), given, advice, corrected);
  for (int d = 0; d < dimension; d++) {
    paths.corrected(d, step, expert) = paths.advice(d, step + int(horizon), expert) +
                                       real(episode->initial) * paths.residual(d, step, expert);
  }
}

// One thread per expert of an episode: its loss after every scored step, from `from` to
// before `to`. The last is its total.
extern "C" __global__ void accumulate(const Episode* table, Count episodes, Count dimension,
                                      Count horizon, const real* __restrict__ given,
                                      const real* advice, const real* __restrict__ corrected,
                                      Count from, Count to, double* __restrict__ losses,
                                      double* __restrict__ totals) {
  const Episode* episode = owner<&Episode::firstExpert>(table, episodes, threadNumber());
  if (!episode) return;
  const int expert = threadNumber() - episode->firstExpert;
  const Paths<const real> paths(*episode, int(dimension), int(horizon), given, advice, corrected);
  double* own = losses + episode->firstCell + expert;
  double loss = from == 0 ? 0 : totals[threadNumber()];
  for (int step = int(from); step < to && step < paths.corrected.steps; step++) {
    double squared = 0;
    for (int d = 0; d < dimension; d++) {
      const double miss = paths.truth(d, step + int(horizon)) - paths.corrected(d, step, expert);
      squared += miss * miss;
    }
    loss += squared;
    own[step * paths.corrected.experts] = loss;
  }
  totals[threadNumber()] = loss;
}

// One thread per scored step: the blend, with the losses of `delay` steps before, and its squared
// error. A null `forecasts` means that nobody wants them.
extern "C" __global__ void blend(const Episode* table, Count episodes, Count dimension,
                                 Count horizon, const real* given, const real* advice,
                                 const real* corrected, Count delay, double rate,
                                 const double* losses, double* errors, double* forecasts) {
  const Episode* episode = owner<&Episode::firstScored>(table, episodes, threadNumber());
  if (!episode) return;
  const int step = threadNumber() - episode->firstScored, experts = episode->experts;
  const Paths<const real> paths(*episode, int(dimension), int(horizon), given, advice, corrected);
  const double* loss =
      step < delay ? nullptr : losses + episode->firstCell + (step - delay) * experts;

  double least = loss ? loss[0] : 0;
  for (int i = 1; loss && i < experts; i++) least = fmin(least, loss[i]);

  // Loops to a constant keep `sum` in registers without a compilation for each dimension.
  double sum[MAX_DIMENSION] = {}, total = 0;
  for (int i = 0; i < experts; i++) {
    const double weight = loss ? exp(real(rate * (least - loss[i]))) : real(1);
    total += weight;
#pragma unroll
    for (int d = 0; d < MAX_DIMENSION; d++) {
      if (d < dimension) sum[d] += weight * paths.corrected(d, step, i);
    }
  }
  double squared = 0;
#pragma unroll
  for (int d = 0; d < MAX_DIMENSION; d++) {
    if (d >= dimension) continue;
    const double forecast = sum[d] / total, miss = paths.truth(d, step + int(horizon)) - forecast;
    squared += miss * miss;
    if (forecasts) {
      forecasts[episode->firstScored * dimension + d * paths.corrected.steps + step] = forecast;
    }
  }
  errors[threadNumber()] = squared;
}

// One thread per episode: the blend's distance and squared distance, summed over the scored steps
// before `to`. Those before `from` are in `sums` already.
extern "C" __global__ void summarize(const Episode* table, Count episodes, Count from, Count to,
                                     const double* errors, double* sums) {
  const int episode = threadNumber();
  if (episode >= episodes) return;
  double distance = from == 0 ? 0 : sums[2 * episode],
         squared = from == 0 ? 0 : sums[2 * episode + 1];
  const int first = table[episode].firstScored, end = table[episode + 1].firstScored;
  for (int step = first + int(from); step < first + to && step < end; step++) {
    distance += sqrt(errors[step]);
    squared += errors[step];
  }
  sums[2 * episode] = distance;
  sums[2 * episode + 1] = squared;
}
