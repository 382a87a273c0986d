// The likely minimal cuts, by random contraction (Karger) for any monotone service.
#pragma once

#include <map>
#include <utility>

#include "sla/model.hpp"

namespace netnines::sla {

class CutSearch {
 public:
  CutSearch(const Model& model, uint64_t seed)
      : model_(model), reach_(model.service), random_(seed) {
    // Long outages may have other cuts than short ones.
    lengths_.emplace_back(model, 0);
    for (double level : model.levels)
      for (double share : {0.25, 1.0}) lengths_.emplace_back(model, share * level);
  }

  // The cuts, likeliest first, and an estimate of the share of outages that have other cuts.
  std::pair<std::vector<Cut>, double> run(const ShouldStop& should_stop) {
    const size_t size = model_.elements.size() + model_.service.links.size();
    const size_t most = std::min(kMostWork / size, kMostTrials);
    const size_t fewest = std::min(64 * model_.elements.size(), most);
    StopCheck stop(should_stop, /*first_wait=*/0);
    double missing = 1;
    for (size_t trials = 0, goal = fewest; missing > kMissing && trials < most; goal *= 2) {
      for (; trials < std::min(goal, most); ++trials) {
        if (stop.expired_after(size)) return {likeliest(), 1};
        ++times_found_[contract(trials % 2)];
      }
      missing = share_found_once();
    }
    return {likeliest(), missing};
  }

 private:
  static constexpr size_t kMostWork = 40'000'000, kMostTrials = 200'000;
  static constexpr double kMissing = 2e-3, kLeastShare = 1e-7;

  // With all down, repair in a random order whatever leaves the service down. A weighted order
  // favours the likely cuts, and an even one those of few elements.
  Cut contract(bool weighted) {
    order_.clear();
    for (int element = 0; element < int(model_.elements.size()); ++element) {
      const double weight = weighted ? std::log1p(1 / model_.elements[element].odds()) : 1;
      order_.emplace_back(random_.exponential() / weight, element);
      reach_.fail(element);
    }
    std::sort(order_.begin(), order_.end());
    reach_.is_up();
    Cut cut;
    for (auto [time, element] : order_)
      if (!reach_.repair_if_still_down(element)) cut.push_back(element);
    for (int element : cut) reach_.repair(element);
    std::sort(cut.begin(), cut.end());
    return cut;
  }

  double total(const Overlaps& overlaps, int most_times = kMostTrials) const {
    double sum = 0;
    for (const auto& [cut, times] : times_found_)
      if (times <= most_times) sum += overlaps.mean_count(cut);
    return sum;
  }

  // Good and Turing: what was found only once is about as much as was never found.
  double share_found_once() const {
    double share = 0;
    for (const Overlaps& overlaps : lengths_)
      if (const double once = total(overlaps, 1)) share = std::max(share, once / total(overlaps));
    return share;
  }

  std::vector<Cut> likeliest() const {
    std::vector<double> totals;
    for (const Overlaps& overlaps : lengths_) totals.push_back(total(overlaps));
    std::multimap<double, Cut, std::greater<>> ranked;
    for (const auto& [cut, times] : times_found_) {
      double share = 0;
      for (size_t i = 0; i < totals.size(); ++i)
        if (totals[i] > 0) share = std::max(share, lengths_[i].mean_count(cut) / totals[i]);
      if (share > kLeastShare) ranked.emplace(share, cut);
    }
    std::vector<Cut> cuts;
    for (auto& [share, cut] : ranked) cuts.push_back(std::move(cut));
    return cuts;
  }

  const Model& model_;
  Reach reach_;
  Random random_;
  std::vector<Overlaps> lengths_;
  std::vector<std::pair<double, int>> order_;
  std::map<Cut, int> times_found_;
};

}  // namespace netnines::sla
