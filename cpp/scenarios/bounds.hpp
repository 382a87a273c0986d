// From the cuts that were found to bounds: for all terminals together, or for each site.
#pragma once

#include <algorithm>
#include <atomic>
#include <utility>
#include <vector>

#include "scenarios/cut_search.hpp"
#include "scenarios/cut_union.hpp"

namespace netnines::scenarios {

using Interval = std::pair<double, double>;

struct Bounds {
  double up = 0, down = 0, unknown = 1;
  double rounding = 0;  // the part of `unknown` that no deeper search would take away
  std::vector<Interval> birnbaum;
};

inline Bounds bounds_from(const Cuts& cuts, const Omitted& unseen, const Chances& chances,
                          double threshold, const StopFlag& stop) {
  constexpr double kRounding = 1e-13;
  const Union all = CutUnion(chances, threshold, stop).of(cuts);
  const double rounding = kRounding * all.magnitude + chances.size() * kTiny;
  const double more = unseen.total + all.more.total + rounding, less = all.less.total + rounding;
  Bounds bounds{std::max(all.none - more, 0.0), std::max(all.any - less, 0.0), 0, 2 * rounding, {}};
  bounds.unknown = std::max(std::min(all.any + more, 1.0) - bounds.down, 0.0);
  for (std::size_t e = 0; e < chances.size(); ++e) {
    // What is omitted counts with the element up as well as down, and so on both sides.
    const double doubt = more + less + kRounding * std::abs(all.birnbaum[e]);
    const double below = all.less.through[e] / chances.down[e];
    const double above = (unseen.through[e] + all.more.through[e]) / chances.down[e];
    bounds.birnbaum.push_back({std::clamp(all.birnbaum[e] - doubt - below, 0.0, 1.0),
                               std::clamp(all.birnbaum[e] + doubt + above, 0.0, 1.0)});
  }
  return bounds;
}

inline Bounds bounds_for_all(const Found& found, const Chances& chances, double threshold,
                             const ShouldStop& should_stop) {
  Bounds bounds;
  run_until(should_stop, 1, [&](std::size_t, StopFlag& stop) {
    bounds = bounds_from(found.cuts, found.omitted, chances, threshold, stop);
  });
  return bounds;
}

// For each node, the numbers of the cuts that separate it from the first terminal.
inline std::vector<std::vector<int>> cuts_by_node(const RiskGraph& graph, const Cuts& cuts,
                                                  std::size_t elements, std::size_t memory,
                                                  StopFlag& stop) {
  std::vector<std::vector<int>> by_node(graph.into.size()), links_of = graph.links_of(elements);
  std::vector<int> link_down(graph.needs.size(), -1), reached(graph.into.size(), -1), queue;
  std::size_t bytes = 0;
  for (int cut = 0; cut < int(cuts.list.size()) && !stop; ++cut) {
    for (int element : cuts.of(cuts.list[cut]))
      for (int link : links_of[element]) link_down[link] = cut;
    queue.assign(1, graph.terminals[0]);
    reached[queue[0]] = cut;
    for (std::size_t at = 0; at < queue.size(); ++at)
      for (const auto [other, link] : graph.into[queue[at]])
        if (link_down[link] != cut && std::exchange(reached[other], cut) != cut)
          queue.push_back(other);
    for (std::size_t node = 0; node < reached.size(); ++node)
      if (reached[node] != cut) by_node[node].push_back(cut);
    if ((bytes += (reached.size() - queue.size()) * sizeof(int)) > memory) stop = true;
  }
  return by_node;
}

struct SiteBounds {
  bool stopped = false;
  std::vector<Interval> chances, outages;  // by node; a chance is its lower end and its width
  Bounds mean;
};

// For undirected links, from a search that took no single point to be up. If a site is cut off, so
// is the earliest terminal of its part from all earlier ones: that search found a cut around both.
// A site is taken to be up if `own` names its element. `weights` are the sites' shares in the mean.
inline SiteBounds bounds_for_sites(const RiskGraph& graph, const Found& found,
                                   const Chances& chances, double threshold,
                                   const std::vector<int>& own, const std::vector<double>& weights,
                                   const std::vector<double>& frequencies, std::size_t memory,
                                   const ShouldStop& should_stop) {
  SiteBounds sites;
  sites.chances.resize(graph.into.size());
  sites.outages.resize(graph.into.size());
  Bounds& mean = sites.mean = {0, 0, 0, 0, std::vector<Interval>(chances.size())};
  sites.stopped = !run_until(should_stop, 1, [&](std::size_t, StopFlag& stop) {
    const auto by_node = cuts_by_node(graph, found.cuts, chances.size(), memory, stop);
    Cuts cuts;
    for (std::size_t rank = 1; rank < graph.terminals.size() && !stop; ++rank) {
      const int site = graph.terminals[rank];
      cuts.clear();
      for (int cut : by_node[site]) {
        const auto elements = found.cuts.of(found.cuts.list[cut]);
        if (!std::binary_search(elements.begin(), elements.end(), own[site]))
          cuts.add(elements, chances);
      }
      const Bounds one = bounds_from(cuts, found.omitted, chances, threshold, stop);
      const double weight = weights[site];
      sites.chances[site] = {one.down, one.unknown};
      mean.up += weight * one.up;
      mean.down += weight * one.down;
      mean.unknown += weight * one.unknown;
      mean.rounding += weight * one.rounding;
      for (int e = 0; e < int(chances.size()); ++e) {
        if (e == own[site]) continue;
        const auto [lower, upper] = one.birnbaum[e];
        sites.outages[site].first += frequencies[e] * lower;
        sites.outages[site].second += frequencies[e] * upper;
        mean.birnbaum[e].first += weight * lower;
        mean.birnbaum[e].second += weight * upper;
      }
    }
  });
  return sites;
}

}  // namespace netnines::scenarios
