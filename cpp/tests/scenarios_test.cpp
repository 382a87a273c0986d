// The scenario search, the union of its cuts and Monte Carlo beside a truth table, for the
// sanitizers.
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <random>

#include "graphs/disjoint_sets.hpp"
#include "scenarios/bounds.hpp"
#include "scenarios/monte_carlo.hpp"

using namespace netnines::scenarios;

#define CHECK(condition) \
  ((condition) ? void() : (std::printf("line %d: %s\n", __LINE__, #condition), std::exit(1)))

namespace {

constexpr int kNodes = 5, kLinks = 9, kElements = 10;

struct Case {
  std::vector<std::pair<int, int>> ends;
  std::vector<std::vector<int>> needs;
  std::vector<std::pair<double, double>> chances;
  std::vector<int> terminals;

  Case(unsigned seed, bool all_nodes)
      : terminals(all_nodes ? std::vector{0, 1, 2, 3, 4} : std::vector{0, 2}) {
    std::mt19937 random(seed);
    for (int link = 0; link < kLinks; ++link) {
      ends.push_back({link % kNodes, (link + 1 + link / kNodes) % kNodes});
      needs.push_back({link});
      if (const int shared = random() % kElements; shared != link) needs.back().push_back(shared);
    }
    for (int element = 0; element < kElements; ++element) {
      const double down = (1 + random() % 100) * 1e-3;
      chances.push_back({1 - down, down});
    }
  }

  double unavailability() const {
    double sum = 0;
    for (int state = 0; state < 1 << kElements; ++state) {
      const auto is_down = [&](int element) { return state >> element & 1; };
      netnines::DisjointSets parts;
      parts.reset(kNodes);
      for (int link = 0; link < kLinks; ++link)
        if (std::none_of(needs[link].begin(), needs[link].end(), is_down)) parts.join(ends[link]);
      double chance = !parts.together(terminals);
      for (int e = 0; e < kElements; ++e)
        chance *= is_down(e) ? chances[e].second : chances[e].first;
      sum += chance;
    }
    return sum;
  }
};

}  // namespace

int main() {
  const auto never = [] { return false; };
  for (unsigned seed = 0; seed < 12; ++seed) {
    const Case example(seed, seed % 2);
    const RiskGraph graph(kNodes, example.ends, std::vector<bool>(kLinks), example.needs,
                          example.terminals, true);
    const Chances chances(example.chances, 0);
    const double truth = example.unavailability();
    for (double threshold : {1e-2, 1e-4, 1e-30}) {
      const Found found = find_cuts(graph, chances, {}, threshold, 1 << 20, 3, never);
      for (bool stopped : {false, true}) {
        const netnines::StopFlag stop = stopped;
        const Union all = CutUnion(chances, threshold, stop).of(found.cuts);
        const double more = found.omitted.total + all.more.total;
        CHECK(all.any - all.less.total < truth + 1e-14 && truth < all.any + more + 1e-14);
        CHECK(stopped || threshold > 1e-30 || more + all.less.total < 1e-20);
      }
    }
    // The mean of one site is the two-terminal question.
    const Found found = find_cuts(graph, chances, {}, 1e-30, 1 << 20, 1, never);
    const auto sites =
        bounds_for_sites(graph, found, chances, 1e-30, std::vector(kNodes, -1), {0, 0, 1, 0, 0},
                         std::vector(kElements, 1.0), 1 << 20, never);
    CHECK(std::abs(sites.mean.down - Case(seed, false).unavailability()) < 1e-12);
    CHECK(find_cuts(graph, chances, {}, 1e-30, 0, 2, never).short_of_memory);
    const MonteCarlo sampler(graph, chances, {});
    const auto [draws, outages] = sampler.draw(8192, seed, 3, never);
    CHECK(sampler.draw(8192, seed, 1, never) == std::pair(draws, outages));
    const double expected = truth / sampler.chance_of_a_failure() * draws;
    CHECK(std::abs(outages - expected) < 5 * std::sqrt(expected) + 2);
  }
}
