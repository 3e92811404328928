package orl.internal.engine.reference;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.ejml.simple.SimpleMatrix;
import orl.internal.engine.Learning;
import orl.internal.engine.projection.BarrierProjection;

/** Algorithm 1: recursive least squares with forgetting and a projection. */
final class MatrixLearner {
  private final Learning learning;
  private SimpleMatrix m;
  private SimpleMatrix p;
  private double ridge;

  MatrixLearner(int dimension, Learning learning) {
    this.learning = learning;
    int size = dimension * learning.memory();
    m = new SimpleMatrix(dimension, size);
    m.insertIntoThis(
        0, size - dimension, SimpleMatrix.identity(dimension).scale(learning.initial()));
    p = SimpleMatrix.identity(size).scale(learning.regularizer());
    ridge = learning.regularizer();
  }

  SimpleMatrix predict(SimpleMatrix z) {
    return m.mult(z);
  }

  /** Learns that the regressor {@code z} was followed by the residual {@code e}. */
  void update(SimpleMatrix z, SimpleMatrix e) {
    p = p.scale(learning.forgetting()).plus(z.mult(z.transpose()));
    ridge *= learning.forgetting();
    SimpleMatrix safe =
        p.plus(learning.loading(p.trace(), ridge), SimpleMatrix.identity(p.getNumRows()));
    SimpleMatrix unconstrained = m.plus(e.minus(predict(z)).mult(safe.solve(z).transpose()));
    m = learning.bounded() ? project(unconstrained, safe, learning.normBound()) : unconstrained;
  }

  /** argmin tr((M - A) P (M - A)') subject to |M| &le; bound. */
  static SimpleMatrix project(SimpleMatrix a, SimpleMatrix p, double bound) {
    int size = p.getNumRows();
    EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(size, true, true);
    if (!eigen.decompose(p.getDDRM().copy())) {
      throw new ArithmeticException("P has no eigendecomposition");
    }
    double[] eigenvalues = new double[size];
    SimpleMatrix eigenvectors = new SimpleMatrix(size, size);
    for (int j = 0; j < size; j++) {
      eigenvalues[j] = eigen.getEigenvalue(j).real;
      eigenvectors.setColumn(j, SimpleMatrix.wrap(eigen.getEigenVector(j)));
    }
    double[][] turned = a.mult(eigenvectors).toArray2();
    new BarrierProjection(a.getNumRows(), size).project(turned, eigenvalues, bound);
    return new SimpleMatrix(turned).mult(eigenvectors.transpose());
  }
}
