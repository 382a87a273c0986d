// The scenario search: all cuts down to some probability, and a bound on the chance of the others.
//
// A scenario fixes some elements up or down. While a terminal still has a path, only the free
// elements of that path are hot. The children are: the first hot one down; the first up and the
// second down; and so on. A scenario with no path is a cut. One below the threshold is omitted.
//
// Paths that share no free element fail independently, and a cut must break them all. In a dense
// network the product of their chances omits a scenario long before its own chance would.
//
// Where only large outages count, a part with too few customers is no cut yet. The search goes on
// from that scenario with each later terminal, until the parts together have enough.
#pragma once

#include <algorithm>
#include <atomic>
#include <cmath>
#include <cstdint>
#include <optional>
#include <vector>

#include "common/run_until.hpp"
#include "scenarios/cuts.hpp"
#include "scenarios/risk_graph.hpp"

namespace netnines::scenarios {

struct Found {
  Cuts cuts;
  Omitted omitted;
  double likeliest_omitted = 0;  // by the guide
  std::size_t scenarios = 0;
  bool stopped = false, short_of_memory = false;
};

class CutSearch {
 public:
  // No scenario needs to fail one of the `single_points`: each is a cut by itself.
  CutSearch(const RiskGraph& graph, const Chances& chances, const std::vector<int>& single_points,
            double threshold, std::size_t memory, StopFlag& stop)
      : graph_(graph),
        chances_(chances),
        threshold_(threshold),
        memory_(memory),
        stop_(stop),
        finder_(graph),
        is_lost_(graph.into.size()) {
    for (double guide : chances.guide)
      free_price_.push_back(std::pow(guide + kTiny, kPriceExponent));
    price_ = free_price_;
    for (int element : single_points) price_[element] = 0;
    found.omitted = Omitted(chances.size());
  }

  void search(int terminal) {
    aim_after_ = finder_.visits + kVisitsBeforeAiming * graph_.into.size();
    found.omitted.total += expand(terminal, 1.0, 1.0);
  }

  Found found;

 private:
  // What is omitted below a child grows about as this power of its probability.
  static constexpr double kPriceExponent = 0.6;
  static constexpr std::size_t kDeepest = 400;  // keeps the recursion within a thread's stack
  static constexpr double kPackingDepth = 0.01;  // of the threshold: more paths then gain little
  static constexpr std::size_t kVisitsBeforeAiming = 50;  // for each node, so that aiming pays
  // A search of all later terminals is worth its cost only this far above the threshold.
  static constexpr double kWorthGoingOn = 100;

  // Gives the chance that is omitted below this scenario.
  double expand(int terminal, double chance, double guide) {
    ++found.scenarios;
    if (!finder_.find(terminal, price_)) return cut_off(terminal, chance, guide);
    const std::size_t first = hot_.size();
    finder_.for_each_link_of_path([&](int link) {
      for (int element : graph_.needs[link])
        if (price_[element] > 0) hot_.push_back(element);
    });
    std::sort(hot_.begin() + first, hot_.end(),
              [&](int a, int b) { return std::pair(price_[a], a) > std::pair(price_[b], b); });
    hot_.erase(std::unique(hot_.begin() + first, hot_.end()), hot_.end());
    if (const auto rest = by_disjoint_paths(terminal, chance, guide)) {
      hot_.resize(first);
      return *rest;
    }
    double omitted = 0;
    for (std::size_t at = first; at < hot_.size(); ++at) {
      const int element = hot_[at];
      const double child_guide = guide * chances_.guide[element];
      double lost = chance * chances_.down[element];
      if (child_guide >= threshold_ && down_.size() < kDeepest && !stop_) {
        price_[element] = kDown;
        down_.push_back(element);
        lost = expand(terminal, lost, child_guide);
        down_.pop_back();
      } else {
        found.likeliest_omitted = std::max(found.likeliest_omitted, child_guide);
      }
      price_[element] = 0;
      found.omitted.through[element] += lost;
      omitted += lost;
    }
    for (std::size_t at = first; at < hot_.size(); ++at) price_[hot_[at]] = free_price_[hot_[at]];
    hot_.resize(first);
    return omitted;
  }

  // The chance to omit, if disjoint paths put the scenario's cuts below the threshold. The first
  // is the path that was found last.
  std::optional<double> by_disjoint_paths(int terminal, double chance, double guide) {
    if (parts_ == 0 && finder_.visits > aim_after_) {
      finder_.aim(terminal, free_price_);
      aim_after_ = SIZE_MAX;
    }
    barred_.clear();
    do {
      const auto [path_down, path_guide] = bar_path();
      chance *= path_down;
      guide *= path_guide;
    } while (guide >= kPackingDepth * threshold_ && finder_.find(terminal, price_, true));
    for (const Barred& each : barred_) price_[each.element] = free_price_[each.element];
    if (guide >= threshold_) return {};
    // While an element is down, so is its path.
    for (const auto [element, path_down] : barred_)
      found.omitted.through[element] += chance * (chances_.down[element] / path_down);
    found.likeliest_omitted = std::max(found.likeliest_omitted, guide);
    return chance;
  }

  // Keeps later paths off the last one's free elements. Gives its chance to be down, and its guide.
  std::pair<double, double> bar_path() {
    const std::size_t first = barred_.size();
    double down = 0, guide = 0;
    finder_.for_each_link_of_path([&](int link) {
      for (int element : graph_.needs[link]) {
        if (price_[element] == 0 || price_[element] == kDown) continue;
        price_[element] = kDown;
        barred_.push_back({element, 0});
        down += (1 - down) * chances_.down[element];
        guide += (1 - guide) * chances_.guide[element];
      }
    });
    for (std::size_t at = first; at < barred_.size(); ++at) barred_[at].path_down = down;
    return {down, guide};
  }

  // For a scenario in which the terminal has no path. Gives the chance that is omitted below it.
  double cut_off(int terminal, double chance, double guide) {
    const std::size_t severed_before = severed_.size();
    const double lost_before = lost_customers_;
    finder_.for_each_link_of_cut([&](int link) { severed_.push_back(link); });
    if (graph_.affecting > 0)
      for (int node : finder_.part()) lost_customers_ += graph_.customers[node];
    double omitted = 0;
    if (lost_customers_ >= graph_.affecting) {
      record_cut();
    } else if (guide >= kWorthGoingOn * threshold_ && parts_ < kDeepest) {
      omitted = std::min(expand_later(terminal, chance, guide), chance);
    } else {
      omitted = chance;
      found.likeliest_omitted = std::max(found.likeliest_omitted, guide);
    }
    severed_.resize(severed_before);
    lost_customers_ = lost_before;
    return omitted;
  }

  double expand_later(int terminal, double chance, double guide) {
    const std::vector<int> part = finder_.part();
    for (int node : part) is_lost_[node] = true;
    ++parts_;
    double omitted = 0;
    for (std::size_t rank = graph_.rank[terminal] + 1; rank < graph_.terminals.size(); ++rank)
      if (const int later = graph_.terminals[rank]; !is_lost_[later] && !stop_)
        omitted += expand(later, chance, guide);
    --parts_;
    for (int node : part) is_lost_[node] = false;
    return omitted;
  }

  // The failed elements, less those that the links around the severed parts do not need.
  void record_cut() {
    const auto is_down = [&](int link) {
      const auto& needs = graph_.needs[link];
      return std::any_of(needs.begin(), needs.end(), [&](int e) { return price_[e] == kDown; });
    };
    cut_.clear();
    for (int element : down_) {
      price_[element] = 0;
      if (std::all_of(severed_.begin(), severed_.end(), is_down)) continue;
      price_[element] = kDown;
      cut_.push_back(element);
    }
    for (int element : down_) price_[element] = kDown;
    std::sort(cut_.begin(), cut_.end());
    found.cuts.add(cut_, chances_);
    if (found.cuts.bytes() > memory_) stop_ = found.short_of_memory = true;
  }

  const RiskGraph& graph_;
  const Chances& chances_;
  const double threshold_;
  const std::size_t memory_;
  StopFlag& stop_;
  PathFinder finder_;
  std::vector<bool> is_lost_;  // by node: whether it is in one of the parts that are cut off
  std::size_t parts_ = 0, aim_after_ = 0;
  double lost_customers_ = 0;
  struct Barred {
    int element;
    double path_down;
  };
  std::vector<Barred> barred_;
  std::vector<double> free_price_;
  std::vector<double> price_;  // 0 for what is fixed up, kDown for what is fixed down
  std::vector<int> down_, hot_, severed_, cut_;
};

// A search that was stopped finds nothing.
inline Found find_cuts(const RiskGraph& graph, const Chances& chances,
                       const std::vector<int>& single_points, double threshold, std::size_t memory,
                       std::size_t threads, const ShouldStop& should_stop) {
  std::vector<Found> parts(threads = std::min(threads, graph.terminals.size()));
  std::atomic<std::size_t> next = 1;
  Found all;
  all.stopped = !run_until(should_stop, threads, [&](std::size_t thread, StopFlag& stop) {
    CutSearch search(graph, chances, single_points, threshold, memory / threads, stop);
    for (std::size_t rank; !stop && (rank = next++) < graph.terminals.size();)
      search.search(graph.terminals[rank]);
    parts[thread] = std::move(search.found);
  });
  for (const Found& part : parts) all.short_of_memory |= part.short_of_memory;
  if (all.stopped) return all;
  all.omitted = Omitted(chances.size());
  for (const int& element : single_points) all.cuts.add({&element, 1}, chances);
  for (const Found& part : parts) {
    for (const auto& cut : part.cuts.list) all.cuts.add(part.cuts.of(cut), chances);
    all.omitted.add(part.omitted);
    all.likeliest_omitted = std::max(all.likeliest_omitted, part.likeliest_omitted);
    all.scenarios += part.scenarios;
  }
  all.cuts.sort();
  return all;
}

}  // namespace netnines::scenarios
