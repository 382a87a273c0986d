// The cheapest set of arcs that cuts some terminal off from the first one, by augmenting paths.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <tuple>
#include <utility>

#include "common/stop_check.hpp"
#include "graphs/graph.hpp"

namespace netnines {

class MinCut {
 public:
  using Price = std::int64_t;
  using Prices = std::vector<std::pair<int, Price>>;
  static constexpr Price kUncuttable = Price(1) << 61;

  // Terminals in random order keep the searches for paths short, also round a long ring.
  MinCut(size_t nodes, const std::vector<Graph::Ends>& arcs, const std::vector<Price>& prices,
         std::vector<int> terminals)
      : terminals_(std::move(terminals)), out_(nodes), seen_(nodes), onward_(nodes) {
    Graph::require(arcs.size() == prices.size() && !terminals_.empty());
    for (int terminal : terminals_) Graph::require(size_t(terminal) < nodes);
    for (size_t arc = 0; arc < arcs.size(); ++arc) {
      out_.at(size_t(arcs[arc].first)).push_back(int(2 * arc));
      out_.at(size_t(arcs[arc].second)).push_back(int(2 * arc + 1));
      heads_.insert(heads_.end(), {arcs[arc].second, arcs[arc].first});
      prices_.insert(prices_.end(), {prices[arc], 0});
    }
  }

  // With some prices changed, and the `crossing` arcs leading from the near side to the far one.
  // A long search asks `should_stop` now and then, and gives nothing if it must stop.
  std::optional<std::pair<Price, std::vector<int>>> cheapest(
      const Prices& changes, const std::vector<int>& crossing,
      const ShouldStop& should_stop = {}) {
    StopCheck stop(should_stop, 0);  // by the work done, so that a fast machine asks too
    arcs_searched_ = 0;
    room_ = prices_;
    for (auto [arc, price] : changes) room_.at(2 * size_t(arc)) = price;
    near_.assign(out_.size(), false);
    inflow_.assign(out_.size(), 0);
    near_[terminals_[0]] = true;
    std::vector<int> far;
    for (int arc : crossing) {
      near_[heads_.at(2 * size_t(arc) + 1)] = true;
      if (std::find(far.begin(), far.end(), heads_[2 * arc]) == far.end())
        far.push_back(heads_[2 * arc]);
    }
    if (std::any_of(far.begin(), far.end(), [&](int node) { return near_[node]; }))
      return std::nullopt;

    best_ = kUncuttable / 2;
    best_arcs_.clear();
    if (std::find_first_of(terminals_.begin(), terminals_.end(), far.begin(), far.end()) !=
        terminals_.end()) {
      if (!saturate(far, stop)) return std::nullopt;
    } else {
      // Some terminal is the first that lies on the far side. The flow so far stays of use.
      for (int terminal : terminals_) {
        if (near_[terminal]) continue;
        far.push_back(terminal);
        if (!saturate(far, stop)) return std::nullopt;
        far.pop_back();
        near_[terminal] = true;
      }
    }
    if (best_ == kUncuttable / 2) return std::nullopt;
    return std::pair(best_, best_arcs_);
  }

  bool separates(const std::vector<int>& arcs) {
    room_.assign(prices_.size(), 0);
    for (size_t arc = 0; arc < room_.size(); arc += 2) room_[arc] = 1;
    for (int arc : arcs) room_.at(2 * size_t(arc)) = 0;
    queue_.assign(1, terminals_[0]);
    seen_[terminals_[0]] = ++visit_;
    for (size_t at = 0; at < queue_.size(); ++at)
      for (int arc : out_[queue_[at]])
        if (room_[arc] && std::exchange(seen_[heads_[arc]], visit_) != visit_)
          queue_.push_back(heads_[arc]);
    return std::any_of(terminals_.begin(), terminals_.end(),
                       [&](int node) { return seen_[node] != visit_; });
  }

 private:
  // Pushes flow into the sinks until it passes the best cut, or proves a better one.
  // False if it was stopped.
  bool saturate(const std::vector<int>& sinks, StopCheck& stop) {
    Price flow = 0;
    for (int sink : sinks) flow += inflow_[sink];
    while (flow < best_) {
      if (stop.expired_after(std::exchange(arcs_searched_, 0))) return false;
      const int start = nearest_source(sinks);
      if (start < 0) {
        best_ = flow;
        best_arcs_.clear();
        for (int node : queue_)
          for (int arc : out_[node])
            if (arc % 2 && seen_[heads_[arc]] != visit_) best_arcs_.push_back(arc / 2);
        return true;
      }
      Price amount = kUncuttable;
      int node = start;
      for (; onward_[node] >= 0; node = heads_[onward_[node]])
        amount = std::min(amount, room_[onward_[node]]);
      if (amount >= kUncuttable / 2) return true;
      inflow_[node] += amount;
      flow += amount;
      for (node = start; onward_[node] >= 0; node = heads_[onward_[node]]) {
        room_[onward_[node]] -= amount;
        room_[onward_[node] ^ 1] += amount;
      }
    }
    return true;
  }

  // Searches back from the sinks. If it meets no source, queue_ holds the far side of a cut.
  int nearest_source(const std::vector<int>& sinks) {
    queue_ = sinks;
    ++visit_;
    for (int sink : sinks) std::tie(seen_[sink], onward_[sink]) = std::pair(visit_, -1);
    for (size_t at = 0; at < queue_.size(); ++at)
      for (int arc : out_[queue_[at]]) {
        ++arcs_searched_;
        const int from = heads_[arc];
        if (!room_[arc ^ 1] || std::exchange(seen_[from], visit_) == visit_) continue;
        onward_[from] = arc ^ 1;
        if (near_[from]) return from;
        queue_.push_back(from);
      }
    return -1;
  }

  std::vector<int> terminals_;
  std::vector<std::vector<int>> out_;  // arc a is number 2a, and its reverse 2a + 1
  std::vector<size_t> seen_;
  std::vector<int> onward_, heads_, queue_, best_arcs_;
  std::vector<Price> prices_, room_, inflow_;
  std::vector<bool> near_;
  size_t visit_ = 0, arcs_searched_ = 0;
  Price best_ = 0;
};

}  // namespace netnines
