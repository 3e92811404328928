// What tests call to set the stand-in up, make it fail and see what it saw.
#include "state.h"

using namespace standin;

extern "C" {

// Restores the default settings, and clears the log, the counters and any planned failure.
void standin_reset() {
  const std::lock_guard guard(lock);
  state.settings = {};
  state.plan = {};
  state.calls.clear();
  state.log.clear();
  state.busyStreams = 0;
  state.warps.reset();
}

void standin_set_memory(long total, long hidden) {
  const std::lock_guard guard(lock);
  state.settings.memory = total;
  state.settings.hiddenMemory = hidden;
}

void standin_set_versions(long capability, long driver) {
  const std::lock_guard guard(lock);
  state.settings.capability = capability;
  state.settings.driverVersion = driver;
}

// Makes `function` return `status` once, after `skip` calls that succeed.
void standin_inject(const char* function, long skip, int status) {
  const std::lock_guard guard(lock);
  state.plan = {function, skip, status};
}

long standin_busy_streams() {
  const std::lock_guard guard(lock);
  return state.busyStreams;
}

void standin_set_fp64_slowdown(long ratio) {
  const std::lock_guard guard(lock);
  state.settings.fp64Slowdown = ratio;
}

void standin_count_only() {
  const std::lock_guard guard(lock);
  state.settings.countOnly = true;
}

void standin_count_warps() {
  const std::lock_guard guard(lock);
  state.warps.emplace();
}

double standin_active_lanes() {
  const std::lock_guard guard(lock);
  return state.warps->activeShare();
}

// The next three return one item per line, valid until the next call.

const char* standin_calls() {
  const std::lock_guard guard(lock);
  static std::string text;
  text.clear();
  for (const auto& [name, count] : state.calls) text += name + " " + std::to_string(count) + "\n";
  return text.c_str();
}

const char* standin_misuses() {
  const std::lock_guard guard(lock);
  return state.log.c_str();
}

const char* standin_leaks() {
  const std::lock_guard guard(lock);
  static std::string text;
  text.clear();
  for (const auto& [address, handle] : state.handles) text += handle.kind + "\n";
  for (const Context& context : state.contexts) text += context.references ? "context\n" : "";
  if (!contextStack.empty()) text += "current context\n";
  return text.c_str();
}

}  // extern "C"
