// The learners of the `cuda` back end (Algorithm 1). Each thread is one copy of one expert's
// learner. It keeps M and P's factor in registers for the whole launch, and touches memory only to
// read paths and write forecasts. The host defines BOUNDED as 0 to leave the projection out.
#include "factor.cuh"
#include "learner.cuh"
#include "projection.cuh"

using Model = Local<DIMENSION, WIDTH>;

INLINE real predict(const Model& model, const Local<WIDTH>& z, int coordinate) {
  real sum = 0;
  UNROLL
  for (int j = 0; j < WIDTH; j++) sum += model(coordinate, j) * z(j);
  return sum;
}

// What a learner carries from round to round.
struct State {
  Model model;
  Local<WIDTH, WIDTH> factor;
  real ridge;

  // Calls `visit` with each value in turn.
  template <class Visit>
  INLINE void each(const Visit& visit) {
    UNROLL
    for (int j = 0; j < WIDTH; j++) {
      UNROLL
      for (int d = 0; d < DIMENSION; d++) visit(model(d, j));
      UNROLL
      for (int i = 0; i <= j; i++) visit(factor(i, j));
    }
    visit(ridge);
  }
};

// Takes learners `first` to `first + count - 1` through the rounds from `firstRound` to before
// `endRound`. Those with rounds left over wait in `saved`, `capacity` values apart.
//
// Asking for only one block per multiprocessor stops the assembler from spilling to fit in more.
extern "C" __global__ void __launch_bounds__(BLOCK, 1)
    learn(const Episode* table, Count episodes, Count horizon, const real* __restrict__ given,
          const real* __restrict__ advice, real* __restrict__ corrected, Count first, Count count,
          Count firstRound, Count endRound, double conditionFloor, real* saved, Count capacity) {
  if (threadNumber() >= count) return;
  const int number = int(first) + threadNumber(), k = int(horizon);
  const Episode& episode = *owner<&Episode::firstLearner>(table, episodes, number);
  const Learner learner(episode, number, k, given, advice, corrected);
  const real forgetting = real(episode.forgetting), rootOfForgetting = sqrt(forgetting);
  const real regularizer = real(episode.regularizer);
  int step = learner.stepOf(int(firstRound));
  if (!learner.predictsAt(step)) return;

  State state;
  if (firstRound == 0) {
    startModel(state.model, real(episode.initial));
    startFactor(state.factor, regularizer);
    state.ridge = regularizer;
  } else {
    Count at = threadNumber();
    state.each([&](real& value) { value = saved[at], at += capacity; });
  }

  for (const int end = learner.stepOf(int(endRound)); step < end; step += k) {
    Local<WIDTH> z;
    learner.regressor(step - k, z);
    Local<DIMENSION> surprise;
    UNROLL
    for (int d = 0; d < DIMENSION; d++) {
      surprise(d) = learner.residual(d, step, learner.expert) - predict(state.model, z, d);
    }

    Local<WIDTH> gain = {};
    forget(state.factor, rootOfForgetting);
    absorb(state.factor, z, gain, 1);
    state.ridge *= forgetting;
    Local<WIDTH, WIDTH> loaded;
    load(state.factor, real(conditionFloor), regularizer, state.ridge, loaded, z, gain);

    solve(loaded, gain);
    UNROLL
    for (int d = 0; d < DIMENSION; d++) {
      UNROLL
      for (int j = 0; j < WIDTH; j++) state.model(d, j) += surprise(d) * gain(j);
    }
    if (BOUNDED) {
      Model rows;
      project(state.model, real(episode.normBound), loaded, z, rows);
    }

    learner.regressor(step, z);
    UNROLL
    for (int d = 0; d < DIMENSION; d++) {
      learner.corrected(d, step, learner.expert) =
          learner.advice(d, step + k, learner.expert) + predict(state.model, z, d);
    }
    if (!learner.predictsAt(step + k)) return;
  }
  Count at = threadNumber();
  state.each([&](real& value) { saved[at] = value, at += capacity; });
}
