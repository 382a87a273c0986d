// Arcs that need elements, and lower bounds on the rest of a path to a target.
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <limits>
#include <map>
#include <queue>
#include <utility>
#include <vector>

namespace netnines::protect {

using Index = std::uint32_t;
using Indices = std::vector<Index>;
inline constexpr Index kNone = std::numeric_limits<Index>::max();
inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

template <class Entry>
using LeastFirst = std::priority_queue<Entry, std::vector<Entry>, std::greater<>>;

struct Arc {
  Index tail, head;
  double latency;
  Indices elements;  // distinct, and used up in this order by LeastWeights
};

// An element's weight is -log of its availability, so a path weighs the sum over all that it needs.
struct Graph {
  Graph(Index nodes, std::vector<Arc> all_arcs, std::vector<double> element_weights)
      : arcs(std::move(all_arcs)), weights(std::move(element_weights)), out(nodes), in(nodes) {
    std::vector<const Arc*> first(weights.size());
    std::vector<bool> other_head(weights.size()), other_ends(weights.size());
    for (Index number = 0; number < arcs.size(); ++number) {
      const Arc& arc = arcs[number];
      out[arc.tail].push_back(number);
      in[arc.head].push_back(number);
      for (Index element : arc.elements) {
        const Arc& seen = *(first[element] ? first[element] : first[element] = &arc);
        if (seen.head != arc.head) other_head[element] = true;
        if (std::minmax(seen.tail, seen.head) != std::minmax(arc.tail, arc.head))
          other_ends[element] = true;
      }
    }
    for (Index element = 0; element < weights.size(); ++element)
      recurs.push_back(other_head[element] && other_ends[element]);
    for (Index node = 0; node < nodes; ++node) order_elements_towards(node);
  }

  // A list of spans should start at the arc's head, with those that its other arcs need too.
  void order_elements_towards(Index node) {
    std::map<Index, double> uses;
    for (Index arc : in[node])
      for (Index each : arcs[arc].elements) uses[each] += recurs[each];
    for (Index arc : in[node]) {
      Indices& elements = arcs[arc].elements;
      const auto own = std::stable_partition(elements.begin(), elements.end(),
                                             [&](Index each) { return bool(recurs[each]); });
      if (own != elements.begin() && uses[elements.front()] < uses[own[-1]])
        std::reverse(elements.begin(), own);
    }
  }

  std::vector<Arc> arcs;
  std::vector<double> weights;
  std::vector<Indices> out, in;
  std::vector<bool> recurs;  // whether a path without loops can need the element on several arcs
};

// The least latency from each node to the target, perhaps without one element (Dijkstra).
struct Quickest {
  Quickest(const Graph& graph, Index target, Index without = kNone)
      : latency(graph.in.size(), kInfinity), first_arc(graph.in.size(), kNone) {
    LeastFirst<std::pair<double, Index>> waiting;
    waiting.emplace(latency[target] = 0, target);
    while (!waiting.empty()) {
      const auto [so_far, node] = waiting.top();
      waiting.pop();
      if (so_far > latency[node]) continue;
      for (Index number : graph.in[node]) {
        const Arc& arc = graph.arcs[number];
        if (so_far + arc.latency >= latency[arc.tail]) continue;
        if (std::count(arc.elements.begin(), arc.elements.end(), without)) continue;
        first_arc[arc.tail] = number;
        waiting.emplace(latency[arc.tail] = so_far + arc.latency, arc.tail);
      }
    }
  }

  Indices path_from(Index node, const Graph& graph) const {
    Indices arcs;
    for (; first_arc[node] != kNone; node = graph.arcs[arcs.back()].head)
      arcs.push_back(first_arc[node]);
    return arcs;
  }

  std::vector<double> latency;
  Indices first_arc;
};

// A lower bound on the weight from each node to the target, by dual ascent.
//
// A front spreads from the target. It crosses an arc by using up its elements, each for as long as
// it weighs, and one element serves all the arcs that wait for it meanwhile. At every moment before
// the front reaches a node, any path from that node holds an element that is being used up. So the
// path weighs at least that time. Where no element recurs, this is Dijkstra's method.
class LeastWeights {
 public:
  LeastWeights(const Graph& graph, std::vector<double> weights, Index target)
      : weights_(std::move(weights)),
        reached_(graph.in.size(), kInfinity),
        begun_(weights_.size(), kInfinity) {
    LeastFirst<std::pair<double, Index>> waiting;
    const auto reach = [&](Index node, double now) {
      reached_[node] = now;
      for (Index arc : graph.in[node])
        if (reached_[graph.arcs[arc].tail] == kInfinity && is_open(graph.arcs[arc]))
          waiting.emplace(busy_until(graph.arcs[arc], now), arc);
    };
    reach(target, 0);
    while (!waiting.empty()) {
      const auto [now, number] = waiting.top();
      waiting.pop();
      const Arc& arc = graph.arcs[number];
      if (reached_[arc.tail] < kInfinity) continue;
      const double until = busy_until(arc, now);
      if (until > now)
        waiting.emplace(until, number);
      else
        reach(arc.tail, now);
    }
  }

  double from(Index node) const { return reached_[node]; }

  // How much of that bound may be these elements'.
  double owed_to(const Indices& elements, Index node) const {
    double sum = 0;
    for (Index each : elements)
      sum += std::clamp(reached_[node] - begun_[each], 0.0, weights_[each]);
    return sum;
  }

 private:
  bool is_open(const Arc& arc) const {
    return std::none_of(arc.elements.begin(), arc.elements.end(),
                        [&](Index each) { return weights_[each] == kInfinity; });
  }

  double busy_until(const Arc& arc, double now) {
    double until = now;
    for (Index each : arc.elements)
      if (begun_[each] < kInfinity) until = std::max(until, begun_[each] + weights_[each]);
    for (Index each : arc.elements)
      if (until == now && begun_[each] == kInfinity) until = (begun_[each] = now) + weights_[each];
    return until;
  }

  std::vector<double> weights_, reached_, begun_;
};

}  // namespace netnines::protect
