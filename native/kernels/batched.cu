// The kernels that run between the batched calls of the `cublas` back end; CublasLearners.java has
// the sequence. Each thread serves one slot, in which learners follow each other (Slots.java).
//
// What cuBLAS reads is column-major, one learner after another, with each learner's block padded
// to a multiple of PADDING values. The projection's scratch is interleaved across learners instead,
// so that its O(WIDTH^3) accesses coalesce.
#include "factor.cuh"
#include "learner.cuh"
#include "projection.cuh"

template <int ROWS, int COLUMNS = 1>
INLINE Strided block(real* all, int slot = threadNumber()) {
  constexpr int SIZE = (ROWS * COLUMNS + PADDING - 1) / PADDING * PADDING;
  return {all + slot * SIZE, 1, ROWS};
}

// [R 0; z' 1]. Its QR factorisation holds the updated R, and beside it R'^-1 z: see `absorb`.
INLINE Strided stackOf(real* stacks, int slot = threadNumber()) {
  return block<WIDTH + 1, WIDTH + 1>(stacks, slot);
}

// The learner in a slot, and the round in which it started there.
struct Occupant {
  int learner;
  int since;

  INLINE const Episode& episode(const Episode* table, Count episodes) const {
    return *owner<&Episode::firstLearner>(table, episodes, learner);
  }
};

// Writes the forecast of the round before `round`, which cuBLAS has left in `answer`.
INLINE void writeForecast(const Learner& learner, int round, const Strided& answer) {
  const int made = learner.stepOf(round - 1);
  for (int d = 0; d < DIMENSION && round > 0 && learner.predictsAt(made); d++) {
    learner.corrected(d, made, learner.expert) =
        learner.advice(d, made + learner.horizon, learner.expert) + answer(d);
  }
}

struct Scratch {
  Strided loaded;  // WIDTH x WIDTH
  Strided vector;  // WIDTH
  Strided rows;    // DIMENSION x WIDTH

  INLINE Scratch(real* all, int count)
      : loaded{all + threadNumber(), WIDTH * count, count},
        vector{&loaded(WIDTH), count, 0},
        rows{&loaded(WIDTH + 1), WIDTH * count, count} {}
};

// Starts `count` learners from `firstLearner` on in the slots from `firstSlot` on, after writing
// the last forecasts of those that leave. It sets M and R, and fills the arrays of pointers that
// the factorisation and the solve take.
extern "C" __global__ void prepare(const Episode* table, Count episodes, Occupant* occupants,
                                   Count count, Count horizon, const real* given,
                                   const real* advice, real* corrected, Count round,
                                   Count firstSlot, Count firstLearner, real* answers, real* models,
                                   real* ridges, real* stacks, real* reflectors, real* factors,
                                   real* gains, real** stackList, real** reflectorList,
                                   real** factorList, real** gainList) {
  if (threadNumber() >= count) return;
  const int slot = int(firstSlot) + threadNumber();
  Occupant& occupant = occupants[slot];
  if (round > 0) {
    const Learner leaving(occupant.episode(table, episodes), occupant.learner, int(horizon), given,
                          advice, corrected);
    writeForecast(leaving, int(round) - occupant.since, block<DIMENSION>(answers, slot));
  }
  occupant = {int(firstLearner) + threadNumber(), int(round)};
  const Episode& episode = occupant.episode(table, episodes);
  Strided model = block<DIMENSION, WIDTH>(models, slot), stack = stackOf(stacks, slot);
  startModel(model, real(episode.initial));
  startFactor(stack, real(episode.regularizer));
  ridges[slot] = real(episode.regularizer);
  stackList[slot] = stack.values;
  reflectorList[slot] = block<WIDTH + 1>(reflectors, slot).values;
  factorList[slot] = block<WIDTH, WIDTH>(factors, slot).values;
  gainList[slot] = block<WIDTH>(gains, slot).values;
}

// Writes the last round's forecasts, which cuBLAS has left in `answers`, and fetches this round's
// data: z(s - k) and e(s) - M z(s - k) to learn from, and z(s) to predict from. The batched calls
// cannot skip a learner whose episode is over, so it gets zeros.
extern "C" __global__ void exchange(const Episode* table, Count episodes, const Occupant* occupants,
                                    Count count, Count horizon, const real* given,
                                    const real* advice, real* corrected, Count round, real* stacks,
                                    real* surprises, real* queries, real* answers) {
  if (threadNumber() >= count) return;
  const Occupant occupant = occupants[threadNumber()];
  const Episode& episode = occupant.episode(table, episodes);
  const int k = int(horizon), ownRound = int(round) - occupant.since;
  const Learner learner(episode, occupant.learner, k, given, advice, corrected);
  const int step = learner.stepOf(ownRound), expert = learner.expert;
  const bool active = learner.predictsAt(step);

  writeForecast(learner, ownRound, block<DIMENSION>(answers));
  for (int d = 0; d < DIMENSION; d++) {
    real& answer = block<DIMENSION>(answers)(d);
    if (ownRound == 0) answer = real(episode.initial) * learner.residual(d, step - k, expert);
    block<DIMENSION>(surprises)(d) = active ? learner.residual(d, step, expert) - answer : real(0);
    answer = 0;
  }

  Strided stack = stackOf(stacks), query = block<WIDTH>(queries);
  Strided z{&stack(WIDTH, 0), WIDTH + 1, 0};
  learner.regressor(active ? step - k : -1, z);
  learner.regressor(active ? step : -1, query);
  forget(stack, sqrt(real(episode.forgetting)));
  for (int j = 0; j < WIDTH; j++) {
    // The last factorisation left its reflectors below the diagonal.
    for (int i = j + 1; i < WIDTH; i++) stack(i, j) = 0;
    stack(j, WIDTH) = 0;
  }
  stack(WIDTH, WIDTH) = 1;
}

// Writes the factor of P + loading I twice: to `factors` for the solve, to scratch for `confine`.
extern "C" __global__ void safeguard(const Episode* table, Count episodes,
                                     const Occupant* occupants, Count count, double conditionFloor,
                                     real* ridges, real* stacks, real* factors, real* gains,
                                     real* scratch) {
  if (threadNumber() >= count) return;
  const Episode& episode = occupants[threadNumber()].episode(table, episodes);
  const real ridge = ridges[threadNumber()] *= real(episode.forgetting);
  Scratch own(scratch, int(count));
  const Strided stack = stackOf(stacks), factor = block<WIDTH, WIDTH>(factors);
  Strided gain = block<WIDTH>(gains);
  for (int j = 0; j < WIDTH; j++) gain(j) = stack(j, WIDTH);
  load(stack, real(conditionFloor), real(episode.regularizer), ridge, own.loaded, own.vector, gain);
  for (int j = 0; j < WIDTH; j++) {
    for (int i = 0; i < WIDTH; i++) factor(i, j) = own.loaded(i, j);
  }
}

// Projects M onto the ball of the norm bound.
extern "C" __global__ void __launch_bounds__(BLOCK, 1)
    confine(const Episode* table, Count episodes, const Occupant* occupants, Count count,
            real* models, real* scratch) {
  if (threadNumber() >= count) return;
  Scratch own(scratch, int(count));
  Strided model = block<DIMENSION, WIDTH>(models);
  const real bound = real(occupants[threadNumber()].episode(table, episodes).normBound);
  project(model, bound, own.loaded, own.vector, own.rows);
}
