// The projection onto the unit ball for one or two rows, where P is the diagonal `s`.
//
// In the eigenbasis of the constraint's multiplier, a row with eigenvalue lambda shrinks to
// m(j) = a(j) s(j) / (s(j) + lambda). NewtonProjection.java derives the iteration.
#pragma once

#include "matrix.cuh"

// How far the squared length of a row may be from 1.
constexpr real TOLERANCE = real(SINGLE ? 1e-5 : 1e-9);

// The least lambda >= 0 that shrinks `row(j)` to unit length. 1 / |m| is concave in lambda, so
// Newton's method climbs to the root without overshooting. It starts where no entry exceeds 1.
template <class Row, class Vector>
INLINE real multiplierOf(const Row& row, const Vector& s) {
  constexpr int MOST_STEPS = 100;
  constexpr real CLOSE = real(SINGLE ? 1e-6 : 1e-13);
  real lambda = 0;
  UNROLL
  for (int j = 0; j < WIDTH; j++) lambda = fmax(lambda, s(j) * (fabs(row(j)) - 1));
  for (int step = 0; step < MOST_STEPS; step++) {
    real square = 0, slope = 0;
    UNROLL
    for (int j = 0; j < WIDTH; j++) {
      const real w = 1 / (s(j) + lambda), m = row(j) * s(j) * w;
      square += m * m;
      slope += m * m * w;
    }
    if (!(square > 1 + CLOSE)) break;
    lambda += square * (sqrt(square) - 1) / slope;
  }
  return lambda;
}

template <class Matrix, class Vector>
INLINE void projectRow(Matrix& a, const Vector& s) {
  const real lambda = multiplierOf([&](int j) { return a(0, j); }, s);
  UNROLL
  for (int j = 0; j < WIDTH; j++) a(0, j) *= s(j) / (s(j) + lambda);
}

// A 2 x 2 multiplier: its first eigenvector, and its eigenvalues.
struct Multiplier {
  real cosine, sine, first, second;

  template <class Matrix>
  INLINE real along(const Matrix& a, int j) const {
    return cosine * a(0, j) + sine * a(1, j);
  }

  template <class Matrix>
  INLINE real across(const Matrix& a, int j) const {
    return cosine * a(1, j) - sine * a(0, j);
  }
};

INLINE bool isSettled(real square, real lambda) {
  return (lambda > 0 ? fabs(square - 1) : square - 1) < TOLERANCE;
}

// The right side of Newton's equation for one row, with Halley's correction within limits.
INLINE real excessOf(real square, real slope, real curvature) {
  constexpr real MOST_STRETCH = real(2.5);
  const real excess = sqrt(square) - 1, flat = slope * slope;
  const real bent = flat - real(1.5) * excess * (square * curvature - flat);
  return square * excess * fmax(1 / MOST_STRETCH, flat / fmax(flat * (1 / MOST_STRETCH), bent));
}

// A joint Newton iteration on both eigenvalues, with the eigenvectors in closed form. Returns
// whether it settled.
template <class Matrix, class Vector>
INLINE bool iterate(const Matrix& a, const Vector& s, Multiplier& l) {
  constexpr int FULL_STEPS = 16, MOST_STEPS = 56;
  constexpr real TINY = real(SINGLE ? 1e-18 : 1e-140);  // Its square is still a normal number.
  // No column of M is longer than 1, which puts the first eigenvalue at least this high.
  l.first = l.second = 0;
  UNROLL
  for (int j = 0; j < WIDTH; j++) {
    l.first = fmax(l.first, s(j) * (sqrt(a(0, j) * a(0, j) + a(1, j) * a(1, j)) - 1));
  }
  for (int step = 0; step < MOST_STEPS; step++) {
    Local<WIDTH> inverse;  // One division gives both reciprocals.
    real difference = 0, cross = 0;
    UNROLL
    for (int j = 0; j < WIDTH; j++) {
      inverse(j) = 1 / ((s(j) + l.first) * (s(j) + l.second));
      const real weight = s(j) * s(j) * inverse(j);
      difference += weight * (a(0, j) + a(1, j)) * (a(0, j) - a(1, j));
      cross += 2 * weight * a(0, j) * a(1, j);
    }
    const real leg = fabs(difference) + TINY, gap = sqrt(leg * leg + cross * cross);
    const real norm = 2 * gap * (gap + leg), scale = rsqrt(norm);
    if (!(scale > 0)) return false;  // An overflow, in fp32.
    l.cosine = scale * (difference >= 0 ? gap + leg : cross);
    l.sine = scale * (difference >= 0 ? cross : gap + leg);

    real square1 = 0, square2 = 0, slope1 = TINY, slope2 = TINY, coupling1 = 0, coupling2 = 0;
    real curvature1 = 0, curvature2 = 0;
    UNROLL
    for (int j = 0; j < WIDTH; j++) {
      const real w1 = (s(j) + l.second) * inverse(j), w2 = (s(j) + l.first) * inverse(j);
      const real m1 = l.along(a, j) * s(j) * w1, m2 = l.across(a, j) * s(j) * w2;
      square1 += m1 * m1;
      square2 += m2 * m2;
      slope1 += m1 * w1 * m1;
      slope2 += m2 * w2 * m2;
      curvature1 += m1 * w1 * (m1 * w1);
      curvature2 += m2 * w2 * (m2 * w2);
      coupling1 += m1 * w1 * m2;
      coupling2 += m2 * w2 * m1;
    }
    if (isSettled(square1, l.first) && isSettled(square2, l.second)) return true;

    const real give = (l.first - l.second) / (gap + fmax(real(0), square2 - square1));
    const real h11 = slope1 - give * coupling1 * coupling1;
    const real h22 = slope2 - give * coupling2 * coupling2;
    const real h12 = -give * coupling1 * coupling2;
    const real damping = real(step < FULL_STEPS ? 1 : 0.5);
    const real excess1 = damping * excessOf(square1, slope1, curvature1);
    const real excess2 = damping * excessOf(square2, slope2, curvature2);
    const real move2 = fmax(-l.second, (h11 * excess2 - h12 * excess1) / (h11 * h22 - h12 * h12));
    const real next1 = fmax(real(0), l.first + (excess1 - h12 * move2) / h11);
    const real next2 = l.second + move2;
    l.first = fmax(next1, next2);
    l.second = fmin(next1, next2);
  }
  return false;
}

// The fallback, which cannot fail and needs few registers. In any basis, shrink each row on its
// own; the basis is the right one if they come out orthogonal. A quarter turn swaps the rows and
// negates their product, so bisection finds such a basis within it.
template <class Matrix, class Vector>
INLINE void bisect(const Matrix& a, const Vector& s, Multiplier& l) {
  constexpr int HALVINGS = SINGLE ? 24 : 53;
  real low = 0, width = 1;
  bool positiveAtZero = false;
  for (int step = 0; step <= HALVINGS; step++, width /= 2) {
    const real at = step == 0 ? real(0) : low + width;
    const real scale = rsqrt((1 - at) * (1 - at) + at * at);
    l.cosine = (1 - at) * scale;
    l.sine = at * scale;
    l.first = multiplierOf([&](int j) { return l.along(a, j); }, s);
    l.second = multiplierOf([&](int j) { return l.across(a, j); }, s);
    real product = 0;
    UNROLL
    for (int j = 0; j < WIDTH; j++) {
      product +=
          l.along(a, j) * (s(j) / (s(j) + l.first)) * (l.across(a, j) * (s(j) / (s(j) + l.second)));
    }
    if (product == 0) return;
    if (step == 0) positiveAtZero = product > 0;
    if ((product > 0) == positiveAtZero) low = at;
  }
}

template <class Matrix, class Vector>
INLINE void shrinkPair(Matrix& a, const Vector& s, const Multiplier& l) {
  UNROLL
  for (int j = 0; j < WIDTH; j++) {
    const real share = s(j) / ((s(j) + l.first) * (s(j) + l.second));
    const real m1 = l.along(a, j) * ((s(j) + l.second) * share);
    const real m2 = l.across(a, j) * ((s(j) + l.first) * share);
    a(0, j) = l.cosine * m1 - l.sine * m2;
    a(1, j) = l.sine * m1 + l.cosine * m2;
  }
}
