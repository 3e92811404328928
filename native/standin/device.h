// The state of the stand-in device, shared by the stand-in driver, cuBLAS and NVRTC.
//
// These libraries are for tests only. They run the production code with no GPU, and are stricter
// than a GPU: whatever would be undefined there is an error here, with its reason in a log.
#pragma once

#include <cstddef>
#include <deque>
#include <functional>
#include <mutex>
#include <string>

namespace standin {

// The values of CUresult.
enum Status {
  OK = 0,
  INVALID_VALUE = 1,
  OUT_OF_MEMORY = 2,
  NOT_INITIALIZED = 3,
  INVALID_DEVICE = 101,
  INVALID_IMAGE = 200,
  INVALID_CONTEXT = 201,
  NO_BINARY_FOR_GPU = 209,
  INVALID_HANDLE = 400,
  NOT_FOUND = 500,
  NOT_READY = 600,
  ILLEGAL_ADDRESS = 700,
};

// Guards everything here.
extern std::recursive_mutex lock;

// Logs a misuse and returns `status`.
int reject(int status, const std::string& why);

// Counts a call, and returns the status that a test has planned for it, or 0.
int injected(const char* function);

#define ENTER()                               \
  const std::lock_guard guard(standin::lock); \
  if (const int planned = standin::injected(__func__)) return planned

// Handles. Every live one counts as a leak until it is destroyed.
void track(const void* handle, const char* kind);
bool untrack(const void* handle, const char* kind);
bool isLive(const void* handle, const char* kind);

template <class T>
T* create(const char* kind) {
  T* handle = new T();
  track(handle, kind);
  return handle;
}

template <class T>
bool destroy(T* handle, const char* kind) {
  if (!untrack(handle, kind)) return false;
  delete handle;
  return true;
}

// Memory. Device memory and page-locked host memory are separate spaces.
enum Space { DEVICE, PINNED };

struct Range {
  const char* begin = nullptr;
  const char* end = nullptr;

  bool holds(const void* address, size_t bytes) const {
    const char* at = static_cast<const char*>(address);
    return begin && at >= begin && at <= end && bytes <= size_t(end - at);
  }
};

int allocate(Space space, size_t bytes, void** address);
int release(Space space, void* address);
// The allocation that `address` points into or just past; empty if there is none.
Range allocationAt(Space space, const void* address);
inline bool isIn(Space space, const void* address, size_t bytes) {
  return allocationAt(space, address).holds(address, bytes);
}

// Work waits in its stream until the host synchronises, which is as late as a GPU may run it. So a
// missing synchronisation always shows.
struct Stream {
  std::deque<std::function<int()>> pending;
};

// Queues a kernel or a cuBLAS routine, which does nothing while a test only counts calls.
void enqueueArithmetic(Stream* stream, std::function<int()> work);

// Runs the stream's work. A failure stays until the context is destroyed, as on a GPU.
int drain(Stream* stream);

// 0 if this thread has a current context that has not failed.
int checkContext();

}  // namespace standin
