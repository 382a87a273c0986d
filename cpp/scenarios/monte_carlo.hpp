// Monte Carlo over the scenarios in which something is down, at a cost that grows only with the
// failures: they are drawn by their gaps, and only terminals whose usual path they hit are checked.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

#include "common/random.hpp"
#include "common/run_until.hpp"
#include "scenarios/cuts.hpp"
#include "scenarios/risk_graph.hpp"

namespace netnines::scenarios {

class MonteCarlo {
 public:
  // The `single_points` are taken to be up. The network must work with everything up.
  MonteCarlo(const RiskGraph& graph, const Chances& chances, const std::vector<int>& single_points)
      : graph_(graph), links_of_(graph.links_of(chances.size())), relying_on_(graph.needs.size()) {
    std::vector<double> price = chances.down;
    for (int element : single_points) price[element] = 0;
    double sum = 0;
    for (std::size_t e = 0; e < chances.size(); ++e) {
      // Beyond 40 the chance of being up is below rounding, and would swamp the sum.
      if (price[e] > kTiny)
        sum += price[e] < 0.5 ? -std::log1p(-price[e]) : std::min(-std::log(chances.up[e]), 40.0);
      hazard_.push_back(sum);
    }
    some_ = -std::expm1(-sum);
    PathFinder finder(graph);
    for (std::size_t rank = 1; rank < graph.terminals.size(); ++rank) {
      const int terminal = graph.terminals[rank];
      if (finder.find(terminal, price))
        finder.for_each_link_of_path([&](int link) { relying_on_[link].push_back(terminal); });
    }
  }

  double chance_of_a_failure() const { return some_; }

  // Draws up to so many scenarios with a failure. Gives their number, and that of the outages.
  std::pair<std::size_t, std::size_t> draw(std::size_t most, std::uint64_t seed,
                                           std::size_t threads,
                                           const ShouldStop& should_stop) const {
    std::atomic<std::size_t> next = 0, draws = 0, outages = 0;
    run_until(should_stop, threads, [&](std::size_t, StopFlag& stop) {
      Scratch scratch(graph_);
      // Each batch has its own seed, so that the number of threads changes nothing.
      for (std::size_t batch; !stop && (batch = next++) * kBatch < most;) {
        Random random(seed + batch);
        std::size_t drawn = 0, failed = 0;
        for (; drawn < kBatch && !stop; ++drawn) failed += is_outage(random, scratch);
        draws += drawn;
        outages += failed;
      }
    });
    return {draws.load(), outages.load()};
  }

 private:
  static constexpr std::size_t kBatch = 1024;

  // Marks hold the number of the draw or the search that set them, so none is ever cleared.
  struct Scratch {
    std::vector<std::size_t> link_down, in_doubt, seen;
    std::vector<int> doubtful, queue;
    std::size_t draw = 0, search = 0;

    explicit Scratch(const RiskGraph& graph)
        : link_down(graph.needs.size()), in_doubt(graph.into.size()), seen(graph.into.size()) {}
  };

  bool is_outage(Random& random, Scratch& s) const {
    ++s.draw;
    s.doubtful.clear();
    auto failed = hazard_.begin();
    for (double at = -std::log1p(-some_ * random.fraction()); at < hazard_.back();) {
      failed = std::upper_bound(failed, hazard_.end(), at);
      take_down(int(failed - hazard_.begin()), s);
      at = *failed - std::log(1 - random.fraction());
    }
    return !std::all_of(s.doubtful.begin(), s.doubtful.end(),
                        [&](int terminal) { return is_reached(terminal, s); });
  }

  void take_down(int element, Scratch& s) const {
    for (int link : links_of_[element]) {
      s.link_down[link] = s.draw;
      for (int terminal : relying_on_[link])
        if (std::exchange(s.in_doubt[terminal], s.draw) != s.draw) s.doubtful.push_back(terminal);
    }
  }

  bool is_reached(int terminal, Scratch& s) const {
    s.queue.assign(1, terminal);
    s.seen[terminal] = ++s.search;
    for (std::size_t at = 0; at < s.queue.size(); ++at) {
      for (const auto [tail, link] : graph_.into[s.queue[at]]) {
        if (s.link_down[link] == s.draw || s.seen[tail] == s.search) continue;
        if (graph_.rank[tail] < graph_.rank[terminal]) return true;
        s.seen[tail] = s.search;
        s.queue.push_back(tail);
      }
    }
    return false;
  }

  const RiskGraph& graph_;
  std::vector<double> hazard_;  // -log of the chance that all elements up to this one are up
  double some_;
  std::vector<std::vector<int>> links_of_, relying_on_;
};

}  // namespace netnines::scenarios
