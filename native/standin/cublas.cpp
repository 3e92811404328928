// A stand-in libcublas.so.12 with the three batched routines that the engine calls, written from
// their documented definitions: column-major, scalars and `info` on the host, all else on the
// device. It refuses the arguments that cuBLAS documents as invalid, and those that it leaves
// undefined: memory out of bounds and outputs that overlap.
#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

#include "device.h"

using standin::DEVICE;
using standin::reject;

namespace {

enum { SUCCESS = 0, NOT_INITIALIZED = 1, INVALID_VALUE = 7, EXECUTION_FAILED = 13 };
enum { OP_N = 0, OP_C = 2, LOWER = 0, UPPER = 1, NON_UNIT = 0, UNIT = 1, LEFT = 0 };

struct Handle {
  standin::Stream* stream = nullptr;
};

template <class T>
struct Matrix {
  T* values;
  int rows, columns, leading;

  T& operator()(int row, int column) const { return values[row + long(column) * leading]; }
  long span() const { return rows && columns ? rows + long(columns - 1) * leading : 0; }
  // Whether this matrix and one `last` values further on lie in the same device allocation.
  bool onDevice(long last = 0) const {
    return uintptr_t(values) % sizeof(T) == 0 && isIn(DEVICE, values, (last + span()) * sizeof(T));
  }
};

bool isOperation(int operation) { return operation >= OP_N && operation <= OP_C; }

bool onHost(const void* pointer) { return pointer && !isIn(DEVICE, pointer, 1); }

int checkHandle(Handle* handle) {
  if (!standin::isLive(handle, "cuBLAS handle")) return NOT_INITIALIZED;
  if (standin::checkContext()) return EXECUTION_FAILED;
  // The engine never means the default stream, which would not wait for its kernels.
  return standin::isLive(handle->stream, "stream") ? SUCCESS : EXECUTION_FAILED;
}

int outOfBounds(const char* routine) {
  return reject(standin::ILLEGAL_ADDRESS,
                std::string(routine) + ": a matrix is not within device memory, or overlaps");
}

// Whether a device array of `count` pointers names separate matrices within device memory.
template <class T>
bool isBatch(T* const* list, int count, int rows, int columns, int leading) {
  if (!isIn(DEVICE, list, count * sizeof(T*))) return false;
  std::vector<T*> sorted(list, list + count);
  std::sort(sorted.begin(), sorted.end());
  for (int i = 0; i < count; i++) {
    const Matrix<T> matrix{sorted[i], rows, columns, leading};
    if (!matrix.onDevice() || (i + 1 < count && sorted[i + 1] - sorted[i] < matrix.span())) {
      return false;
    }
  }
  return true;
}

// C = alpha op(A) op(B) + beta C.
template <class T>
int gemm(Handle* handle, int opA, int opB, int m, int n, int k, const T* alphaAt, const T* a,
         int lda, long strideA, const T* b, int ldb, long strideB, const T* betaAt, T* c, int ldc,
         long strideC, int count) {
  if (const int status = checkHandle(handle)) return status;
  const bool plainA = opA == OP_N, plainB = opB == OP_N;
  if (!isOperation(opA) || !isOperation(opB) || m < 0 || n < 0 || k < 0 || count < 0 ||
      lda < std::max(1, plainA ? m : k) || ldb < std::max(1, plainB ? k : n) ||
      ldc < std::max(1, m) || !onHost(alphaAt) || !onHost(betaAt)) {
    return reject(INVALID_VALUE, "gemm: an invalid argument");
  }
  if (count == 0) return SUCCESS;
  enqueueArithmetic(handle->stream, [=, alpha = *alphaAt, beta = *betaAt]() -> int {
    Matrix<const T> left{a, plainA ? m : k, plainA ? k : m, lda};
    Matrix<const T> right{b, plainB ? k : n, plainB ? n : k, ldb};
    Matrix<T> out{c, m, n, ldc};
    if (!left.onDevice((count - 1) * strideA) || !right.onDevice((count - 1) * strideB) ||
        !out.onDevice((count - 1) * strideC) || (count > 1 && strideC < out.span()) || c == a ||
        c == b) {
      return outOfBounds("gemm");
    }
    for (int item = 0; item < count; item++) {
      left.values = a + item * strideA;
      right.values = b + item * strideB;
      out.values = c + item * strideC;
      for (int j = 0; j < n; j++) {
        for (int i = 0; i < m; i++) {
          T sum = 0;
          for (int l = 0; l < k; l++) {
            sum += (plainA ? left(i, l) : left(l, i)) * (plainB ? right(l, j) : right(j, l));
          }
          out(i, j) = alpha * sum + (beta == 0 ? 0 : beta * out(i, j));
        }
      }
    }
    return standin::OK;
  });
  return SUCCESS;
}

// B = alpha op(A)^-1 B for a triangular A.
template <class T>
int trsm(Handle* handle, int side, int fill, int operation, int diagonal, int m, int n,
         const T* alphaAt, const T* const* as, int lda, T* const* bs, int ldb, int count) {
  if (const int status = checkHandle(handle)) return status;
  if (side != LEFT) return reject(INVALID_VALUE, "trsm: the stand-in solves from the left only");
  if ((fill != LOWER && fill != UPPER) || !isOperation(operation) ||
      (diagonal != NON_UNIT && diagonal != UNIT) || m < 0 || n < 0 || count < 0 ||
      lda < std::max(1, m) || ldb < std::max(1, m) || !onHost(alphaAt)) {
    return reject(INVALID_VALUE, "trsm: an invalid argument");
  }
  enqueueArithmetic(handle->stream, [=, alpha = *alphaAt]() -> int {
    if (!isBatch(as, count, m, m, lda) || !isBatch(bs, count, m, n, ldb)) {
      return outOfBounds("trsm");
    }
    const bool plain = operation == OP_N, forward = (fill == LOWER) == plain;
    for (int item = 0; item < count; item++) {
      const Matrix<const T> a{as[item], m, m, lda};
      const Matrix<T> b{bs[item], m, n, ldb};
      for (int column = 0; column < n; column++) {
        for (int solved = 0; solved < m; solved++) {
          const int i = forward ? solved : m - 1 - solved;
          T rest = alpha * b(i, column);
          for (int j = forward ? 0 : i + 1; j < (forward ? i : m); j++) {
            rest -= (plain ? a(i, j) : a(j, i)) * b(j, column);
          }
          b(i, column) = diagonal == UNIT ? rest : rest / a(i, i);
        }
      }
    }
    return standin::OK;
  });
  return SUCCESS;
}

// Householder QR: R on and above the diagonal, the reflectors below. It takes no care over a zero
// or tiny column, since cuBLAS promises none.
template <class T>
void factorize(Matrix<T> a, T* tau) {
  for (int j = 0; j < std::min(a.rows, a.columns); j++) {
    T square = 0;
    for (int i = j; i < a.rows; i++) square += a(i, j) * a(i, j);
    const T head = a(j, j), pivot = -std::copysign(std::sqrt(square), head);
    tau[j] = (pivot - head) / pivot;
    for (int i = j + 1; i < a.rows; i++) a(i, j) /= head - pivot;
    a(j, j) = pivot;
    for (int column = j + 1; column < a.columns; column++) {
      T along = a(j, column);
      for (int i = j + 1; i < a.rows; i++) along += a(i, j) * a(i, column);
      a(j, column) -= tau[j] * along;
      for (int i = j + 1; i < a.rows; i++) a(i, column) -= tau[j] * along * a(i, j);
    }
  }
}

template <class T>
int geqrf(Handle* handle, int m, int n, T* const* as, int lda, T* const* taus, int* info,
          int count) {
  if (const int status = checkHandle(handle)) return status;
  if (!onHost(info)) return reject(INVALID_VALUE, "geqrf: info must point to the host");
  *info = m < 0 ? -1 : n < 0 ? -2 : lda < std::max(1, m) ? -4 : count < 0 ? -7 : 0;
  if (*info) return reject(INVALID_VALUE, "geqrf: an invalid argument");
  enqueueArithmetic(handle->stream, [=]() -> int {
    const int reflectors = std::max(1, std::min(m, n));
    if (!isBatch(as, count, m, n, lda) || !isBatch(taus, count, reflectors, 1, reflectors)) {
      return outOfBounds("geqrf");
    }
    for (int item = 0; item < count; item++) factorize<T>({as[item], m, n, lda}, taus[item]);
    return standin::OK;
  });
  return SUCCESS;
}

}  // namespace

#define ROUTINES(letter, T)                                                                        \
  int cublas##letter##gemmStridedBatched(Handle* handle, int opA, int opB, int m, int n, int k,    \
                                         const T* alpha, const T* a, int lda, long strideA,        \
                                         const T* b, int ldb, long strideB, const T* beta, T* c,   \
                                         int ldc, long strideC, int count) {                       \
    ENTER();                                                                                       \
    return gemm(handle, opA, opB, m, n, k, alpha, a, lda, strideA, b, ldb, strideB, beta, c, ldc,  \
                strideC, count);                                                                   \
  }                                                                                                \
  int cublas##letter##trsmBatched(Handle* handle, int side, int fill, int operation, int diagonal, \
                                  int m, int n, const T* alpha, const T* const* as, int lda,       \
                                  T* const* bs, int ldb, int count) {                              \
    ENTER();                                                                                       \
    return trsm(handle, side, fill, operation, diagonal, m, n, alpha, as, lda, bs, ldb, count);    \
  }                                                                                                \
  int cublas##letter##geqrfBatched(Handle* handle, int m, int n, T* const* as, int lda,            \
                                   T* const* taus, int* info, int count) {                         \
    ENTER();                                                                                       \
    return geqrf(handle, m, n, as, lda, taus, info, count);                                        \
  }

extern "C" {

ROUTINES(S, float)
ROUTINES(D, double)

int cublasGetProperty(int property, int* value) {
  ENTER();
  const int version[] = {12, 8, 0};
  if (property < 0 || property > 2) return reject(INVALID_VALUE, "an unknown library property");
  *value = version[property];
  return SUCCESS;
}

int cublasCreate_v2(Handle** handle) {
  ENTER();
  if (standin::checkContext()) return NOT_INITIALIZED;
  *handle = standin::create<Handle>("cuBLAS handle");
  return SUCCESS;
}

int cublasDestroy_v2(Handle* handle) {
  ENTER();
  return standin::destroy(handle, "cuBLAS handle") ? SUCCESS : NOT_INITIALIZED;
}

int cublasSetStream_v2(Handle* handle, standin::Stream* stream) {
  ENTER();
  if (!standin::isLive(handle, "cuBLAS handle")) return NOT_INITIALIZED;
  if (!standin::isLive(stream, "stream")) return INVALID_VALUE;
  handle->stream = stream;
  return SUCCESS;
}

}  // extern "C"
