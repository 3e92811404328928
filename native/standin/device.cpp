// Bookkeeping of the stand-in device: handles, memory, streams and planned failures.
#include <algorithm>
#include <cstdlib>
#include <cstring>

#include "state.h"

namespace standin {

std::recursive_mutex lock;
State state;
thread_local std::vector<Context*> contextStack;

int reject(int status, const std::string& why) {
  state.log += why + "\n";
  return status;
}

int injected(const char* function) {
  state.calls[function]++;
  Plan& plan = state.plan;
  const bool matches = plan.status && plan.function == function;
  if (!matches || plan.skip-- > 0) return 0;
  const int status = plan.status;
  plan = {};
  return status;
}

static const Context* currentContext() {
  return contextStack.empty() ? nullptr : contextStack.back();
}

void track(const void* handle, const char* kind) {
  state.handles[handle] = {kind, currentContext()};
}

bool isLive(const void* handle, const char* kind) {
  const auto found = state.handles.find(handle);
  if (found == state.handles.end() || found->second.kind != kind) {
    reject(INVALID_HANDLE, std::string("not a live ") + kind);
    return false;
  }
  if (found->second.context != currentContext()) {
    reject(INVALID_CONTEXT, std::string("this ") + kind + " belongs to another context");
    return false;
  }
  return true;
}

bool untrack(const void* handle, const char* kind) {
  return isLive(handle, kind) && state.handles.erase(handle);
}

int allocate(Space space, size_t bytes, void** address) {
  if (bytes == 0) return reject(INVALID_VALUE, "an allocation of no bytes");
  if (space == DEVICE) {
    const long left = state.settings.memory - state.settings.hiddenMemory - state.used;
    if (left < 0 || bytes > size_t(left)) return OUT_OF_MEMORY;
  }
  // The spare byte keeps one allocation's end from being the next one's start.
  if (posix_memalign(address, 256, bytes + 1)) return OUT_OF_MEMORY;
  // 0xff is NaN in both precisions, and -1 as an integer.
  std::memset(*address, state.settings.countOnly ? 0 : 0xff, bytes);
  state.allocations[space][static_cast<char*>(*address)] = bytes;
  if (space == DEVICE) state.used += long(bytes);
  track(*address, space == DEVICE ? "device allocation" : "pinned allocation");
  return OK;
}

int release(Space space, void* address) {
  if (!untrack(address, space == DEVICE ? "device allocation" : "pinned allocation")) {
    return INVALID_VALUE;
  }
  const auto allocation = state.allocations[space].find(static_cast<char*>(address));
  if (space == DEVICE) state.used -= long(allocation->second);
  state.allocations[space].erase(allocation);
  std::free(address);
  return OK;
}

Range allocationAt(Space space, const void* address) {
  auto after = state.allocations[space].upper_bound(static_cast<const char*>(address));
  if (after == state.allocations[space].begin()) return {};
  const auto [begin, bytes] = *--after;
  const Range range{begin, begin + bytes};
  return range.holds(address, 0) ? range : Range{};
}

void enqueueArithmetic(Stream* stream, std::function<int()> work) {
  if (state.settings.countOnly) work = [] { return OK; };
  stream->pending.push_back(std::move(work));
}

int drain(Stream* stream) {
  long busy = 0;
  for (const auto& [address, handle] : state.handles) {
    busy += handle.kind == "stream" && !static_cast<const Stream*>(address)->pending.empty();
  }
  state.busyStreams = std::max(state.busyStreams, busy);
  for (; !stream->pending.empty(); stream->pending.pop_front()) {
    if (!state.failure) state.failure = stream->pending.front()();
  }
  return state.failure;
}

int checkContext() {
  if (!state.initialized) return reject(NOT_INITIALIZED, "cuInit has not been called");
  if (contextStack.empty() || contextStack.back()->references == 0) {
    return reject(INVALID_CONTEXT, "no context is current on this thread");
  }
  return state.failure;
}

}  // namespace standin
