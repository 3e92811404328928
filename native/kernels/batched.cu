// The kernels that run between the batched calls of the `cublas` back end; CublasLearners.java has
// the sequence. Each thread serves one learner of a group, `first` to `first + count - 1`.
//
// What cuBLAS reads is column-major, one learner after another, with each learner's block padded
// to a multiple of PADDING values. The projection's scratch is interleaved across learners instead,
// so that its O(WIDTH^3) accesses coalesce.
#include "factor.cuh"
#include "learner.cuh"
#include "projection.cuh"

template <int ROWS, int COLUMNS = 1>
INLINE Strided block(real* all) {
  constexpr int SIZE = (ROWS * COLUMNS + PADDING - 1) / PADDING * PADDING;
  return {all + threadNumber() * SIZE, 1, ROWS};
}

// [R 0; z' 1]. Its QR factorisation holds the updated R, and beside it R'^-1 z: see `absorb`.
INLINE Strided stackOf(real* stacks) { return block<WIDTH + 1, WIDTH + 1>(stacks); }

INLINE const Episode& episodeOf(const Episode* table, Count episodes, Count first) {
  return *owner<&Episode::firstLearner>(table, episodes, int(first) + threadNumber());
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

// Starts M and R, and fills the arrays of pointers that the factorisation and the solve take.
extern "C" __global__ void prepare(const Episode* table, Count episodes, Count first, Count count,
                                   real* models, real* ridges, real* stacks, real* reflectors,
                                   real* factors, real* gains, real** stackList,
                                   real** reflectorList, real** factorList, real** gainList) {
  if (threadNumber() >= count) return;
  const Episode& episode = episodeOf(table, episodes, first);
  Strided model = block<DIMENSION, WIDTH>(models), stack = stackOf(stacks);
  startModel(model, real(episode.initial));
  startFactor(stack, real(episode.regularizer));
  ridges[threadNumber()] = real(episode.regularizer);
  stackList[threadNumber()] = stack.values;
  reflectorList[threadNumber()] = block<WIDTH + 1>(reflectors).values;
  factorList[threadNumber()] = block<WIDTH, WIDTH>(factors).values;
  gainList[threadNumber()] = block<WIDTH>(gains).values;
}

// Files the last round's forecasts, which cuBLAS has left in `answers`, and fetches this round's
// data: z(s - k) and e(s) - M z(s - k) to learn from, and z(s) to predict from. The batched calls
// cannot skip a learner whose episode is over, so it gets zeros.
extern "C" __global__ void exchange(const Episode* table, Count episodes, Count first, Count count,
                                    Count horizon, const real* truth, const real* advice,
                                    real* corrected, Count round, real* stacks, real* surprises,
                                    real* queries, real* answers) {
  if (threadNumber() >= count) return;
  const Episode& episode = episodeOf(table, episodes, first);
  const int k = int(horizon);
  const Learner learner(episode, int(first) + threadNumber(), k, truth, advice, corrected);
  const int step = learner.stepOf(int(round)), expert = learner.expert;
  const bool active = learner.predictsAt(step);

  for (int d = 0; d < DIMENSION; d++) {
    real& answer = block<DIMENSION>(answers)(d);
    if (round == 0) {
      answer = real(episode.initial) * learner.residual(d, step - k, expert);
    } else if (learner.predictsAt(step - k)) {
      learner.corrected(d, step - k, expert) = learner.advice(d, step, expert) + answer;
    }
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
extern "C" __global__ void safeguard(const Episode* table, Count episodes, Count first, Count count,
                                     double conditionFloor, real* ridges, real* stacks,
                                     real* factors, real* gains, real* scratch) {
  if (threadNumber() >= count) return;
  const Episode& episode = episodeOf(table, episodes, first);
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
    confine(const Episode* table, Count episodes, Count first, Count count, real* models,
            real* scratch) {
  if (threadNumber() >= count) return;
  Scratch own(scratch, int(count));
  Strided model = block<DIMENSION, WIDTH>(models);
  const real bound = real(episodeOf(table, episodes, first).normBound);
  project(model, bound, own.loaded, own.vector, own.rows);
}
