// A multicommodity flow that is mended after a failure by augmenting paths. It carries every demand
// whose ends are connected, above capacity if it finds no other way. If it fits, that is a proof.
#pragma once

#include <cmath>

#include "traffic/model.hpp"

namespace netnines::traffic {

class Flows {
 public:
  explicit Flows(const Model& model)
      : model_(model),
        arcs_(model.arcs.size()),
        arcs_down_(model),
        loads_(arcs_),
        contention_(arcs_),
        saved_at_(model.targets.size()),
        excess_(model.nodes),
        cost_(model.nodes),
        via_(model.nodes) {
    noise_ = 1e-14 * model.total;
    for (const Demand& demand : model.demands) noise_ = std::min(noise_, 1e-3 * demand.amount);
  }

  bool start(StopCheck& stop) {
    flows_.assign(model_.targets.size(), {std::vector<double>(arcs_), 0});
    for (size_t t = 0; t < flows_.size(); ++t) {
      if (stop.expired()) return false;
      route_afresh(t);
    }
    return true;
  }

  const Indices& down() const { return down_; }
  bool is_down(Index arc) const { return arcs_down_.counts()[arc]; }
  double load(Index arc) const { return loads_[arc] > noise_ ? loads_[arc] : 0; }

  double cut_off() const {
    double amount = 0;
    for (const Commodity& each : flows_) amount += each.cut_off;
    return amount;
  }

  bool fits() const {
    for (Index a = 0; a < arcs_; ++a)
      if (overflow(a) > 0) return false;
    return true;
  }

  // The loads summed afresh, so that an arc has none exactly when no commodity uses it.
  std::vector<double> exact_loads() const {
    std::vector<double> loads(arcs_);
    for (const Commodity& each : flows_)
      for (Index a = 0; a < arcs_; ++a) loads[a] += each.on[a];
    return loads;
  }

  void fail(Index element) {
    levels_.push_back({loads_, {}, ++stamp_});
    down_.push_back(element);
    const auto arcs = arcs_down_.fail(element);
    for (size_t t = 0; t < flows_.size(); ++t) {
      bool hit = false;
      for (Index a : arcs)
        if (flows_[t].on[a] > 0) hit = true, withdraw(t, a, flows_[t].on[a]);
      if (hit && !rebalance(t)) route_afresh(t);
    }
  }

  void repair_last() {
    Level& level = levels_.back();
    loads_.swap(level.loads);
    for (size_t i = level.saved.size(); i--;)
      flows_[level.saved[i].first] = std::move(level.saved[i].second);
    arcs_down_.repair_last();
    levels_.pop_back();
    down_.pop_back();
  }

  // Negotiated congestion: what overflows takes any free detour. Failing that it pushes on to other
  // full arcs, whose traffic may have one. An arc costs more the more often it has overflowed.
  bool relieve(StopCheck& stop) {
    const size_t most = searches_ + kMostSearches;
    auto gives_up = [&] { return searches_ > most || stop.expired(); };
    for (size_t round = 0; round < kRounds && !fits() && !gives_up(); ++round)
      for (Index a = 0; a < arcs_; ++a) {
        if (overflow(a) <= 0) continue;
        for (bool pushing : {false, true}) {
          contention_[a] += pushing;
          staying_ = pushing ? kNone : a;
          for (size_t i = 0; i < flows_.size() && overflow(a) > 0; ++i) {
            const size_t t = (i + 7 * round) % flows_.size();
            if (flows_[t].on[a] <= 0) continue;
            withdraw(t, a, std::min(flows_[t].on[a], loads_[a] - model_.arcs[a].capacity));
            if (!rebalance(t)) route_afresh(t);
          }
        }
        if (gives_up()) break;
      }
    std::fill(contention_.begin(), contention_.end(), 0);
    return fits();
  }

  // Lengths of 1 on the arcs out of all that the tail of the fullest arc reaches with room to
  // spare.
  std::vector<double> tightest_cut() const {
    std::vector<double> lengths(arcs_);
    Index fullest = 0;
    for (Index a = 0; a < arcs_; ++a)
      if (overflow(a) > overflow(fullest)) fullest = a;
    Indices found{model_.arcs[fullest].tail}, inside(model_.nodes);
    inside[found[0]] = 1;
    for (size_t i = 0; i < found.size(); ++i)
      for (const auto& step : model_.out[found[i]])
        if (!is_down(step.arc) && spare(step.arc) > 0 && !inside[step.node]++)
          found.push_back(step.node);
    for (Index a = 0; a < arcs_; ++a)
      lengths[a] = inside[model_.arcs[a].tail] && !inside[model_.arcs[a].head];
    return lengths;
  }

  // Takes other flows of the same demands, by commodity and then by arc.
  void adopt(const std::vector<double>& flows) {
    for (size_t t = 0; t < flows_.size(); ++t) {
      save(t);
      std::copy_n(flows.begin() + std::ptrdiff_t(t * arcs_), arcs_, flows_[t].on.begin());
    }
    loads_ = exact_loads();
  }

 private:
  static constexpr size_t kRounds = 40, kMostSearches = 10000;
  static constexpr double kFull = 1000;  // the cost of a full arc; an empty one costs 1

  struct Commodity {
    std::vector<double> on;
    double cut_off;
  };
  struct Level {
    std::vector<double> loads;
    std::vector<std::pair<size_t, Commodity>> saved;
    size_t stamp;
  };
  struct Via {
    Index arc;
    bool forward;
  };

  double overflow(Index a) const {
    return loads_[a] - model_.arcs[a].capacity * (1 + kRounding / 1000) - noise_;
  }
  double spare(Index a) const {
    const double left = model_.arcs[a].capacity - loads_[a];
    return left > noise_ + 1e-13 * model_.arcs[a].capacity ? left : 0;
  }

  void save(size_t t) {
    if (levels_.empty() || saved_at_[t] == levels_.back().stamp) return;
    saved_at_[t] = levels_.back().stamp;
    levels_.back().saved.emplace_back(t, flows_[t]);
  }

  void add(size_t t, Index a, double amount) { flows_[t].on[a] += amount, loads_[a] += amount; }

  void withdraw(size_t t, Index a, double amount) {
    save(t);
    add(t, a, -amount);
    excess_[model_.arcs[a].tail] += amount;
    excess_[model_.arcs[a].head] -= amount;
  }

  void route_afresh(size_t t) {
    save(t);
    for (Index a = 0; a < arcs_; ++a) add(t, a, -flows_[t].on[a]);
    flows_[t].cut_off = 0;
    excess_[model_.targets[t]] = -kInfinity;
    for (Index d : model_.demands_to[t]) {
      const Demand& demand = model_.demands[d];
      excess_[demand.source] = demand.amount;
      if (!drain(t, demand.source)) flows_[t].cut_off += demand.amount;
      excess_[demand.source] = 0;
    }
    excess_[model_.targets[t]] = 0;
  }

  bool rebalance(size_t t) {
    bool done = true;
    for (Index node = 0; node < model_.nodes && done; ++node) done = drain(t, node);
    std::fill(excess_.begin(), excess_.end(), 0);
    return done;
  }

  // Sends a node's excess to nodes that lack some. Returns false if it reaches none.
  bool drain(size_t t, Index from) {
    while (excess_[from] > noise_) {
      const Index to = nearest_deficit(t, from);
      if (to == kNone) return false;
      double amount = std::min(excess_[from], -excess_[to]);
      auto walk_back = [&](auto visit) {
        for (Index node = to; node != from;) {
          const Via via = via_[node];
          visit(via);
          node = via.forward ? model_.arcs[via.arc].tail : model_.arcs[via.arc].head;
        }
      };
      walk_back([&](Via via) {
        const double room = via.forward ? spare(via.arc) : flows_[t].on[via.arc];
        if (room > 0) amount = std::min(amount, room);
      });
      walk_back([&](Via via) { add(t, via.arc, via.forward ? amount : -amount); });
      excess_[from] -= amount, excess_[to] += amount;
    }
    return true;
  }

  Index nearest_deficit(size_t t, Index from) {
    ++searches_;
    std::fill(cost_.begin(), cost_.end(), kInfinity);
    queue_.clear();
    queue_.push(cost_[from] = 0, from);
    while (!queue_.empty()) {
      const auto [reached, node] = queue_.pop();
      if (reached > cost_[node]) continue;
      if (excess_[node] < 0) return node;
      auto offer = [&](Index next, double cost, Via via) {
        if (cost < cost_[next]) queue_.push(cost_[next] = cost, next), via_[next] = via;
      };
      for (const auto& step : model_.in[node])  // taking back the commodity's own flow is free
        if (flows_[t].on[step.arc] > 0) offer(step.node, reached, {step.arc, false});
      for (const auto& step : model_.out[node])
        if (!is_down(step.arc)) offer(step.node, reached + price(step.arc), {step.arc, true});
    }
    return kNone;
  }

  double price(Index a) const {
    if (spare(a) <= 0) return a == staying_ ? kFull / 2 : kFull * (1 + contention_[a]);
    const double fullness = loads_[a] / model_.arcs[a].capacity;
    return 1 + 4 * fullness * fullness + contention_[a];
  }

  const Model& model_;
  size_t arcs_;
  double noise_;
  Indices down_;
  ArcsDown arcs_down_;
  std::vector<Commodity> flows_;
  std::vector<double> loads_, contention_;
  std::vector<Level> levels_;
  std::vector<size_t> saved_at_;
  size_t stamp_ = 0, searches_ = 0;
  Index staying_ = kNone;

  std::vector<double> excess_, cost_;
  std::vector<Via> via_;
  NodeQueue queue_;
};

}  // namespace netnines::traffic
