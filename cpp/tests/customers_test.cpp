// The rules for customers beside a truth table, for the sanitizers.
#include <cmath>
#include <cstdio>
#include <numeric>
#include <random>

#include "customers/cut_off_count.hpp"
#include "customers/likeliest_cuts.hpp"
#include "customers/outage_sizes.hpp"
#include "customers/random_customer.hpp"

using namespace netnines;

namespace {

// The customers cut off from node 0 while the elements in the bits of `down` have failed.
Word lost(const Graph& graph, const std::vector<Word>& customers, size_t down) {
  std::vector<bool> served(graph.nodes);
  served[0] = true;
  for (size_t round = 0; round < graph.nodes; ++round)
    for (size_t link = 0; link < graph.ends.size(); ++link) {
      if (down >> link & 1 || (!graph.risks[link].empty() && down >> graph.ends.size())) continue;
      const auto [u, v] = graph.ends[link];
      if (served[u]) served[v] = true;
      if (served[v] && !graph.directed[link]) served[u] = true;
    }
  Word sum = 0;
  for (size_t node = 0; node < graph.nodes; ++node) sum += served[node] ? 0 : customers[node];
  return sum;
}

double large_by_sizes(const ServedSites& rule, const std::vector<Chance>& chances,
                      const std::vector<double>& customers, double threshold) {
  Settings settings;
  settings.store = Store::kDiagram;
  const Run run = PlanOf<ServedSites>(rule).sweep(chances, settings);
  const std::vector<double> frequencies(chances.size());
  const auto sizes = SizesPass(rule, *run.diagram, customers, frequencies).run(1e9, settings);
  double large = 0;
  for (size_t size = 0; size < sizes->chances.size(); ++size)
    if (sizes->customers[size] >= threshold) large += sizes->chances[size];
  return large;
}

bool agrees(std::mt19937& random, bool directed) {
  const int nodes = 3 + int(random() % 4);
  const size_t links = 9;
  std::vector<Graph::Ends> ends;
  std::vector<bool> arcs;
  std::vector<std::vector<int>> risks;
  for (int link = 0; link < int(links); ++link) {
    const int head = 1 + link % (nodes - 1);
    ends.emplace_back(int(random() % size_t(head)), head);
    if (random() % 4 == 0) std::swap(ends.back().first, ends.back().second);
    arcs.push_back(directed && random() % 2);
    risks.push_back(link == 0 || random() % 4 == 0 ? std::vector{0} : std::vector<int>{});
  }
  const Graph graph(size_t(nodes), ends, arcs, risks, 1, {0});
  std::vector<Word> customers = {0};
  while (customers.size() < graph.nodes) customers.push_back(1 + random() % 5);
  const Word total = std::accumulate(customers.begin(), customers.end(), Word(0));
  const Word threshold = 1 + random() % total;

  double share = 0, large = 0;
  for (size_t down = 0; down < size_t(2) << links; ++down) {
    const int count = std::popcount(down);
    const double chance = std::pow(0.25, count) * std::pow(0.75, int(links) + 1 - count);
    share += chance * double(lost(graph, customers, down)) / double(total);
    large += chance * (lost(graph, customers, down) >= threshold);
  }

  std::vector<int> order(links);
  std::iota(order.begin(), order.end(), 0);
  std::shuffle(order.begin(), order.end(), random);
  Settings settings;
  settings.store = Store::kDiagram;
  const std::vector<Chance> plain(links + 1, {0.75, 0.25}), drawn(links + graph.nodes, plain[0]);
  const std::vector<double> weights(customers.begin(), customers.end());
  const auto near = [](const Run& run, double truth) {
    return std::abs(run.failed - truth) < 1e-12;
  };
  const Run run =
      DrawingPlan<CutOffCount>({graph, order, customers, threshold}).sweep(plain, settings);
  for (const std::vector<int>& cut : likeliest_cuts(*run.diagram, 5, 0, settings).first) {
    size_t down = 0;
    for (int element : cut) down |= size_t(1) << element;
    if (lost(graph, customers, down) < threshold) return false;
  }
  if (!directed &&
      std::abs(large_by_sizes({graph, order}, drawn, weights, double(threshold)) - large) > 1e-12)
    return false;
  return near(run, large) &&
         near(DrawingPlan<CutOffCount>({graph, order, weights}).sweep(drawn, {}), share) &&
         (directed ||
          near(DrawingPlan<RandomCustomer>({graph, order, weights}).sweep(drawn, {}), share));
}

}  // namespace

int main() {
  std::mt19937 random(1);
  for (int round = 0; round < 60; ++round)
    if (!agrees(random, round % 2)) return std::printf("round %d differs\n", round), 1;
}
