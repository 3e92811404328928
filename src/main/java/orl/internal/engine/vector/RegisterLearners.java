package orl.internal.engine.vector;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static orl.internal.engine.vector.Lanes.SPECIES;
import static orl.internal.engine.vector.Lanes.START;
import static orl.internal.engine.vector.Lanes.WIDTH;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import orl.internal.engine.Learning;

/**
 * The learners for p = 2 without a bound. With no projection to wait for, one vector of learners
 * goes through all its rounds with P in registers. M stays in an array: both would not fit in
 * AVX2's 16, and what C2 then spills, and so the speed, differs from one JDK to the next.
 */
final class RegisterLearners extends LaneLearners {
  /** M, row by row. */
  private final double[] model = new double[START + 8 * WIDTH];

  RegisterLearners(Learning learning) {
    super(2, learning);
  }

  @Override
  void run(int ahead, int limit) {
    for (int first = 0; first < Math.min(ahead, limit); first += WIDTH) {
      runVector(first, ahead, limit, live.length / 2 - Math.min(WIDTH, ahead - first));
    }
  }

  /**
   * Here r is -1 / D and l is -L, so that every elimination is one fused multiply-add. A round is
   * as slow as its longest chain, so every second pivot comes from a determinant, and does not wait
   * for the division before it.
   */
  private void runVector(int first, int ahead, int limit, int mask) {
    double[] e = residuals;
    double[] out = forecasts;
    int at0 = regressor[2];
    int at1 = regressor[3];
    int at2 = regressor[0];
    int at3 = regressor[1];
    double forgetting = learning.forgetting();
    double ridge = learning.regularizer();
    double leastLoading = Learning.CONDITION_FLOOR * ridge;
    DoubleVector zero = broadcast(SPECIES, 0.0);
    DoubleVector p00 = broadcast(SPECIES, ridge);
    DoubleVector p11 = p00, p22 = p00, p33 = p00;
    DoubleVector p10 = zero, p20 = zero, p21 = zero, p30 = zero, p31 = zero, p32 = zero;
    double[] m = model;
    for (int j = 0; j < 8; j++) {
      broadcast(SPECIES, j == 2 || j == 7 ? learning.initial() : 0).intoArray(m, START + j * WIDTH);
    }
    for (int index = first; ; ) {
      DoubleVector z0 = fromArray(SPECIES, e, at0 + index);
      DoubleVector z1 = fromArray(SPECIES, e, at1 + index);
      DoubleVector z2 = fromArray(SPECIES, e, at2 + index);
      DoubleVector z3 = fromArray(SPECIES, e, at3 + index);
      DoubleVector x =
          z3.fma(
              fromArray(SPECIES, m, START + 3 * WIDTH),
              z2.fma(
                  fromArray(SPECIES, m, START + 2 * WIDTH),
                  z1.fma(
                      fromArray(SPECIES, m, START + 1 * WIDTH),
                      z0.mul(fromArray(SPECIES, m, START + 0 * WIDTH)))));
      DoubleVector y =
          z3.fma(
              fromArray(SPECIES, m, START + 7 * WIDTH),
              z2.fma(
                  fromArray(SPECIES, m, START + 6 * WIDTH),
                  z1.fma(
                      fromArray(SPECIES, m, START + 5 * WIDTH),
                      z0.mul(fromArray(SPECIES, m, START + 4 * WIDTH)))));
      index += ahead;
      DoubleVector keep = fromArray(SPECIES, live, mask);
      x.fma(keep, fromArray(SPECIES, out, START + index)).intoArray(out, START + index);
      y.fma(keep, fromArray(SPECIES, out, START + index + plane))
          .intoArray(out, START + index + plane);
      if (index >= limit) {
        return;
      }
      x = x.sub(fromArray(SPECIES, e, at2 + index));
      y = y.sub(fromArray(SPECIES, e, at3 + index));
      DoubleVector gamma = broadcast(SPECIES, forgetting);
      p00 = z0.fma(z0, p00.mul(gamma));
      p10 = z1.fma(z0, p10.mul(gamma));
      p11 = z1.fma(z1, p11.mul(gamma));
      p20 = z2.fma(z0, p20.mul(gamma));
      p21 = z2.fma(z1, p21.mul(gamma));
      p22 = z2.fma(z2, p22.mul(gamma));
      p30 = z3.fma(z0, p30.mul(gamma));
      p31 = z3.fma(z1, p31.mul(gamma));
      p32 = z3.fma(z2, p32.mul(gamma));
      p33 = z3.fma(z3, p33.mul(gamma));
      ridge *= forgetting;
      // Learning.loading.
      DoubleVector trace = p00.add(p11).add(p22.add(p33));
      DoubleVector least = broadcast(SPECIES, Math.max(0, leastLoading - ridge));
      DoubleVector extra = trace.fma(Learning.CONDITION_FLOOR, -ridge);
      extra = extra.blend(least, extra.compare(VectorOperators.LT, least));
      DoubleVector minusOne = broadcast(SPECIES, -1.0);
      DoubleVector d0 = p00.add(extra);
      DoubleVector r0 = minusOne.div(d0);
      DoubleVector r1 = d0.div(p10.mul(p10).sub(d0.mul(p11.add(extra))));
      DoubleVector l10 = p10.mul(r0);
      DoubleVector l20 = p20.mul(r0);
      DoubleVector l30 = p30.mul(r0);
      DoubleVector a21 = l20.fma(p10, p21);
      DoubleVector a31 = l30.fma(p10, p31);
      DoubleVector l21 = a21.mul(r1);
      DoubleVector l31 = a31.mul(r1);
      DoubleVector d2 = l21.fma(a21, l20.fma(p20, p22.add(extra)));
      DoubleVector a32 = l31.fma(a21, l30.fma(p20, p32));
      DoubleVector a33 = l31.fma(a31, l30.fma(p30, p33.add(extra)));
      DoubleVector r2 = minusOne.div(d2);
      DoubleVector r3 = d2.div(a32.mul(a32).sub(d2.mul(a33)));
      DoubleVector l32 = a32.mul(r2);
      z1 = l10.fma(z0, z1);
      z2 = l21.fma(z1, l20.fma(z0, z2));
      DoubleVector g3 = l32.fma(z2, l31.fma(z1, l30.fma(z0, z3))).mul(r3);
      DoubleVector g2 = l32.fma(g3, z2.mul(r2));
      DoubleVector g1 = l21.fma(g2, l31.fma(g3, z1.mul(r1)));
      DoubleVector g0 = l10.fma(g1, l20.fma(g2, l30.fma(g3, z0.mul(r0))));
      g0.fma(x, fromArray(SPECIES, m, START + 0 * WIDTH)).intoArray(m, START + 0 * WIDTH);
      g1.fma(x, fromArray(SPECIES, m, START + 1 * WIDTH)).intoArray(m, START + 1 * WIDTH);
      g2.fma(x, fromArray(SPECIES, m, START + 2 * WIDTH)).intoArray(m, START + 2 * WIDTH);
      g3.fma(x, fromArray(SPECIES, m, START + 3 * WIDTH)).intoArray(m, START + 3 * WIDTH);
      g0.fma(y, fromArray(SPECIES, m, START + 4 * WIDTH)).intoArray(m, START + 4 * WIDTH);
      g1.fma(y, fromArray(SPECIES, m, START + 5 * WIDTH)).intoArray(m, START + 5 * WIDTH);
      g2.fma(y, fromArray(SPECIES, m, START + 6 * WIDTH)).intoArray(m, START + 6 * WIDTH);
      g3.fma(y, fromArray(SPECIES, m, START + 7 * WIDTH)).intoArray(m, START + 7 * WIDTH);
    }
  }
}
