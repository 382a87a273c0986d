// What a sweep may spend, and how many states that leaves for each layer.
#pragma once

#include <algorithm>

#include "common/stop_check.hpp"
#include "sweep/core/state.hpp"

namespace netnines {

enum class Store {
  kNothing,
  kDiagram,      // children and weights
  kEveryBranch,  // also the branches of probability 0, which importance asks about
  kStates,       // children, weights and the states themselves
};

struct Settings : TimeLimit {
  size_t cap = size_t(1) << 30;  // states kept in a layer
  double allowance = 0;          // probability that may be dropped even below the cap
  size_t memory = size_t(1) << 30;
  size_t threads = 1;
  Store store = Store::kNothing;
  bool resample = false;  // keep light states at random, with more weight, in place of capping
  Word seed = 0;
};

// How many states the next layer may keep, of a resource that each one uses up for good (time, or
// stored bytes). Layers peak in mid-sweep, so the first two thirds are spent freely; the rest is
// spread over the steps left, so that the sweep reaches its end.
inline size_t affordable(double total, double used, double cost_a_state, size_t steps_left) {
  const double free = std::max(total * 2 / 3 - used, 0.0);
  const double spread = 0.8 * std::max(total - used, 0.0) / double(steps_left);
  return size_t(std::clamp(std::max(free, spread) / cost_a_state, 1.0, 0x1p30));
}

}  // namespace netnines
