// The settings and counters of the stand-in driver, which control.cpp opens to tests.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "device.h"
#include "warps.h"

namespace standin {

constexpr int DEVICES = 2;

struct Settings {
  long memory = 8L << 30;
  long hiddenMemory = 0;  // Reported as free but not to be had, as when another process takes it.
  long capability = 86;
  long driverVersion = 12080;
  long fp64Slowdown = 64;
  bool countOnly = false;  // Calls are checked and counted, but every result is zero.
};

struct Plan {
  std::string function;
  long skip = 0;  // Calls that succeed first.
  int status = 0;
};

struct Context {
  int references = 0;
};

struct Resource {
  std::string kind;
  const Context* context;  // Null if none was current when it was made.
};

struct State {
  Settings settings;
  Plan plan;
  std::map<std::string, long> calls;
  std::string log;
  std::map<const void*, Resource> handles;
  std::map<const char*, size_t> allocations[2];  // By Space.
  long used = 0;
  Context contexts[DEVICES];
  bool initialized = false;
  int failure = 0;
  long busyStreams = 0;              // The most streams that had work waiting at once.
  std::optional<WarpCounter> warps;  // Counting is slow, so it waits until a test asks.
};

extern State state;
extern thread_local std::vector<Context*> contextStack;

}  // namespace standin
