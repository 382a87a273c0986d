// The two walks that switching repeats for each time at which a device works.
#pragma once

#include <algorithm>
#include <numeric>
#include <span>
#include <vector>

#include "graphs/disjoint_sets.hpp"
#include "graphs/forest.hpp"

namespace netnines::switching {

using Indices = std::span<const Index>;

inline void require_pairs(Indices tails, Indices heads, size_t count) {
  const auto is_vertex = [&](Index vertex) { return size_t(vertex) < count; };
  Graph::require(tails.size() == heads.size() && count < size_t(1) << 31 &&
                 std::all_of(tails.begin(), tails.end(), is_vertex) &&
                 std::all_of(heads.begin(), heads.end(), is_vertex));
}

// Numbers the connected components in the order of their first vertices, and returns how many.
inline Index label_components(Indices tails, Indices heads, std::span<Index> labels) {
  require_pairs(tails, heads, labels.size());
  DisjointSets sets;
  sets.reset(int(labels.size()));
  for (size_t i = 0; i < tails.size(); ++i) sets.join({int(tails[i]), int(heads[i])});
  Index count = 0;
  for (int vertex = 0; vertex < int(labels.size()); ++vertex) {
    const int leader = sets.find(vertex);
    labels[vertex] = leader == vertex ? count++ : labels[leader];
  }
  return count;
}

// Searches depth first over the arcs, from the last vertex, and returns how many others it reaches.
// They are written to `order`, each before its parent. A vertex `hangs` on its parent if no arc
// leads from its subtree to above that parent (Hopcroft and Tarjan).
inline size_t depth_first(Indices tails, Indices heads, std::span<Index> order,
                          std::span<Index> parents, std::span<bool> hangs) {
  const size_t count = order.size();
  require_pairs(tails, heads, count);
  Graph::require(count > 0 && parents.size() == count && hangs.size() == count);
  std::vector<Index> first(count + 1), neighbours(tails.size());
  for (Index tail : tails) ++first[tail + 1];
  std::partial_sum(first.begin(), first.end(), first.begin());
  std::vector<Index> next = first;
  for (size_t i = 0; i < tails.size(); ++i) neighbours[next[tails[i]]++] = heads[i];

  next = first;
  const Index root = Index(count) - 1;
  std::vector<Index> met_at(count), highest(count);
  Index clock = met_at[root] = highest[root] = 1;
  size_t reached = 0;
  for (Index at = root;;) {
    if (next[at] < first[at + 1]) {
      const Index other = neighbours[next[at]++];
      if (met_at[other]) {
        highest[at] = std::min(highest[at], met_at[other]);
      } else {
        met_at[other] = highest[other] = ++clock;
        parents[other] = at;
        at = other;
      }
    } else if (at == root) {
      return reached;
    } else {
      const Index parent = parents[at];
      order[reached++] = at;
      hangs[at] = highest[at] >= met_at[parent];
      highest[parent] = std::min(highest[parent], highest[at]);
      at = parent;
    }
  }
}

}  // namespace netnines::switching
