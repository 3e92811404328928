/* The yardstick for speed: the `orl` method of docs/method.md as careful scalar C on one thread (n
 * = 2, p = 2).
 *
 *   cc -O3 -march=native orl_scalar.c -o orl_scalar -lm
 *   ./orl_scalar tracks.csv experts.csv HORIZON NORM_BOUND      (NORM_BOUND may be inf)
 *
 * The files are those that make_workload.py writes. Reading them is not timed.
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { DIM = 4, EXPERTS = 20 };
static const double FORGETTING = 0.8, REGULARIZER = 1, RATE = 1e-4;

typedef struct {
  double m[2][DIM], p[DIM][DIM], u[DIM][DIM];
} Learner;

/* Jacobi sweeps, started from the eigenvectors of the step before. */
static void eigen(Learner* l, double s[DIM]) {
  double t[DIM][DIM] = {0}, a[DIM][DIM] = {0};
  for (int i = 0; i < DIM; i++)
    for (int j = 0; j < DIM; j++)
      for (int k = 0; k < DIM; k++) t[i][k] += l->u[i][j] * l->p[j][k];
  for (int i = 0; i < DIM; i++)
    for (int j = 0; j < DIM; j++)
      for (int k = 0; k < DIM; k++) a[i][j] += t[i][k] * l->u[j][k];
  for (int turned = 1, sweep = 0; turned && sweep < 20; sweep++) {
    turned = 0;
    for (int i = 0; i < DIM; i++)
      for (int j = i + 1; j < DIM; j++) {
        double off = a[i][j], gap = a[j][j] - a[i][i];
        if (off * off <= 1e-20 * fabs(a[i][i] * a[j][j])) continue;
        turned = 1;
        double tn = 2 * off / (gap + copysign(sqrt(gap * gap + 4 * off * off), gap)),
               c = 1 / sqrt(1 + tn * tn), n = tn * c;
        a[i][i] -= tn * off, a[j][j] += tn * off, a[i][j] = a[j][i] = 0;
        for (int k = 0; k < DIM; k++) {
          double x = l->u[i][k], y = l->u[j][k];
          l->u[i][k] = c * x - n * y, l->u[j][k] = n * x + c * y;
          if (k == i || k == j) continue;
          x = a[i][k], y = a[j][k];
          a[i][k] = a[k][i] = c * x - n * y, a[j][k] = a[k][j] = n * x + c * y;
        }
      }
  }
  for (int i = 0; i < DIM; i++) s[i] = fmax(a[i][i], 1e-300);
}

/* One row's trust-region problem: Newton on 1/|m| - 1/bound. Leaves w = 1 / (s + lambda). */
static double shrink(const double a[DIM], const double s[DIM], double bound, double lambda,
                     double m[DIM], double w[DIM]) {
  for (int round = 0; round < 60; round++) {
    double square = 0, slope = 0;
    for (int j = 0; j < DIM; j++)
      w[j] = 1 / (s[j] + lambda), m[j] = a[j] * s[j] * w[j], square += m[j] * m[j],
      slope += m[j] * m[j] * w[j];
    double excess = sqrt(square) / bound - 1;
    if (fabs(excess) < 1e-11 || (lambda == 0 && excess < 0)) break;
    lambda = fmax(0, lambda + excess * square / slope);
  }
  return lambda;
}

/* Safeguarded Newton on the angle of the basis in which the shrunk rows are orthogonal. */
static void project(Learner* l, double bound) {
  double g11 = 0, g12 = 0, g22 = 0;
  for (int j = 0; j < DIM; j++)
    g11 += l->m[0][j] * l->m[0][j], g12 += l->m[0][j] * l->m[1][j], g22 += l->m[1][j] * l->m[1][j];
  if ((g11 + g22) / 2 + sqrt((g11 - g22) * (g11 - g22) / 4 + g12 * g12) <= bound * bound) return;
  double s[DIM], a[2][DIM] = {0}, b[2][DIM], m[2][DIM], w[2][DIM], lambda[2] = {0, 0};
  eigen(l, s);
  for (int i = 0; i < 2; i++)
    for (int j = 0; j < DIM; j++)
      for (int k = 0; k < DIM; k++) a[i][j] += l->m[i][k] * l->u[j][k];
  double angle = atan2(2 * g12, g11 - g22) / 2, near = angle, far = angle, first = 0, c = 1, n = 0;
  for (int round = 0; round < 60; round++) {
    c = cos(angle), n = sin(angle);
    for (int j = 0; j < DIM; j++)
      b[0][j] = c * a[0][j] + n * a[1][j], b[1][j] = c * a[1][j] - n * a[0][j];
    for (int i = 0; i < 2; i++) lambda[i] = shrink(b[i], s, bound, lambda[i], m[i], w[i]);
    double dot = 0, slope = 0;
    for (int j = 0; j < DIM; j++) dot += m[0][j] * m[1][j];
    if (fabs(dot) < 1e-10 * bound * bound) break;
    for (int i = 0; i < 2; i++) {
      double turn[DIM], along = 0, stiff = 0;
      for (int j = 0; j < DIM; j++)
        turn[j] = (i ? -b[0][j] : b[1][j]) * s[j] * w[i][j], along += turn[j] * m[i][j],
        stiff += m[i][j] * m[i][j] * w[i][j];
      for (int j = 0; j < DIM; j++)
        slope += m[1 - i][j] * (turn[j] - (lambda[i] > 0 ? along / stiff * m[i][j] * w[i][j] : 0));
    }
    if (round == 0) first = dot, far = angle + copysign(M_PI / 2, -dot * slope);
    if (dot * first > 0)
      near = angle;
    else
      far = angle;
    angle -= dot / slope;
    if (!((angle - near) * (angle - far) < 0)) angle = (near + far) / 2;
  }
  memset(l->m, 0, sizeof l->m);
  for (int j = 0; j < DIM; j++)
    for (int k = 0; k < DIM; k++)
      l->m[0][k] += (c * m[0][j] - n * m[1][j]) * l->u[j][k],
          l->m[1][k] += (n * m[0][j] + c * m[1][j]) * l->u[j][k];
}

static void update(Learner* l, const double z[DIM], const double miss[2]) {
  double low[DIM][DIM], inverse[DIM], gain[DIM];
  for (int i = 0; i < DIM; i++)
    for (int j = 0; j < DIM; j++) l->p[i][j] = FORGETTING * l->p[i][j] + z[i] * z[j];
  for (int i = 0; i < DIM; i++) {
    for (int j = 0; j <= i; j++) {
      low[i][j] = l->p[i][j];
      for (int k = 0; k < j; k++) low[i][j] -= low[i][k] * low[j][k] * inverse[k];
    }
    inverse[i] = 1 / low[i][i], gain[i] = z[i];
    for (int k = 0; k < i; k++) gain[i] -= low[i][k] * gain[k];
    gain[i] *= inverse[i];
  }
  for (int i = DIM - 1; i >= 0; i--)
    for (int k = i + 1; k < DIM; k++) gain[i] -= low[k][i] * inverse[i] * gain[k];
  for (int i = 0; i < 2; i++)
    for (int j = 0; j < DIM; j++) l->m[i][j] += miss[i] * gain[j];
}

/* e[expert][1 + t][2] holds the residuals after one row of zeros. Returns the summed distance of
 * the forecasts. */
static double run_track(const double* e, int steps, int k, double bound,
                        double (*miss)[EXPERTS][2]) {
  for (int i = 0; i < EXPERTS; i++)
    for (int copy = 0; copy < k; copy++) {
      const double* own = e + 2 * i * (steps + 1);
      Learner l = {0};
      for (int j = 0; j < DIM; j++) l.p[j][j] = REGULARIZER, l.u[j][j] = 1;
      for (int t = k + copy; t < steps; t += k) {
        const double* z = own + 2 * (t - k);
        for (int d = 0; d < 2; d++)
          miss[t][i][d] = own[2 * (t + 1) + d] - l.m[d][0] * z[0] - l.m[d][1] * z[1] -
                          l.m[d][2] * z[2] - l.m[d][3] * z[3];
        if (t + k >= steps) break;
        update(&l, z, miss[t][i]);
        if (isfinite(bound)) project(&l, bound);
      }
    }
  double loss[EXPERTS] = {0}, distance = 0;
  for (int t = k; t < steps; t++) {
    double least = INFINITY, total = 0, x = 0, y = 0;
    for (int i = 0; i < EXPERTS; i++) {
      if (t >= 2 * k)
        loss[i] += miss[t - k][i][0] * miss[t - k][i][0] + miss[t - k][i][1] * miss[t - k][i][1];
      least = loss[i] < least ? loss[i] : least;
    }
    for (int i = 0; i < EXPERTS; i++) {
      double w = exp(RATE * (least - loss[i]));
      total += w, x += w * miss[t][i][0], y += w * miss[t][i][1];
    }
    distance += sqrt(x * x + y * y) / total;
  }
  return distance;
}

int main(int argc, char** argv) {
  enum { MOST_TRACKS = 100000, MOST_STEPS = 20000 };
  FILE *tracks = argc == 5 ? fopen(argv[1], "r") : NULL,
       *experts = tracks ? fopen(argv[2], "r") : NULL;
  if (!experts)
    return fputs("usage: orl_scalar tracks.csv experts.csv HORIZON NORM_BOUND\n", stderr), 2;
  static int steps[MOST_TRACKS];
  static double *residuals[MOST_TRACKS], truth[MOST_STEPS][2], miss[MOST_STEPS][EXPERTS][2];
  int k = atoi(argv[3]), count = 0, id, frame, more;
  double bound = atof(argv[4]), x, y, ex, ey;
  if (fscanf(tracks, "%*s") || fscanf(experts, "%*s")) return 2;
  for (more = fscanf(tracks, "%d,%d,%lf,%lf", &id, &frame, &x, &y) == 4; more; count++) {
    int n = 0;
    for (int own = id; more && id == own;
         more = fscanf(tracks, "%d,%d,%lf,%lf", &id, &frame, &x, &y) == 4)
      if (frame >= 0) truth[n][0] = x, truth[n++][1] = y;
    double* e = residuals[count] = calloc(2 * EXPERTS * (n + 1), sizeof *e);
    for (int i = 0; i < EXPERTS; i++)
      for (int t = 0; t < n; t++) {
        if (fscanf(experts, "%*d,%*d,%*d,%lf,%lf", &ex, &ey) != 2)
          return fputs("experts.csv is short\n", stderr), 2;
        e[2 * (i * (n + 1) + t + 1)] = truth[t][0] - ex,
                                 e[2 * (i * (n + 1) + t + 1) + 1] = truth[t][1] - ey;
      }
    steps[count] = n;
  }
  double best = INFINITY, busy = INFINITY, distance = 0, scored = 0;
  for (int repeat = 0; repeat < 3; repeat++) {
    struct timespec from, to;
    distance = scored = 0;
    clock_t before = clock();
    clock_gettime(CLOCK_MONOTONIC, &from);
    for (int i = 0; i < count; i++)
      distance += run_track(residuals[i], steps[i], k, bound, miss),
          scored += fmax(0, steps[i] - k);
    clock_gettime(CLOCK_MONOTONIC, &to);
    best = fmin(best, to.tv_sec - from.tv_sec + 1e-9 * (to.tv_nsec - from.tv_nsec));
    busy = fmin(busy, (clock() - before + 1.0) / CLOCKS_PER_SEC);
  }
  printf(
      "{\"ade\": %.9f, \"expert_steps\": %.0f, \"expert_steps_per_second\": %.0f, "
      "\"expert_steps_per_cpu_second\": %.0f}\n",
      distance / scored, scored * EXPERTS, scored * EXPERTS / best, scored * EXPERTS / busy);
}
