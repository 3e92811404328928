// Estimates how many of a warp's lanes have work. Every loop of the learners takes a square root,
// and each round ends with a store. So between two stores, a warp goes through a place that takes a
// root as often as its slowest thread does, and the other lanes wait.
#pragma once

#include <algorithm>
#include <map>

namespace standin {

constexpr int WARP = 32;

class WarpCounter {
 public:
  void root(const void* site) { own[{stores, site}]++; }

  void store() { stores++; }

  void endThread() {
    for (const auto& [place, count] : own) {
      worked += count;
      slowest[place] = std::max(slowest[place], count);
    }
    own.clear();
    stores = 0;
  }

  void endWarp() {
    for (const auto& [place, count] : slowest) issued += WARP * count;
    slowest.clear();
  }

  double activeShare() const { return double(worked) / double(issued); }

 private:
  std::map<std::pair<long, const void*>, long> own, slowest;
  long stores = 0, worked = 0, issued = 0;
};

}  // namespace standin
