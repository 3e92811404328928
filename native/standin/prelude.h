// Lets g++ compile the kernel sources as they are. It leaves shared memory, barriers, warp
// intrinsics and atomics undefined: the stand-in cannot model them, so using one fails to compile.
#pragma once

#include "kernel_abi.h"

static KernelContext standinContext;

#define __global__
#define __device__
#define __forceinline__ inline __attribute__((always_inline))
#define __launch_bounds__(...)
#define gridDim standinContext.grid
#define blockDim standinContext.block
#define blockIdx standinContext.blockIndex
#define threadIdx standinContext.threadIndex

__attribute__((noinline, no_sanitize("address"))) static void noteRoot() {
  if (standinContext.root) standinContext.root(__builtin_return_address(0));
}

// A card's rsqrt is not correctly rounded, so this one is always a little too large.
#define STANDIN_MATH(type, suffix, epsilon)                                                  \
  static __forceinline__ type sqrt(type x) { return noteRoot(), __builtin_sqrt##suffix(x); } \
  static __forceinline__ type rsqrt(type x) { return (1 + epsilon) / sqrt(x); }              \
  static inline type exp(type x) { return __builtin_exp##suffix(x); }                        \
  static inline type fabs(type x) { return __builtin_fabs##suffix(x); }                      \
  static inline type fmin(type x, type y) { return x < y || y != y ? x : y; }                \
  static inline type fmax(type x, type y) { return x > y || y != y ? x : y; }                \
  static inline type copysign(type x, type y) { return __builtin_copysign##suffix(x, y); }

namespace standin_math {
STANDIN_MATH(float, f, __FLT_EPSILON__)
STANDIN_MATH(double, , __DBL_EPSILON__)
}  // namespace standin_math
using namespace standin_math;

// The compiler's sanitizers call these hooks; no sanitizer run time is linked.
#define STANDIN_HOOK extern "C" __attribute__((no_sanitize("address"), visibility("hidden"))) void
#define STANDIN_CHECK(bytes, write)                                                       \
  const auto address = reinterpret_cast<unsigned long>(at);                               \
  if (address < standinContext.stackBegin || address + bytes > standinContext.stackEnd) { \
    standinContext.access(at, bytes, write);                                              \
  }
#define STANDIN_ACCESS(name, bytes, ...)                                                    \
  STANDIN_HOOK __asan_load##name##_noabort(__VA_ARGS__){                                    \
      STANDIN_CHECK(bytes, false)} STANDIN_HOOK __asan_store##name##_noabort(__VA_ARGS__) { \
    STANDIN_CHECK(bytes, true)                                                              \
  }
// clang-format off
STANDIN_ACCESS(1, 1, void* at)
STANDIN_ACCESS(2, 2, void* at)
STANDIN_ACCESS(4, 4, void* at)
STANDIN_ACCESS(8, 8, void* at)
STANDIN_ACCESS(16, 16, void* at)
STANDIN_ACCESS(N, bytes, void* at, long bytes)
// clang-format on
STANDIN_HOOK __ubsan_handle_out_of_bounds(void*, void*) {
  standinContext.fault("an index is out of the bounds of a local array");
}

template <class T>
constexpr Parameter parameterOf = {T(0.5) > T(0) ? Parameter::FLOATING : Parameter::INTEGER,
                                   sizeof(T)};
template <class T>
constexpr Parameter parameterOf<T*> = {Parameter::POINTER, sizeof(T*)};

// Derives a kernel's entry from its type, so the parameter list is the compiler's own.
template <auto KERNEL>
struct Describe;

template <class... Types, void (*KERNEL)(Types...)>
struct Describe<KERNEL> {
  static constexpr Parameter parameters[] = {parameterOf<Types>...};

  template <int... INDEX>
  __attribute__((no_sanitize("address"))) static void run(void* const* arguments) {
    KERNEL(*static_cast<Types*>(arguments[INDEX])...);
  }

  static constexpr KernelEntry entry(unsigned maxBlock) {
    return {parameters, sizeof...(Types), maxBlock, &standinContext,
            run<__integer_pack(int(sizeof...(Types)))...>};
  }
};

#define STANDIN_KERNEL(name, maxBlock)                                                 \
  extern "C" __attribute__((visibility("default"))) const KernelEntry standin_##name = \
      Describe<name>::entry(maxBlock);
