// The best single path within a latency, where an element counts once however often it is needed.
// This is A* over labels, since a node may be worth reaching in several ways.
#pragma once

#include <optional>
#include <tuple>

#include "common/stop_check.hpp"
#include "protect/graph.hpp"

namespace netnines::protect {

struct OutOfMemory {};

// What is decided about the working path.
struct Decisions {
  enum State : std::uint8_t { kOpen, kNeeded, kAvoided };
  std::vector<State> state;  // by element
  Indices needed;
};

struct Path {
  Indices arcs;
  double cost;
};

class PathSearch {
 public:
  enum Role { kWorking, kPartner };

  PathSearch(const Graph& graph, const std::vector<double>& weights, Index source, Index target,
             double most_latency, std::size_t most_bytes, StopCheck& stop)
      : graph_(graph),
        weights_(weights),
        source_(source),
        target_(target),
        most_latency_(most_latency),
        most_bytes_(most_bytes),
        stop_(stop),
        quickest_(graph, target),
        settled_(graph.in.size()) {}

  // A rough search takes each node once. It is quick, and may miss the best path, or any.
  bool is_rough = false;

  const Quickest& quickest() const { return quickest_; }

  // The path of least cost(weight, shared weight), if that is under `limit`. The cost must rise
  // with both. The working path has the needed elements for nothing, and keeps off the avoided
  // ones. For the partner, the needed elements are the shared ones: each unit of their weight must
  // raise the cost at least as much as `markup` further units that are not shared.
  template <class Cost>
  std::optional<Path> best(Role role, const Decisions& decided, Cost cost, double limit,
                           double markup = 0) {
    std::vector<double> prices = weights_;
    for (Index each : decided.needed) prices[each] *= role == kWorking ? 0 : 1 + markup;
    for (Index each = 0; role == kWorking && each < prices.size(); ++each)
      if (decided.state[each] == Decisions::kAvoided) prices[each] = kInfinity;
    const LeastWeights least(graph_, std::move(prices), target_);
    if (stop_.expired_after(16 * graph_.arcs.size())) throw Stopped();
    for (const Label& label : labels_) settled_[label.node].clear();
    labels_.assign(1, Label{source_, kNone, kNone, 0, 0, 0, {}});
    LeastFirst<std::tuple<double, double, Index>> waiting;
    waiting.emplace(0, 0, 0);
    for (std::size_t bytes = 0; !waiting.empty();) {
      const auto [least_cost, least_weight, at] = waiting.top();
      waiting.pop();
      const Index node = labels_[at].node;
      if (node == target_) return Path{arcs_to(at), least_cost};
      if (is_dominated(labels_[at], decided)) continue;
      settled_[node].push_back(at);
      for (Index arc : graph_.out[node]) {
        auto next = extended(at, arc, role, decided);
        if (!next || least.from(next->node) == kInfinity) continue;
        const double rest = least.from(next->node) - least.owed_to(next->recurring, next->node);
        double weight = next->weight + std::max(rest, 0.0), shared = next->shared;
        for (Index each : next->recurring) {
          weight += weights_[each];
          if (decided.state[each] == Decisions::kNeeded) shared += weights_[each];
        }
        const double bound = cost(weight, shared);
        if (bound >= limit || is_dominated(*next, decided)) continue;
        bytes += kBytesALabel + sizeof(Index) * next->recurring.capacity();
        if (bytes > most_bytes_) throw OutOfMemory();
        waiting.emplace(bound, weight, Index(labels_.size()));
        labels_.push_back(std::move(*next));
      }
    }
    return std::nullopt;
  }

 private:
  // A path from the source. The two weights leave out the elements that recur, which are listed.
  struct Label {
    Index node, arc, before;
    double weight, shared, latency;
    Indices recurring;  // sorted
  };
  static constexpr std::size_t kBytesALabel = 3 * sizeof(Label);  // with the queue, and growth

  std::optional<Label> extended(Index at, Index number, Role role, const Decisions& decided) const {
    const Arc& arc = graph_.arcs[number];
    const Label& last = labels_[at];
    const double latency = last.latency + arc.latency, rest = quickest_.latency[arc.head];
    if (rest == kInfinity || latency + rest > most_latency_) return std::nullopt;
    Label next{arc.head, number, at, last.weight, last.shared, latency, last.recurring};
    for (Index each : arc.elements) {
      const auto state = decided.state[each];
      if (role == kWorking && state == Decisions::kAvoided) return std::nullopt;
      if ((role == kWorking && state == Decisions::kNeeded) || weights_[each] == 0) continue;
      if (graph_.recurs[each]) {
        const auto place = std::lower_bound(next.recurring.begin(), next.recurring.end(), each);
        if (place == next.recurring.end() || *place != each) next.recurring.insert(place, each);
      } else {
        next.weight += weights_[each];
        if (state == Decisions::kNeeded) next.shared += weights_[each];
      }
    }
    return next;
  }

  // Whether a settled label is as good, however the path goes on. That also rules out loops.
  bool is_dominated(const Label& label, const Decisions& decided) {
    const Indices& rivals = settled_[label.node];
    if (stop_.expired_after(16 + rivals.size())) throw Stopped();
    if (is_rough) return !rivals.empty();
    return std::any_of(rivals.begin(), rivals.end(), [&](Index at) {
      const Label& rival = labels_[at];
      if (most_latency_ < kInfinity && rival.latency > label.latency) return false;
      double weight = rival.weight, shared = rival.shared;
      for (Index each : rival.recurring) {
        if (weight > label.weight) break;
        if (std::binary_search(label.recurring.begin(), label.recurring.end(), each)) continue;
        weight += weights_[each];
        if (decided.state[each] == Decisions::kNeeded) shared += weights_[each];
      }
      return weight <= label.weight && shared <= label.shared;
    });
  }

  Indices arcs_to(Index at) const {
    Indices arcs;
    for (; at; at = labels_[at].before) arcs.push_back(labels_[at].arc);
    return {arcs.rbegin(), arcs.rend()};
  }

  const Graph& graph_;
  const std::vector<double>& weights_;
  Index source_, target_;
  double most_latency_;
  std::size_t most_bytes_;
  StopCheck& stop_;
  Quickest quickest_;
  std::vector<Label> labels_;
  std::vector<Indices> settled_;
};

}  // namespace netnines::protect
