// Each demand's shortest paths under a few failures, as a tree: below a route are those that
// replace it when one of its own elements fails. A demand meets few of the elements, so all the
// trees together are far smaller than the scenarios that they describe.
#pragma once

#include <cmath>
#include <deque>
#include <map>

#include "traffic/paths.hpp"

namespace netnines::traffic {

// Traffic in whole units, rounded up, so that what is added and taken away cancels exactly.
using Units = std::int64_t;
inline constexpr double kAllUnits = 0x1p60;

struct LoadChange {
  Index arc;
  Units units;
  auto operator<=>(const LoadChange&) const = default;
};

// Traffic with no proper route is counted on three more arcs, which follow the model's.
enum ExtraArc : Index { kCutOff, kLate, kUnknown, kExtraArcs };

struct RouteTree {
  struct Route {
    Index first_risk = 0, risk_count = 0;      // the elements whose failure would change it
    Index first_change = 0, change_count = 0;  // from the loads of the route with all up
    Index first_child = kNone;                 // there is one for each risk, in order
  };
  static constexpr Index kAllUp = 0, kBeyond = 1;  // the latter stands for any that is too deep

  std::span<const Index> risks_of(Index route) const {
    return {risks.data() + routes[route].first_risk, routes[route].risk_count};
  }
  std::span<const LoadChange> changes_of(Index route) const {
    return {changes.data() + routes[route].first_change, routes[route].change_count};
  }

  // A route for some of the failures that none of the others touches is the route for them all.
  Index find(Index route, const Indices& is_down) const {
    const auto own = risks_of(route);
    const Index first_child = routes[route].first_child;
    Index found = route;
    for (Index i = 0; i < own.size(); ++i) {
      if (!is_down[own[i]]) continue;
      if (first_child == kNone) return kBeyond;
      if ((found = find(first_child + i, is_down)) != kBeyond) break;
    }
    return found;
  }

  std::vector<Route> routes;
  Indices risks;
  std::vector<LoadChange> changes;
};

struct Detours {
  size_t depth = 0, bytes = 0;
  size_t first_level = 0, next_level = 0;        // the routes at depth 1, and at one more than now
  std::vector<RouteTree> trees;                  // by demand
  std::vector<Units> loads;                      // by arc, with all up
  std::vector<std::vector<LoadChange>> singles;  // by element, what its failure alone changes
  std::vector<Indices> touched;  // by element, the demands with it on a route of depth 0 or 1
};

class DetourBuilder {
 public:
  DetourBuilder(const Model& model, size_t depth)
      : model_(model), paths_(model), arcs_down_(model), amounts_(model.arcs.size() + kExtraArcs) {
    built_.depth = depth;
    built_.trees.resize(model.demands.size());
    built_.loads.resize(amounts_.size());
    built_.touched.resize(model.elements.size());
  }

  // Gives nothing if a limit came first.
  std::optional<Detours> build(size_t most_bytes, StopCheck& stop) {
    most_bytes_ = most_bytes;
    for (size_t t = 0; t < model_.targets.size(); ++t)
      if (!add_target(t, stop)) return {};
    add_singles();
    return std::move(built_);
  }

 private:
  static constexpr size_t kWorkOfRoute = 256, kBytesOfRoute = 64, kBytesOfPaths = 200;
  using Loads = std::vector<LoadChange>;  // sorted by arc
  // A route to be found once `element` has failed. `demand` is a place among the target's.
  struct Wanted {
    Index element, demand, route;
    auto operator<=>(const Wanted&) const = default;
  };
  // A tree while it is built. Many sets of failures lead to the same paths, which it keeps once.
  struct Growing {
    struct Paths {
      Indices risks;
      std::optional<RouteTree::Route> stored;
    };
    struct Route {
      std::pair<const Loads, Paths>* paths = nullptr;
      Index first_child = kNone;
    };
    Index demand;
    std::map<Loads, Paths> distinct;
    std::vector<Route> routes = std::vector<Route>(2);
  };

  bool add_target(size_t t, StopCheck& stop) {
    paths_.allocate_for(model_.targets[t]);
    for (Index node = 0; node < model_.nodes; ++node) paths_.enter(node, node != model_.targets[t]);
    mend();
    growing_.clear(), growing_bytes_ = 0;
    std::vector<Wanted> roots;
    for (Index d : model_.demands_to[t]) {
      roots.push_back({kNone, Index(growing_.size()), RouteTree::kAllUp});
      Growing& own = growing_.emplace_back(Growing{d, {}});
      route_ = {{extra(kUnknown), units_of(model_.demands[d].amount)}};
      record(own, RouteTree::kBeyond);
    }
    if (!add_routes(roots, 0, stop)) return false;
    for (Growing& own : growing_) store(own);
    return true;
  }

  // Records these routes under the present failures, and then all that lie below them.
  bool add_routes(std::span<const Wanted> wanted, size_t depth, StopCheck& stop) {
    std::vector<Wanted> below;
    for (const Wanted& each : wanted) {
      if (stop.expired_after(kWorkOfRoute) || built_.bytes + growing_bytes_ > most_bytes_)
        return false;
      Growing& own = growing_[each.demand];
      trace(model_.demands[own.demand]);
      const Indices& risks = record(own, each.route);
      if (depth == 0) built_.first_level += risks.size();
      if (depth == built_.depth) {
        built_.next_level += risks.size();
        continue;
      }
      own.routes[each.route].first_child = Index(own.routes.size());
      for (Index e : risks) {
        below.push_back({e, each.demand, Index(own.routes.size())});
        own.routes.emplace_back();
      }
    }
    std::sort(below.begin(), below.end());
    for (auto first = below.begin(), last = first; first != below.end(); first = last) {
      while (last != below.end() && last->element == first->element) ++last;
      const auto mark = paths_.mark();
      paths_.enter_upstream_of(arcs_down_.fail(first->element));
      mend();
      if (!add_routes({first, last}, depth + 1, stop)) return false;
      paths_.undo_to(mark);
      arcs_down_.repair_last();
    }
    return true;
  }

  void mend() {
    paths_.mend_region(arcs_down_.counts());
    paths_.leave_region();
  }

  Index extra(ExtraArc arc) const { return Index(model_.arcs.size()) + arc; }
  Units units_of(double amount) const {
    return Units(std::ceil(amount / model_.total * kAllUnits));
  }

  // Puts the demand's present loads in `route_`.
  void trace(const Demand& demand) {
    crossed_.clear();
    auto carry = [&](Index arc, ShortestPaths::Flow flow) {
      crossed_.push_back(arc);
      amounts_[arc] += flow.amount;
    };
    if (!paths_.reaches(demand.source))
      carry(extra(kCutOff), {demand.amount});
    else if (paths_.latency(demand.source) > demand.max_latency * (1 + kRounding))
      carry(extra(kLate), {demand.amount});
    paths_.send(demand.source, {demand.amount, 1}, carry);
    paths_.split(carry);
    sort_distinct(crossed_);
    route_.clear();
    for (Index a : crossed_) route_.push_back({a, units_of(std::exchange(amounts_[a], 0))});
  }

  // Makes `route_` that route of the tree, and gives its risks.
  const Indices& record(Growing& own, Index route) {
    const auto [place, is_new] = own.distinct.try_emplace(route_);
    own.routes[route].paths = &*place;
    Indices& risks = place->second.risks;
    growing_bytes_ += kBytesOfRoute;
    if (!is_new) return risks;
    growing_bytes_ += kBytesOfPaths + 3 * std::span(route_).size_bytes();
    for (const auto& [arc, units] : route_)
      if (arc < model_.arcs.size())
        risks.insert(risks.end(), model_.risks[arc].begin(), model_.risks[arc].end());
    sort_distinct(risks);
    return risks;
  }

  // In the order of the routes, so that those read most lie together at the start.
  void store(Growing& own) {
    const Loads& all_up = own.routes[RouteTree::kAllUp].paths->first;
    for (const auto& [arc, units] : all_up) built_.loads[arc] += units;
    RouteTree tree;
    for (const auto& [paths, first_child] : own.routes) {
      auto& [risks, stored] = paths->second;
      if (!stored) {
        route_ = paths->first;
        for (const auto& [arc, units] : all_up) route_.push_back({arc, -units});
        add_up(route_);
        stored = {Index(tree.risks.size()), Index(risks.size()), Index(tree.changes.size()),
                  Index(route_.size())};
        tree.risks.insert(tree.risks.end(), risks.begin(), risks.end());
        tree.changes.insert(tree.changes.end(), route_.begin(), route_.end());
      }
      tree.routes.emplace_back(*stored).first_child = first_child;
    }
    built_.trees[own.demand] = tree;  // a copy has no spare room
    built_.bytes += sizeof tree + std::span(tree.routes).size_bytes() +
                    2 * std::span(tree.risks).size_bytes() + std::span(tree.changes).size_bytes();
  }

  static void sort_distinct(Indices& list) {
    std::sort(list.begin(), list.end());
    list.erase(std::unique(list.begin(), list.end()), list.end());
  }

  // Leaves one change for each arc, and none of zero.
  static void add_up(Loads& changes) {
    std::sort(changes.begin(), changes.end());
    size_t kept = 0;
    for (const LoadChange& each : changes) {
      if (kept && changes[kept - 1].arc == each.arc)
        changes[kept - 1].units += each.units;
      else
        changes[kept++] = each;
    }
    changes.resize(kept);
    std::erase_if(changes, [](const LoadChange& each) { return !each.units; });
  }

  void add_singles() {
    built_.singles.resize(model_.elements.size());
    for (Index d = 0; d < built_.trees.size(); ++d) {
      const RouteTree& tree = built_.trees[d];
      auto touch = [&](Index e) {
        Indices& demands = built_.touched[e];
        if (demands.empty() || demands.back() != d) demands.push_back(d);
      };
      Index child = tree.routes[RouteTree::kAllUp].first_child;
      if (child == kNone) continue;
      for (Index e : tree.risks_of(RouteTree::kAllUp)) {
        touch(e);
        for (Index other : tree.risks_of(child)) touch(other);
        Loads& single = built_.singles[e];
        const auto changes = tree.changes_of(child++);
        single.insert(single.end(), changes.begin(), changes.end());
        if (single.size() > 2 * amounts_.size()) add_up(single);
      }
    }
    for (Loads& single : built_.singles) add_up(single), single.shrink_to_fit();
  }

  const Model& model_;
  ShortestPaths paths_;
  ArcsDown arcs_down_;
  Detours built_;
  std::deque<Growing> growing_;  // the trees of one target
  size_t growing_bytes_ = 0, most_bytes_ = 0;
  std::vector<double> amounts_;  // by arc; all zero between uses
  Indices crossed_;
  Loads route_;
};

}  // namespace netnines::traffic
