// The scenario search against every state judged in turn, with threads that share its verdicts.
#include <cstdio>
#include <cstdlib>
#include <thread>

#include "traffic/optimal.hpp"
#include "traffic/shortest.hpp"
#include "traffic/study.hpp"

using namespace netnines::traffic;

namespace {

const netnines::ShouldStop kNever = [] { return false; };
const Solver kNoSolver = [](const Indices&) { return std::optional<Solution>(); };

Model random_model(unsigned seed) {
  std::mt19937 random(seed);
  const Index nodes = 5;
  std::vector<Arc> arcs;
  std::vector<Element> elements;
  for (Index link = 0; link < 8; ++link) {
    const Index u = link % nodes, v = (u + 1 + link / nodes) % nodes;
    const double capacity = double(4 + random() % 8), metric = double(1 + random() % 2);
    arcs.push_back({u, v, capacity, metric, 1});
    arcs.push_back({v, u, capacity, metric, 1});
    elements.push_back({0.9, 0.1, 1, {2 * link, 2 * link + 1}});
  }
  const std::vector<Bundle> bundles{{{0, 16}, 2}, {{1, 17}, 2}};
  arcs.push_back(arcs[0]), arcs.push_back(arcs[1]);
  elements.push_back({0.9, 0.1, 1, {16, 17}});
  elements.push_back({0.95, 0.05, 1, {0, 1, 6, 7}});
  std::vector<Demand> demands;
  for (Index source = 1; source < nodes; ++source)
    demands.push_back({source, Index(random() % source), 3, source == 1 ? 2 : kInfinity,
                       source % 2});
  return Model(nodes, arcs, demands, elements, bundles);
}

// Without a solver the optimal routing leaves some scenarios open, so the two intervals must meet.
template <class Routing>
bool agrees(const Model& model) {
  Study<Routing> study(model, 1 << 20);
  if (!study.start(kNever, kNoSolver)) return true;
  const Pass pass{0, 0.01, 100, 5, 1, false, true};
  std::vector<Tally> tallies{study.top(pass, kNever, kNoSolver), {}, {}};
  const Forks forks = unpacked(packed(tallies[0].forks));
  std::thread other([&] { tallies[1] = study.slice(forks, 0, 2, pass, kNever, kNoSolver); });
  tallies[2] = study.slice(forks, 1, 2, pass, kNever, kNoSolver);
  other.join();
  double down = 0, open = 0, up = 0, bad = 0, untold = 0;
  for (const Tally& each : tallies) down += each.down, open += each.down_open, up += each.up;
  for (Index bits = 0; bits < Index(1) << model.elements.size(); ++bits) {
    Indices state;
    double chance = 1;
    for (Index e = 0; e < model.elements.size(); ++e) {
      if (bits >> e & 1) state.push_back(e);
      chance *= bits >> e & 1 ? model.elements[e].down : model.elements[e].up;
    }
    const auto counts = study.count_bad({state}, kNever, kNoSolver);
    bad += chance * double(counts[1]), untold += chance * double(counts[2]);
  }
  return std::abs(up + down + open - 1) < 1e-12 && down <= bad + untold + 1e-12 &&
         bad <= down + open + 1e-12;
}

// A grid with ties, a bundle, a shared risk, priorities and latency limits.
Model random_grid(unsigned seed) {
  std::mt19937 random(seed);
  const Index width = 3, nodes = 9;
  std::vector<Arc> arcs;
  std::vector<Element> elements;
  auto add_link = [&](Index u, Index v, double metric) {
    const double capacity = double(3 + seed % 8 * 2 + random() % 8);
    elements.push_back({0.9, 0.1, 1, {Index(arcs.size()), Index(arcs.size() + 1)}});
    arcs.push_back({u, v, capacity, metric, 1}), arcs.push_back({v, u, capacity, metric, 1});
  };
  add_link(1, 4, 1), add_link(1, 4, 1);
  for (Index u = 0; u < nodes; ++u) {
    if ((u + 1) % width) add_link(u, u + 1, double(1 + random() % 2));
    if (u + width < nodes) add_link(u, u + width, double(1 + random() % 2));
  }
  elements.push_back({0.9, 0.1, 1, {0, 1, 10, 11}});
  std::vector<Demand> demands;
  for (Index d = 0; d < 12; ++d) {
    const Index source = Index(random() % nodes);
    const Index target = Index((source + 1 + random() % 8) % nodes);
    demands.push_back({source, target, double(1 + random() % 3), d ? kInfinity : 4, d % 2});
  }
  const Index min_links = 1 + seed % 2;
  return Model(nodes, arcs, demands, elements, {{{0, 2}, min_links}, {{1, 3}, min_links}});
}

// Screening against routing, for each state of up to four failures. Those that are no deeper than
// the detours must all be told.
bool screens_truly(const Model& model, size_t depth) {
  netnines::StopCheck stop(kNever);
  const Detours detours = *DetourBuilder(model, depth).build(1 << 26, stop);
  Screen screen(model, detours);
  ShortestRouting routing(model);
  routing.start(stop);
  Verdict verdict(model.elements.size());
  std::vector<Screened> found;
  for (Index bits = 0; bits < Index(1) << model.elements.size(); ++bits) {
    if (std::popcount(bits) > 3) continue;
    Indices down, further;
    for (Index e = 0; e < model.elements.size(); ++e) (bits >> e & 1 ? down : further).push_back(e);
    screen.judge(down, further, found);
    down.push_back(kNone);
    for (const Screened& each : found) {
      down.back() = each.element;
      routing.judge(down, true, stop, kNoSolver, verdict);
      const Verdict::Figures& is = verdict.is;
      if (is.bad ? each.good : each.bad) return false;
      if (down.size() <= depth && each.good == each.bad) return false;
      if (is.dropped < each.least_dropped - 1e-14 || is.dropped > each.most_dropped + 1e-14)
        return false;
    }
  }
  return true;
}

}  // namespace

int main() {
  for (unsigned seed = 0; seed < 24; ++seed) {
    if (screens_truly(random_grid(seed), 1 + seed % 3)) continue;
    std::printf("screening is wrong for seed %u\n", seed);
    return EXIT_FAILURE;
  }
  for (unsigned seed = 0; seed < 4; ++seed) {
    const Model model = random_model(seed);
    if (agrees<ShortestRouting>(model) && agrees<OptimalRouting>(model)) continue;
    std::printf("the search is wrong for seed %u\n", seed);
    return EXIT_FAILURE;
  }
}
