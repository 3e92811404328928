package orl.internal.engine.cuda.driver;

import static jcuda.jcublas.cublasDiagType.CUBLAS_DIAG_NON_UNIT;
import static jcuda.jcublas.cublasFillMode.CUBLAS_FILL_MODE_UPPER;
import static jcuda.jcublas.cublasOperation.CUBLAS_OP_N;
import static jcuda.jcublas.cublasOperation.CUBLAS_OP_T;
import static jcuda.jcublas.cublasSideMode.CUBLAS_SIDE_LEFT;

import java.nio.ByteBuffer;
import java.util.function.IntSupplier;
import jcuda.Pointer;
import jcuda.jcublas.JCublas2;
import jcuda.jcublas.cublasHandle;
import jcuda.jcublas.cublasStatus;
import jcuda.libraryPropertyType;
import jcuda.runtime.cudaStream_t;

/** The batched cuBLAS routines that the learners need, on one stream and in one precision. */
public final class Blas implements AutoCloseable {
  /** Matrices start at multiples of this many values, for the 16-byte alignment cuBLAS asks for. */
  public static final int PADDING = 4;

  /** One packed column-major matrix per learner. */
  public record Matrices(Address start, int rows, int columns) {
    long stride() {
      return padded(rows * columns);
    }
  }

  private final cublasHandle handle = new cublasHandle();
  private final boolean single;
  private final Pointer one;
  private final Stream stream;

  public Blas(Stream stream, Precision precision) {
    single = precision == Precision.FP32;
    this.stream = stream;
    ByteBuffer bytes = Stream.direct(Double.BYTES);
    one = Pointer.to(single ? bytes.putFloat(0, 1) : bytes.putDouble(0, 1));
    check("cublasCreate", JCublas2.cublasCreate(handle));
    try {
      check("cublasSetStream", JCublas2.cublasSetStream(handle, new cudaStream_t(stream.handle())));
    } catch (CudaFailure e) {
      Cleanup.after(e, this::close);
      throw e;
    }
  }

  public static String version() {
    return property(libraryPropertyType.MAJOR_VERSION)
        + "."
        + property(libraryPropertyType.MINOR_VERSION)
        + "."
        + property(libraryPropertyType.PATCH_LEVEL);
  }

  private static int property(int which) {
    int[] value = new int[1];
    check("cublasGetProperty", JCublas2.cublasGetProperty(which, value));
    return value[0];
  }

  public static int padded(int values) {
    return (values + PADDING - 1) / PADDING * PADDING;
  }

  /** y += A x. */
  public void addProduct(Matrices y, Matrices a, Matrices x, int count) {
    gemm(y, a, x, CUBLAS_OP_N, count);
  }

  /** A += x y'. */
  public void addOuterProduct(Matrices a, Matrices x, Matrices y, int count) {
    gemm(a, x, y, CUBLAS_OP_T, count);
  }

  /** C += A op(B). */
  private void gemm(Matrices c, Matrices a, Matrices b, int op, int count) {
    Gemm routine =
        single ? JCublas2::cublasSgemmStridedBatched : JCublas2::cublasDgemmStridedBatched;
    queue(
        "gemmStridedBatched",
        () ->
            routine.call(
                handle,
                CUBLAS_OP_N,
                op,
                c.rows(),
                c.columns(),
                a.columns(),
                one,
                a.start(),
                a.rows(),
                a.stride(),
                b.start(),
                b.rows(),
                b.stride(),
                one,
                c.start(),
                c.rows(),
                c.stride(),
                count));
  }

  /** x = R^-1 x for upper triangular R. Both are device arrays of pointers. */
  public void solve(Address factors, Address vectors, int size, int count) {
    Trsm routine = single ? JCublas2::cublasStrsmBatched : JCublas2::cublasDtrsmBatched;
    queue(
        "trsmBatched",
        () ->
            routine.call(
                handle,
                CUBLAS_SIDE_LEFT,
                CUBLAS_FILL_MODE_UPPER,
                CUBLAS_OP_N,
                CUBLAS_DIAG_NON_UNIT,
                size,
                1,
                one,
                factors,
                size,
                vectors,
                size,
                count));
  }

  /**
   * Overwrites each matrix's upper triangle with the R of its QR factorisation.
   *
   * @param info an int of page-locked host memory: JCublas would pass a Java array here as null
   */
  public void factorize(
      Address matrices, int rows, int columns, Address reflectors, Pointer info, int count) {
    Geqrf routine = single ? JCublas2::cublasSgeqrfBatched : JCublas2::cublasDgeqrfBatched;
    ByteBuffer verdict = info.getByteBuffer(0, Integer.BYTES).putInt(0, 0);
    queue(
        "geqrfBatched",
        () -> routine.call(handle, rows, columns, matrices, rows, reflectors, info, count));
    if (verdict.getInt(0) != 0) {
      throw new CudaFailure("geqrfBatched", "info " + verdict.getInt(0), false);
    }
  }

  private void queue(String name, IntSupplier call) {
    stream.counter().cublasCall();
    if (!stream.skipsLaunches()) {
      check(name, call.getAsInt());
    }
  }

  private static void check(String call, int status) {
    if (status != cublasStatus.CUBLAS_STATUS_SUCCESS) {
      throw new CudaFailure(
          call, cublasStatus.stringFor(status), status == cublasStatus.CUBLAS_STATUS_ALLOC_FAILED);
    }
  }

  @Override
  public void close() {
    check("cublasDestroy", JCublas2.cublasDestroy(handle));
  }

  private interface Gemm {
    int call(
        cublasHandle handle,
        int opA,
        int opB,
        int m,
        int n,
        int k,
        Pointer alpha,
        Pointer a,
        int lda,
        long strideA,
        Pointer b,
        int ldb,
        long strideB,
        Pointer beta,
        Pointer c,
        int ldc,
        long strideC,
        int count);
  }

  private interface Trsm {
    int call(
        cublasHandle handle,
        int side,
        int fill,
        int op,
        int diagonal,
        int m,
        int n,
        Pointer alpha,
        Pointer a,
        int lda,
        Pointer b,
        int ldb,
        int count);
  }

  private interface Geqrf {
    int call(
        cublasHandle handle,
        int m,
        int n,
        Pointer a,
        int lda,
        Pointer tau,
        Pointer info,
        int count);
  }
}
