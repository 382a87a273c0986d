// The backward pass: every element's Birnbaum importance, with true bounds under capping.
// docs/engine.md gives the argument.
#pragma once

#include <algorithm>

#include "sweep/core/diagram.hpp"
#include "sweep/core/limits.hpp"

namespace netnines {

struct Interval {
  double lower = 0, upper = 0;
};

// A sum of two doubles, good to 32 digits. An importance is a difference of two chances to fail,
// and for a well-protected link those agree in more digits than one double has.
struct Wide {
  double high = 0, low = 0;

  friend Wide operator+(Wide a, Wide b) {
    const double sum = a.high + b.high, part = sum - a.high;
    const double error = (a.high - (sum - part)) + (b.high - part) + (a.low + b.low);
    const double high = sum + error;
    return {high, error - (high - sum)};
  }

  friend Wide operator-(Wide a, Wide b) { return a + Wide{-b.high, -b.low}; }

  friend Wide operator*(double a, Wide b) {
    const Wide x = halves(a), y = halves(b.high);
    const double product = a * b.high;
    const double error =
        (x.high * y.high - product) + x.high * y.low + x.low * y.high + x.low * y.low;
    return {product, error + a * b.low};
  }

 private:
  // Dekker's split into two numbers of 26 bits, whose products are exact.
  static Wide halves(double value) {
    const double scaled = 134217729.0 * value, high = scaled - (scaled - value);
    return {high, value - high};
  }
};

// `most_failed` is an upper bound on the unavailability from elsewhere. It limits how much of the
// dropped probability can be outages, and so how much of it can bear on any element. If the pass is
// stopped, the elements that it has not reached keep the interval from 0 to 1.
inline std::vector<Interval> importance(const Diagram& diagram, double most_failed,
                                        const Settings& settings) {
  const double unseen = std::max(most_failed - diagram.failed, 0.0) + 1e-13 * most_failed;
  struct Future {
    Wide fails;
    double dropped;
  };
  // Only differences matter. Counting from 1 keeps the digits of a network that is mostly down.
  const double base = diagram.failed > 0.5 ? -1 : 0;
  std::vector<Future> next = {{{base, 0}, 0}, {{base + 1, 0}, 0}, {{base, 0}, 1}}, here = next;

  std::vector<Interval> result(diagram.chances.size());
  for (int element : diagram.elements) result[size_t(element)] = {0, 1};
  StopCheck stop(settings);
  StoredLayer never_reached;
  never_reached.dropped_before = diagram.dropped;
  for (size_t step = diagram.elements.size(); step-- > 0 && !stop.expired(1);) {
    const StoredLayer& layer = step < diagram.layers.size() ? diagram.layers[step] : never_reached;
    const Chance chance = diagram.chances[size_t(diagram.elements[step])];
    const bool reliable = chance.down <= chance.up;
    if (here.size() < kFirstState + layer.size) here.resize(kFirstState + layer.size);
    Interval sum{0, layer.dropped_before};
    double seen = 0;
    for (size_t state = 0; state < layer.size; ++state) {
      const Child up_child = layer.children[2 * state], down_child = layer.children[2 * state + 1];
      const Future &up = next[up_child], &down = next[down_child];
      const double weight = layer.weights[state];
      if (up_child == down_child) {
        here[kFirstState + state] = up;
        sum.upper += up_child == kDropped ? weight : 0;
        continue;
      }
      const Wide harm = down.fails - up.fails;
      here[kFirstState + state] = {
          reliable ? up.fails + chance.down * harm : down.fails - chance.up * harm,
          chance.up * up.dropped + chance.down * down.dropped};
      seen += weight * std::max(harm.high, 0.0);
      sum.lower += weight * std::max(harm.high - up.dropped, 0.0);
      sum.upper += weight * std::max(harm.high + down.dropped, 0.0);
    }
    if (chance.up > 0) sum.lower = std::max(sum.lower, seen - unseen / chance.up);
    if (chance.down > 0) sum.upper = std::min(sum.upper, seen + unseen / chance.down);
    result[size_t(diagram.elements[step])] = sum;
    std::swap(here, next);
  }
  return result;
}

}  // namespace netnines
