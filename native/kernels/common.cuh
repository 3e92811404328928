// What all kernels share: the precision, and the table that says where each episode's data lies.
//
// The host defines REAL as float or double. Every kernel parameter is eight bytes wide (a pointer,
// a Count or a double), so the argument buffer has one layout, without padding, in both precisions.
// No kernel uses shared memory, barriers or atomics: threads are independent, and sums have a fixed
// order.
#pragma once

using real = REAL;
using Count = long long;

#define INLINE __device__ __forceinline__

// One row of the table that Pass.java writes: an episode under one setting of the learners. Rows
// come longest first. Each `first` field is a running total over the rows before, and one last row
// holds the grand totals. Rows of one episode share its values and samples.
struct Episode {
  double stepsPerKnot;
  int knots;
  int steps;         // T + 1
  int experts;       // N
  int firstValue;    // No total: where its truth lies in what was uploaded. Its knots follow.
  int firstSample;   // A sample is a (step, expert) pair.
  int firstCell;     // A cell is a (scored step, expert) pair.
  int firstScored;   // Scored steps.
  int firstExpert;   // Experts.
  int firstLearner;  // A learner is a (copy, expert) pair that gets at least one update.
  int padding;
  double forgetting, regularizer, normBound, initial;
};

// The episode that owns `item`, counted in the units of the field FIRST, or null past the last.
template <int Episode::*FIRST>
INLINE const Episode* owner(const Episode* table, Count episodes, int item) {
  int low = 0, high = int(episodes);
  if (item >= table[high].*FIRST) return nullptr;
  while (high - low > 1) {
    const int middle = (low + high) / 2;
    if (table[middle].*FIRST <= item) {
      low = middle;
    } else {
      high = middle;
    }
  }
  return table + low;
}

// An episode's values by coordinate, step and expert. Experts are innermost, so neighbouring
// threads touch neighbouring words.
template <class Value>
struct Series {
  Value* values;
  int steps;
  int experts;

  INLINE Value& operator()(int coordinate, int step, int expert) const {
    return values[(coordinate * steps + step) * experts + expert];
  }
};

// The paths of one episode. Forecasts have only the scored steps, so their step 0 is t = k.
template <class Forecast>
struct Paths {
  Series<const real> truths;
  Series<const real> advice;
  Series<Forecast> corrected;

  INLINE Paths(const Episode& episode, int dimension, int horizon, const real* given,
               const real* allAdvice, Forecast* allCorrected)
      : truths{given + episode.firstValue, episode.steps, 1},
        advice{allAdvice + episode.firstSample * dimension, episode.steps, episode.experts},
        corrected{allCorrected + episode.firstCell * dimension, episode.steps - horizon,
                  episode.experts} {}

  INLINE real truth(int coordinate, int step) const { return truths(coordinate, step, 0); }

  // e.
  INLINE real residual(int coordinate, int step, int expert) const {
    return truth(coordinate, step) - advice(coordinate, step, expert);
  }
};

INLINE int threadNumber() { return int(blockIdx.x * blockDim.x + threadIdx.x); }
