// Which data a learner sees (Algorithm 3).
//
// In round q, copy c learns at step c + (q + 1) k. What is predicted before a copy's first update
// needs no learner; see `start` in score.cu.
//
// A warp waits for its slowest projection, so its threads are one expert's successive copies: they
// see nearly the same data, and take nearly the same steps.
#pragma once

#include "matrix.cuh"

struct Learner : Paths<real> {
  int horizon;
  int copy;
  int expert;

  INLINE Learner(const Episode& episode, int number, int k, const real* given,
                 const real* allAdvice, real* allCorrected)
      : Paths(episode, DIMENSION, k, given, allAdvice, allCorrected), horizon(k) {
    const int updates = episode.steps - 2 * k, copies = updates < k ? updates : k;
    copy = (number - episode.firstLearner) % copies;
    expert = (number - episode.firstLearner) / copies;
  }

  INLINE int stepOf(int round) const { return copy + (round + 1) * horizon; }

  // Whether a prediction made at `step` is of a step within the episode.
  INLINE bool predictsAt(int step) const { return step < corrected.steps; }

  // z(step), oldest first, with zeros before step 0.
  template <class Vector>
  INLINE void regressor(int step, Vector& z) const {
    UNROLL
    for (int lag = 0; lag < MEMORY; lag++) {
      const int at = step - (MEMORY - 1 - lag);
      UNROLL
      for (int d = 0; d < DIMENSION; d++) {
        z(lag * DIMENSION + d) = at < 0 ? real(0) : residual(d, at, expert);
      }
    }
  }
};

// M = [0 ... 0 initial I].
template <class Matrix>
INLINE void startModel(Matrix& model, real initial) {
  UNROLL
  for (int d = 0; d < DIMENSION; d++) {
    UNROLL
    for (int j = 0; j < WIDTH; j++) model(d, j) = j == WIDTH - DIMENSION + d ? initial : real(0);
  }
}
