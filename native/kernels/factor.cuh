// P as its upper triangular square root: P = R'R. R's condition number is the square root of P's,
// and no rounding can make R'R indefinite, which is what lets the learner survive fp32.
#pragma once

#include "matrix.cuh"

// R = sqrt(regularizer) I.
template <class Matrix>
INLINE void startFactor(Matrix& factor, real regularizer) {
  UNROLL
  for (int i = 0; i < WIDTH; i++) {
    UNROLL
    for (int j = i; j < WIDTH; j++) factor(i, j) = i == j ? sqrt(regularizer) : real(0);
  }
}

// P = forgetting P. Without data R would underflow, and a rotation or reflection would then divide
// by zero, so the diagonal stops at a size far below anything that the loading lets matter.
template <class Matrix>
INLINE void forget(Matrix& factor, real rootOfForgetting) {
  constexpr real LEAST = real(SINGLE ? 1e-15 : 1e-100);
  UNROLL
  for (int i = 0; i < WIDTH; i++) {
    UNROLL
    for (int j = i; j < WIDTH; j++) factor(i, j) *= rootOfForgetting;
    if (fabs(factor(i, i)) < LEAST) factor(i, i) = LEAST;
  }
}

// P += row row', by Givens rotations. `row` is zero before index `from`, and is overwritten.
//
// `half` turns with R as one more column, whose entry in `row` is `last`. That adds `last` times
// the row to R' half. So from zero and 1 it becomes R'^-1 z, without the substitution that would
// square R's condition number, which fp32 cannot afford.
template <class Matrix, class Vector, class Half>
INLINE void absorb(Matrix& factor, Vector& row, Half& half, real last, int from = 0) {
  UNROLL
  for (int i = from; i < WIDTH; i++) {
    const real square = factor(i, i) * factor(i, i) + row(i) * row(i);
    const real inverse = rsqrt(square);
    const real cosine = factor(i, i) * inverse, sine = row(i) * inverse;
    factor(i, i) = square * inverse;
    UNROLL
    for (int j = i + 1; j < WIDTH; j++) {
      const real upper = factor(i, j), lower = row(j);
      factor(i, j) = cosine * upper + sine * lower;
      row(j) = cosine * lower - sine * upper;
    }
    const real upper = half(i);
    half(i) = cosine * upper + sine * last;
    last = cosine * last - sine * upper;
  }
}

// The safeguard of Learning.loading: `loaded` becomes the factor of P + loading I, with zeros below
// the diagonal, and `half` follows it. `row` is scratch.
template <class Factor, class Matrix, class Vector, class Half>
INLINE void load(const Factor& factor, real conditionFloor, real regularizer, real ridge,
                 Matrix& loaded, Vector& row, Half& half) {
  real trace = 0;
  UNROLL
  for (int i = 0; i < WIDTH; i++) {
    UNROLL
    for (int j = 0; j < WIDTH; j++) {
      const real value = j < i ? real(0) : factor(i, j);
      loaded(i, j) = value;
      if (j >= i) trace += value * value;
    }
  }
  const real loading = conditionFloor * fmax(trace, regularizer) - ridge;
  if (loading <= 0) return;
  const real root = sqrt(loading);
  UNROLL
  for (int i = 0; i < WIDTH; i++) {
    UNROLL
    for (int j = i; j < WIDTH; j++) row(j) = j == i ? root : real(0);
    absorb(loaded, row, half, 0, i);
  }
}

// x = R^-1 x, by back substitution.
template <class Matrix, class Vector>
INLINE void solve(const Matrix& factor, Vector& x) {
  UNROLL
  for (int i = WIDTH - 1; i >= 0; i--) {
    UNROLL
    for (int j = i + 1; j < WIDTH; j++) x(i) -= factor(i, j) * x(j);
    x(i) /= factor(i, i);
  }
}
