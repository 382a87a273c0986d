// What given scenarios put on each arc under shortest-path routing.
#pragma once

#include "traffic/shortest.hpp"

namespace netnines::traffic {

// Fills one row a scenario: each arc's load, and then the share of the traffic that does not
// arrive. Returns false if it was stopped.
inline bool route_each(const Model& model, const std::vector<Indices>& scenarios, double* table,
                       const ShouldStop& should_stop) {
  StopCheck stop(should_stop);
  ShortestRouting routing(model);
  Verdict verdict(model.elements.size());
  if (!routing.start(stop)) return false;
  for (const Indices& down : scenarios) {
    if (stop.expired()) return false;
    for (Index e : down)
      if (e >= model.elements.size()) throw std::out_of_range("there is no such element");
    routing.judge(down, true, stop, {}, verdict);
    for (Index a = 0; a < model.arcs.size(); ++a) *table++ = routing.load(a);
    *table++ = verdict.is.dropped;
  }
  return true;
}

}  // namespace netnines::traffic
