// The search under the sanitizers: on a grid with shared risks, the way back must be as good.
#include <cstdio>
#include <random>
#include <set>

#include "protect/pair_search.hpp"

using namespace netnines::protect;

namespace {

double chance(const Graph& graph, const Pair& pair) {
  std::set<Index> needs[2];
  for (int path : {0, 1})
    for (Index arc : path ? pair.partner : pair.working)
      needs[path].insert(graph.arcs[arc].elements.begin(), graph.arcs[arc].elements.end());
  double weights[2] = {}, shared = 0;
  for (int path : {0, 1})
    for (Index each : needs[path]) weights[path] += graph.weights[each];
  for (Index each : needs[0]) shared += needs[1].count(each) ? graph.weights[each] : 0;
  return both_down(weights[0], weights[1], shared);
}

}  // namespace

int main() {
  constexpr Index kSide = 5, kNodes = kSide * kSide, kRisks = 8;
  const netnines::ShouldStop never = [] { return false; };
  std::mt19937 random(1);
  for (double limit : {kInfinity, 10.0, 8.0}) {
    std::vector<double> weights(kRisks, 1e-3);
    std::vector<Arc> arcs;
    for (Index node = 0; node < kNodes; ++node)
      for (Index next : {node + 1, node + kSide}) {
        if (next >= kNodes || (next == node + 1 && next % kSide == 0)) continue;
        const Indices elements{Index(weights.size()), Index(random() % kRisks)};
        weights.push_back(1e-4 * double(1 + random() % 20));
        arcs.push_back({node, next, 1, elements});
        arcs.push_back({next, node, 1, elements});
      }
    const Graph graph(kNodes, arcs, weights);
    netnines::StopCheck stop(never);
    const Pair there = PairSearch(graph, 0, kNodes - 1, {}, limit, 1 << 28, stop).run();
    const Pair back = PairSearch(graph, kNodes - 1, 0, {}, limit, 1 << 28, stop).run();
    const Pair cramped = PairSearch(graph, 0, kNodes - 1, {}, limit, 1000, stop).run();
    if (std::abs(chance(graph, there) / chance(graph, back) - 1) > 1e-9 ||
        cramped.ending != Ending::kOutOfMemory || cramped.working.empty()) {
      std::printf("limit %g: %g there, %g back\n", limit, chance(graph, there),
                  chance(graph, back));
      return 1;
    }
  }
}
