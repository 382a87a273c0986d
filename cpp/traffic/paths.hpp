// The shortest paths from every node to each target, mended in place and undone from a log.
#pragma once

#include <span>
#include <utility>

#include "traffic/model.hpp"

namespace netnines::traffic {

// One target is selected at a time, and a region of its nodes is worked on.
class ShortestPaths {
 public:
  // `paths` counts modulo a prime, so it returns to exactly 0 where `amount` keeps some rounding.
  struct Flow {
    static constexpr std::uint64_t kPrime = (std::uint64_t(1) << 61) - 1;
    double amount = 0;
    std::uint64_t paths = 0;
    void add(Flow other) {
      amount += other.amount;
      paths += other.paths;
      if (paths >= kPrime) paths -= kPrime;
    }
    Flow negated() const { return {-amount, kPrime - paths}; }
  };
  struct Mark {
    size_t hops, flips;
  };

  explicit ShortestPaths(const Model& model)
      : model_(model), in_region_(model.nodes), region_(model.nodes + 1), passing_(model.nodes) {}

  void allocate(bool with_latency) {
    with_latency_ = with_latency;
    hops_.assign(model_.targets.size() * model_.nodes, {});
    on_path_.assign(model_.targets.size() * model_.arcs.size(), {});
    for (size_t t = 0; t < model_.targets.size(); ++t)
      hops_[t * model_.nodes + model_.targets[t]].distance = 0;
  }

  // Instead of `allocate`, for work on one target at a time. It is selected, and has no paths yet.
  void allocate_for(Index target) {
    with_latency_ = true;
    hops_.assign(model_.nodes, {});
    on_path_.assign(model_.arcs.size(), {});
    hops_[target].distance = 0;
    forget();
    select(0);
  }

  void select(size_t t) {
    hop_ = hops_.data() + t * model_.nodes;
    on_ = on_path_.data() + t * model_.arcs.size();
  }
  bool on_path(Index arc) const { return on_[arc].set; }
  bool reaches(Index node) const { return hop_[node].distance < kInfinity; }
  double distance(Index node) const { return hop_[node].distance; }
  Index only_hop(Index node) const { return hop_[node].count == 1 ? hop_[node].arc : kNone; }
  double latency(Index node) const { return hop_[node].latency; }

  std::span<const Index> region() const { return {region_.data(), size_}; }
  void enter(Index node, bool wanted = true) {  // without a branch, which would be mispredicted
    region_[size_] = node;
    size_ += wanted & !in_region_[node];
    in_region_[node] |= wanted;
  }
  // Adds the nodes that have a path over one of these arcs.
  void enter_upstream_of(std::span<const Index> arcs) {
    const size_t first = size_;
    for (Index a : arcs) enter(model_.arcs[a].tail, on_path(a));
    for (size_t i = first; i < size_; ++i)
      for (const auto& step : model_.in[region_[i]]) enter(step.node, on_path(step.arc));
  }
  void leave_region() {
    for (Index node : region()) in_region_[node] = 0;
    size_ = 0;
  }

  // Dijkstra's algorithm inside the region. Nothing outside may have a path through it.
  void mend_region(const Indices& is_down) {
    for (Index node : region()) {
      old_hops_.emplace_back(hop_ + node, hop_[node]);
      hop_[node] = {};
    }
    for (Index node : region()) {
      double best = kInfinity;
      for (const auto& step : model_.out[node])
        best =
            std::min(best, hop_[step.node].distance + step.metric + kBarrier[!!is_down[step.arc]]);
      if (best < kInfinity) queue_.push(hop_[node].distance = best, node);
    }
    while (!queue_.empty()) {
      const auto [reached, node] = queue_.pop();
      if (reached > hop_[node].distance) continue;
      choose_hops(node, is_down);
      for (const auto& step : model_.in[node])
        if ((reached + step.metric < hop_[step.node].distance) & in_region_[step.node] &
            !is_down[step.arc])
          queue_.push(hop_[step.node].distance = reached + step.metric, step.node);
    }
    for (Index node : region())
      if (!reaches(node)) choose_hops(node, is_down);
  }

  // Follows single next hops. Where paths part, the flow waits for `split`.
  template <class Carry>
  void send(Index node, Flow flow, Carry carry) {
    for (; hop_[node].count == 1; node = hop_[node].next) carry(hop_[node].arc, flow);
    if (!hop_[node].count) return;
    if (!passing_[node].paths) queue_.push(-hop_[node].distance, node);
    passing_[node].add(flow);
  }

  // The farthest node goes first, so that each splits its flow once.
  template <class Carry>
  void split(Carry carry) {
    while (!queue_.empty()) {
      const Index node = queue_.pop().node;
      const Flow flow = std::exchange(passing_[node], {});
      for_each_hop(node, [&](const Model::Step& step, double share) {
        const Flow part{flow.amount * share, flow.paths};
        carry(step.arc, part), send(step.node, part, carry);
      });
    }
  }

  // Gives each next arc with its share of the node's traffic. A bundle is one next hop.
  template <class Visit>
  void for_each_hop(Index node, Visit visit) const {
    Index hops = hop_[node].count;
    if (!model_.bundles.empty())
      for (const auto& step : model_.out[node]) hops -= on_path(step.arc) && !leads_hop(step.arc);
    for (const auto& step : model_.out[node])
      if (on_path(step.arc)) visit(step, share_of_hop(step.arc) / hops);
  }

  Mark mark() const { return {old_hops_.size(), flipped_.size()}; }
  void undo_to(Mark mark) {
    for (; old_hops_.size() > mark.hops; old_hops_.pop_back())
      *old_hops_.back().first = old_hops_.back().second;
    for (; flipped_.size() > mark.flips; flipped_.pop_back()) flipped_.back()->set ^= true;
  }
  // The logs point into this object, so they must be empty before it is copied.
  void forget() { old_hops_.clear(), flipped_.clear(); }

 private:
  // Whole metrics stay distinct along the longest path that IS-IS allows, which is 4e9.
  static constexpr double kTie = 1 + 1e-10;
  static constexpr double kBarrier[] = {0, kInfinity};

  struct Hop {
    double distance = kInfinity, latency = 0;  // the latter along the slowest of the paths
    Index count = 0, arc = 0, next = 0;        // how many next hops there are, and one of them
  };
  struct Flag {
    bool set = false;
  };

  // Of an arc on a path: whether it is in no bundle, or is the first of its bundle that is up.
  bool leads_hop(Index arc) const {
    if (model_.bundle_of[arc] == kNone) return true;
    const Indices& members = model_.bundles[model_.bundle_of[arc]].arcs;
    auto is_up = [&](Index member) { return on_path(member); };
    return arc == *std::find_if(members.begin(), members.end(), is_up);
  }

  // Members share by capacity, so that they are all equally full.
  double share_of_hop(Index arc) const {
    if (model_.bundle_of[arc] == kNone) return 1;
    const double own = model_.arcs[arc].capacity;
    double all = 0, alike = 0;
    for (Index a : model_.bundles[model_.bundle_of[arc]].arcs)
      if (on_path(a)) all += model_.arcs[a].capacity, alike += model_.arcs[a].capacity == own;
    return all == 0 || own == kInfinity ? 1 / alike : own / all;
  }

  void choose_hops(Index node, const Indices& is_down) {
    Hop& hop = hop_[node];
    const double limit = reaches(node) ? hop.distance * kTie : 0;
    for (const auto& step : model_.out[node]) {
      const Hop& next = hop_[step.node];
      const bool tight = (next.distance + step.metric <= limit) & (next.distance < hop.distance) &
                         !is_down[step.arc];
      if (tight != on_path(step.arc)) on_[step.arc].set = tight, flipped_.push_back(on_ + step.arc);
      hop.count += tight;
      hop.arc = tight ? step.arc : hop.arc;
      hop.next = tight ? step.node : hop.next;
      if (with_latency_ && tight)
        hop.latency = std::max(hop.latency, next.latency + model_.arcs[step.arc].latency);
    }
  }

  const Model& model_;
  bool with_latency_ = false;
  std::vector<Hop> hops_;      // by target and node
  std::vector<Flag> on_path_;  // by target and arc
  std::vector<std::pair<Hop*, Hop>> old_hops_;
  std::vector<Flag*> flipped_;

  Hop* hop_ = nullptr;
  Flag* on_ = nullptr;
  Indices in_region_, region_;
  size_t size_ = 0;
  std::vector<Flow> passing_;
  NodeQueue queue_;
};

}  // namespace netnines::traffic
