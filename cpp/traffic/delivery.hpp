// How much of a demand does not arrive, once it is known what each full arc drops. A path loses
// the greatest share that any of its arcs drops, and a late path loses everything.
#pragma once

#include <map>

#include "traffic/paths.hpp"

namespace netnines::traffic {

class Delivery {
 public:
  explicit Delivery(const Model& model) : model_(model), drops_(model.arcs.size() * model.ranks) {}

  double drop(Index arc, Index rank) const { return drops_[arc * model_.ranks + rank]; }
  void set_drop(Index arc, Index rank, double share) {
    drops_[dropping_.emplace_back(arc * model_.ranks + rank)] = share;
  }
  void clear() {
    for (; !dropping_.empty(); dropping_.pop_back()) drops_[dropping_.back()] = 0;
  }

  // `paths` has the demand's target selected. Parts that meet with the same history go on as one.
  double share_dropped(const Demand& demand, const ShortestPaths& paths) {
    if (!paths.reaches(demand.source)) return 1;
    const double limit = demand.max_latency * (1 + kRounding);
    double dropped = 0;
    auto follow = [&](Part part, double share) {
      while (paths.only_hop(part.node) != kNone)
        part = crossed(part, paths.only_hop(part.node), demand.rank);
      if (part.latency > limit) {
        dropped += share;
      } else if (part.node == demand.target) {
        dropped += share * part.drop;
      } else {
        // Once even the slowest way on is in time, the latency so far no longer matters.
        if (part.latency + paths.latency(part.node) <= limit) part.latency = -kInfinity;
        waiting_[{paths.distance(part.node), part}] += share;
      }
    };
    follow({demand.source, 0, 0}, 1);
    while (!waiting_.empty()) {
      const auto farthest = waiting_.extract(std::prev(waiting_.end()));
      const Part& part = farthest.key().second;
      paths.for_each_hop(part.node, [&](const Model::Step& step, double share) {
        follow(crossed(part, step.arc, demand.rank), farthest.mapped() * share);
      });
    }
    return std::min(dropped, 1.0);
  }

 private:
  // Some of a demand's traffic, with the greatest drop and the latency on its way to the node.
  struct Part {
    Index node;
    double drop, latency;
    auto operator<=>(const Part&) const = default;
  };

  Part crossed(const Part& part, Index a, Index rank) const {
    const Arc& arc = model_.arcs[a];
    return {arc.head, std::max(part.drop, drop(a, rank)), part.latency + arc.latency};
  }

  const Model& model_;
  std::vector<double> drops_;  // by arc and rank
  Indices dropping_;
  std::map<std::pair<double, Part>, double> waiting_;  // shares, by the distance left
};

}  // namespace netnines::traffic
