// For the sanitizers: the two exact methods beside each other, whole and after the reductions.
#include <cstdio>
#include <cstdlib>
#include <random>

#include "exact/all_pairs.hpp"
#include "exact/in_place.hpp"
#include "exact/subsets.hpp"
#include "reduce/split.hpp"

using namespace netnines;

namespace {

void require_close(double a, double b) {
  if (std::abs(a - b) <= 1e-11 * std::max(a, b)) return;
  std::printf("%.17g is not %.17g\n", a, b);
  std::exit(1);
}

std::vector<int> numbers(size_t count) {
  std::vector<int> all(count);
  std::iota(all.begin(), all.end(), 0);
  return all;
}

double up_after_reductions(size_t nodes, const std::vector<Graph::Ends>& ends,
                           const std::vector<Chance>& chances) {
  Tape<double> tape({});
  for (auto [up, down] : chances) tape.chances.emplace_back(up, down);
  tape.chances.resize(ends.size() + nodes, {1, 0});
  const System system{nodes, ends, std::vector<bool>(ends.size()), {}, numbers(nodes)};
  const Split split = Splitter(system, tape).run().value();
  double up = tape.all_up(split.factors).first;
  for (const Block& block : split.blocks) {
    std::vector<Graph::Ends> own;
    std::vector<Chance> own_chances;
    for (const Edge& link : block.links) {
      own.emplace_back(link.source, link.target);
      own_chances.push_back({tape.chances[link.element].first, tape.chances[link.element].second});
    }
    up *= SubsetRecurrence(nodes, own, own_chances, block.terminals, {}).availability().up;
  }
  return up;
}

void check(size_t nodes, double density, std::mt19937& random) {
  std::uniform_real_distribution<double> uniform;
  std::vector<Graph::Ends> ends;
  std::vector<Chance> chances;
  for (int u = 0; u < int(nodes); ++u)
    for (int v = u + 1; v < int(nodes); ++v) {
      if (v > u + 1 && uniform(random) > density) continue;
      const double down = uniform(random);
      ends.emplace_back(u, v);
      chances.push_back({1 - down, down});
    }
  Settings settings;
  settings.threads = 3;
  const size_t links = ends.size();
  const Graph graph(nodes, ends, std::vector<bool>(links), std::vector<std::vector<int>>(links), 0,
                    numbers(nodes));
  const Chance swept = InPlaceSweep(graph, settings).run(numbers(links), chances);
  const Chance summed = SubsetRecurrence(nodes, ends, chances, numbers(nodes), {}).availability();
  require_close(swept.up, summed.up);
  require_close(swept.down, summed.down);
  require_close(swept.up, up_after_reductions(nodes, ends, chances));

  // The availability is linear in one link's, and the importance is its slope.
  const std::vector<int> pair{0, int(nodes) - 1};
  SubsetRecurrence whole(nodes, ends, chances, pair, settings);
  const std::vector<Chance> perfect(nodes, {1, 0});
  const auto apart =
      AllPairs(ends, chances, perfect, 1 << 30, settings).apart(numbers(nodes), nodes, false);
  require_close(apart[nodes - 1], whole.availability().down);
  const double gain = whole.importance()[0] * std::exchange(chances[0], {0, 1}).up;
  const double without = SubsetRecurrence(nodes, ends, chances, pair, {}).availability().up;
  require_close(whole.availability().up, without + gain);
}

}  // namespace

int main() {
  std::mt19937 random(0);
  for (size_t nodes = 2; nodes <= 10; ++nodes)
    for (double density : {0.1, 0.2, 0.4, 1.0}) check(nodes, density, random);
}
