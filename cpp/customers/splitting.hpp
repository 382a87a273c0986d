// Multilevel splitting: an unbiased estimate of the chance of a large outage, however rare.
//
// At level t each element is down with its chance to the power of t: all are at 0, and 1 is the
// truth. A scenario goes from one level to the next by repairs at random. Those that are still
// outages are copied until there are as many as before, and their shares multiply to the estimate.
#pragma once

#include <cmath>

#include "common/random.hpp"
#include "customers/likely_scenarios.hpp"

namespace netnines {

class Splitting {
 public:
  Splitting(const AccessNetwork& network, const FailingElements& elements, double threshold,
            Word seed)
      : elements_(elements),
        count_(elements.chances.size()),
        words_(count_ / 64 + 1),
        threshold_(threshold),
        lost_(network),
        counter_(scramble(seed)),
        stays_down_(count_),
        down_in_(count_) {}

  // The share of outages at each of the rising `levels`, with 64 scenarios a batch. The list ends
  // early at a share of 0, and is empty if the work was stopped.
  std::vector<double> shares(const std::vector<double>& levels, size_t batches,
                             const Settings& settings) {
    StopCheck stop(settings);
    std::vector<Word> parents(words_), outages;
    for (size_t e = 0; e < count_; ++e) parents[e / 64] |= Word(1) << e % 64;
    std::vector<double> shares;
    double last_level = 0;
    for (double level : levels) {
      for (size_t e = 0; e < count_; ++e)
        stays_down_[e] = std::pow(elements_.chances[e].second, level - last_level);
      last_level = level;
      // The parents take turns from a random one on, so each expects the same number of copies.
      size_t turn = scramble(counter_++) % (parents.size() / words_);
      outages.clear();
      for (size_t batch = 0; batch < batches; ++batch) {
        if (stop.expired()) return {};
        keep_outages(parents, turn, outages);
      }
      shares.push_back(double(outages.size() / words_) / double(batches * kSets));
      if (outages.empty()) break;
      std::swap(parents, outages);
    }
    return shares;
  }

 private:
  static constexpr size_t kSets = LostCustomers::kSets;

  // A scenario has a bit for each element that is down.
  void keep_outages(const std::vector<Word>& parents, size_t& turn, std::vector<Word>& outages) {
    batch_.assign(kSets * words_, 0);
    for (size_t set = 0; set < kSets; ++set, ++turn) {
      const Word* const parent = &parents[turn * words_ % parents.size()];
      for (size_t word = 0; word < words_; ++word) {
        for (Word rest = parent[word]; rest; rest &= rest - 1) {
          const size_t e = 64 * word + size_t(std::countr_zero(rest));
          const Word down = fraction_of(scramble(counter_++)) < stays_down_[e];
          batch_[set * words_ + word] |= down << e % 64;
          down_in_[e] |= down << set;
        }
      }
    }
    for (size_t e = 0; e < count_; ++e)
      if (down_in_[e]) lost_.fail_in(elements_.parts[e], down_in_[e]);
    const LostCustomers::Losses losses = lost_.losses(true);
    for (size_t e = 0; e < count_; ++e)
      if (std::exchange(down_in_[e], 0)) lost_.restore(elements_.parts[e]);
    for (size_t set = 0; set < kSets; ++set) {
      const Word* const scenario = &batch_[set * words_];
      if (losses[set] >= threshold_) outages.insert(outages.end(), scenario, scenario + words_);
    }
  }

  const FailingElements& elements_;
  const size_t count_, words_;
  const double threshold_;
  LostCustomers lost_;
  Word counter_;
  std::vector<double> stays_down_;
  std::vector<Word> down_in_, batch_;  // by element, the sets in which it is down; and by set
};

}  // namespace netnines
