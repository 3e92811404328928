// The stand-in libcuda.so.1: devices, contexts, memory, streams and events. See launch.cpp for
// modules and kernels.
#include <chrono>
#include <cstdio>
#include <cstring>
#include <memory>

#include "state.h"

using namespace standin;

namespace {

using Clock = std::chrono::steady_clock;

struct Event {
  struct Mark {
    bool reached = false;
    Clock::time_point time;
  };
  std::shared_ptr<Mark> mark;  // Of the latest record; queued work may outlive the event.
};

int checkDevice(int device) {
  if (!state.initialized) return reject(NOT_INITIALIZED, "cuInit has not been called");
  return device >= 0 && device < DEVICES ? OK : INVALID_DEVICE;
}

// Freeing must still work after a kernel has failed, or no test could tell a leak from a refusal.
int checkContextToFree() {
  const int status = checkContext();
  return status == state.failure ? OK : status;
}

int enqueueCopy(Space toSpace, void* to, Space fromSpace, const void* from, size_t bytes,
                Stream* stream) {
  if (const int status = checkContext()) return status;
  if (!isLive(stream, "stream")) return INVALID_HANDLE;
  const auto legal = [=] { return isIn(toSpace, to, bytes) && isIn(fromSpace, from, bytes); };
  if (!legal()) {
    return reject(INVALID_VALUE, "a copy is not within one device and one pinned allocation");
  }
  stream->pending.push_back([=]() -> int {
    if (!legal()) return reject(ILLEGAL_ADDRESS, "memory was freed before its copy ran");
    std::memcpy(to, from, bytes);
    return OK;
  });
  return OK;
}

}  // namespace

extern "C" {

int cuInit(unsigned flags) {
  ENTER();
  if (flags) return reject(INVALID_VALUE, "cuInit takes no flags");
  state.initialized = true;
  return OK;
}

int cuDriverGetVersion(int* version) {
  ENTER();
  *version = int(state.settings.driverVersion);
  return OK;
}

int cuDeviceGetCount(int* count) {
  ENTER();
  *count = DEVICES;
  return checkDevice(0);
}

int cuDeviceGet(int* device, int ordinal) {
  ENTER();
  *device = ordinal;
  return checkDevice(ordinal);
}

int cuDeviceGetName(char* name, int length, int device) {
  ENTER();
  std::snprintf(name, size_t(length), "orl stand-in %d", device);
  return checkDevice(device);
}

int cuDeviceTotalMem_v2(size_t* bytes, int device) {
  ENTER();
  *bytes = size_t(state.settings.memory);
  return checkDevice(device);
}

int cuDeviceGetAttribute(int* value, int attribute, int device) {
  ENTER();
  enum { CAPABILITY_MAJOR = 75, CAPABILITY_MINOR = 76, SINGLE_TO_DOUBLE_PERF_RATIO = 87 };
  if (attribute == SINGLE_TO_DOUBLE_PERF_RATIO) {
    *value = int(state.settings.fp64Slowdown);
    return checkDevice(device);
  }
  if (attribute != CAPABILITY_MAJOR && attribute != CAPABILITY_MINOR) {
    return reject(INVALID_VALUE, "the stand-in lacks attribute " + std::to_string(attribute));
  }
  const int capability = int(state.settings.capability);
  *value = attribute == CAPABILITY_MAJOR ? capability / 10 : capability % 10;
  return checkDevice(device);
}

// NVIDIA's own NVRTC asks any driver that it finds for private functions, and needs an answer.
int cuGetExportTable(const void**, const void*) { return NOT_FOUND; }

int cuDevicePrimaryCtxRetain(Context** context, int device) {
  ENTER();
  if (const int status = checkDevice(device)) return status;
  *context = &state.contexts[device];
  (*context)->references++;
  return OK;
}

int cuDevicePrimaryCtxRelease_v2(int device) {
  ENTER();
  if (const int status = checkDevice(device)) return status;
  int& references = state.contexts[device].references;
  if (references == 0) return reject(INVALID_CONTEXT, "a context was released too often");
  if (--references == 0) state.failure = OK;
  return OK;
}

int cuCtxPushCurrent_v2(Context* context) {
  ENTER();
  if (context < state.contexts || context >= state.contexts + DEVICES || !context->references) {
    return reject(INVALID_CONTEXT, "not a live context");
  }
  contextStack.push_back(context);
  return OK;
}

int cuCtxPopCurrent_v2(Context** context) {
  ENTER();
  if (contextStack.empty()) return reject(INVALID_CONTEXT, "no context to pop");
  if (context) *context = contextStack.back();
  contextStack.pop_back();
  return OK;
}

int cuMemGetInfo_v2(size_t* free, size_t* total) {
  ENTER();
  *total = size_t(state.settings.memory);
  *free = size_t(std::max(0L, state.settings.memory - state.used));
  return checkContext();
}

int cuMemAlloc_v2(void** address, size_t bytes) {
  ENTER();
  if (const int status = checkContext()) return status;
  return allocate(DEVICE, bytes, address);
}

int cuMemFree_v2(void* address) {
  ENTER();
  if (const int status = checkContextToFree()) return status;
  return release(DEVICE, address);
}

int cuMemAllocHost_v2(void** address, size_t bytes) {
  ENTER();
  if (const int status = checkContext()) return status;
  return allocate(PINNED, bytes, address);
}

int cuMemFreeHost(void* address) {
  ENTER();
  if (const int status = checkContextToFree()) return status;
  return release(PINNED, address);
}

int cuMemcpyHtoDAsync_v2(void* device, const void* host, size_t bytes, Stream* stream) {
  ENTER();
  return enqueueCopy(DEVICE, device, PINNED, host, bytes, stream);
}

int cuMemcpyDtoHAsync_v2(void* host, const void* device, size_t bytes, Stream* stream) {
  ENTER();
  return enqueueCopy(PINNED, host, DEVICE, device, bytes, stream);
}

int cuStreamCreate(Stream** stream, unsigned flags) {
  ENTER();
  if (const int status = checkContext()) return status;
  if (flags > 1) return reject(INVALID_VALUE, "unknown stream flags");
  *stream = create<Stream>("stream");
  return OK;
}

int cuStreamSynchronize(Stream* stream) {
  ENTER();
  if (const int status = checkContextToFree()) return status;
  return isLive(stream, "stream") ? drain(stream) : INVALID_HANDLE;
}

int cuStreamDestroy_v2(Stream* stream) {
  ENTER();
  if (const int status = checkContextToFree()) return status;
  if (!isLive(stream, "stream")) return INVALID_HANDLE;
  drain(stream);
  destroy(stream, "stream");
  return OK;
}

int cuEventCreate(Event** event, unsigned flags) {
  ENTER();
  if (const int status = checkContext()) return status;
  if (flags > 1) return reject(INVALID_VALUE, "the stand-in has only events with timing");
  *event = create<Event>("event");
  return OK;
}

int cuEventRecord(Event* event, Stream* stream) {
  ENTER();
  if (const int status = checkContext()) return status;
  if (!isLive(event, "event") || !isLive(stream, "stream")) return INVALID_HANDLE;
  event->mark = std::make_shared<Event::Mark>();
  stream->pending.push_back([mark = event->mark] {
    *mark = {true, Clock::now()};
    return OK;
  });
  return OK;
}

int cuEventElapsedTime(float* milliseconds, Event* from, Event* to) {
  ENTER();
  if (const int status = checkContext()) return status;
  if (!isLive(from, "event") || !isLive(to, "event")) return INVALID_HANDLE;
  if (!from->mark || !to->mark) return reject(INVALID_HANDLE, "an event was never recorded");
  if (!from->mark->reached || !to->mark->reached) {
    return reject(NOT_READY, "an event was read before it was reached");
  }
  *milliseconds =
      std::chrono::duration<float, std::milli>(to->mark->time - from->mark->time).count();
  return OK;
}

int cuEventDestroy_v2(Event* event) {
  ENTER();
  if (const int status = checkContextToFree()) return status;
  return destroy(event, "event") ? OK : INVALID_HANDLE;
}

}  // extern "C"
