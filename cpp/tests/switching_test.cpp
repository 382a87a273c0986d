// The two walks under the sanitizers, against plain flooding on random graphs.
#include <cstdio>
#include <memory>
#include <random>

#include "switching/search.hpp"

using namespace netnines;

namespace {

using List = std::vector<Index>;
constexpr Index kNone = 1000;

// What `start` reaches over the arcs, if the vertex `lost` is down.
std::vector<bool> flood(const List& tails, const List& heads, Index count, Index start, Index lost) {
  std::vector<bool> reached(count);
  reached[start] = start != lost;
  for (Index round = 0; round < count; ++round)
    for (size_t i = 0; i < tails.size(); ++i)
      if (reached[tails[i]] && heads[i] != lost) reached[heads[i]] = true;
  return reached;
}

bool labels_agree(const List& tails, const List& heads, Index count) {
  List labels(count);
  const Index found = switching::label_components(tails, heads, labels);
  for (Index one = 0; one < count; ++one) {
    const auto reached = flood(tails, heads, count, one, kNone);
    for (Index other = 0; other < count; ++other)
      if (reached[other] != (labels[one] == labels[other])) return false;
  }
  return found == *std::max_element(labels.begin(), labels.end()) + 1;
}

bool tree_agrees(const List& tails, const List& heads, Index count) {
  const Index root = count - 1;
  List order(count), parents(count);
  const auto hangs = std::make_unique<bool[]>(count);
  order.resize(switching::depth_first(tails, heads, order, parents, {hangs.get(), size_t(count)}));
  auto unlisted = flood(tails, heads, count, root, kNone);
  for (Index vertex : order) {
    const Index parent = parents[vertex];
    if (!unlisted[vertex] || !unlisted[parent]) return false;
    if (hangs[vertex] == flood(tails, heads, count, root, parent)[vertex]) return false;
    unlisted[vertex] = false;
  }
  return unlisted[root] && std::count(unlisted.begin(), unlisted.end(), true) == 1;
}

}  // namespace

int main() {
  std::mt19937 random(1);
  for (int trial = 0; trial < 300; ++trial) {
    const Index count = 1 + random() % 14;
    List tails, heads;
    for (size_t links = random() % (2 * count); links > 0; --links) {
      const Index one = random() % count, other = random() % count;
      tails.insert(tails.end(), {one, other});
      heads.insert(heads.end(), {other, one});
    }
    if (!labels_agree(tails, heads, count) || !tree_agrees(tails, heads, count)) {
      std::printf("trial %d differs from flooding\n", trial);
      return 1;
    }
  }
}
