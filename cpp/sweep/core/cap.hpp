// Which states of a layer go on. A histogram of their weights gives a threshold, so nothing is
// sorted, and whether a state stays depends on itself alone, whichever thread meets it.
#pragma once

#include <algorithm>
#include <bit>
#include <vector>

#include "common/random.hpp"
#include "sweep/core/state.hpp"

namespace netnines {

// Four bins for each power of two: the exponent and two bits of the mantissa.
inline size_t bin_of(double weight) { return std::bit_cast<Word>(weight) >> 50; }
inline double bin_floor(size_t bin) { return std::bit_cast<double>(Word(bin) << 50); }

// A number in [0, 1) that looks random but is fixed by the hash.
inline double uniform_of(Word hash) {
  hash = (hash ^ (hash >> 31)) * 0xBF58476D1CE4E5B9u;
  hash = (hash ^ (hash >> 29)) * 0x94D049BB133111EBu;
  return fraction_of(hash ^ (hash >> 32));
}

// Weights from `keep_from` up are kept and those under `drop_below` dropped. Ties are common, so of
// those in between only a share is kept.
struct Threshold {
  double keep_from = 0, drop_below = 0, share = 0;
};

class Histogram {
 public:
  void add_all(const Word* weights, size_t count, size_t stride) {
    size_t lowest = lowest_, highest = highest_;
    for (size_t i = 0; i < count; ++i) {
      const size_t bin = std::min(bin_of(std::bit_cast<double>(weights[i * stride])), kBins - 1);
      ++counts_[bin];
      lowest = std::min(lowest, bin);
      highest = std::max(highest, bin);
    }
    lowest_ = lowest, highest_ = highest;
  }

  void absorb(Histogram& other) {
    for (size_t bin = other.lowest_; bin <= other.highest_; ++bin)
      counts_[bin] += other.counts_[bin];
    lowest_ = std::min(lowest_, other.lowest_);
    highest_ = std::max(highest_, other.highest_);
    other.clear();
  }

  void clear() {
    for (size_t bin = lowest_; bin <= highest_; ++bin) counts_[bin] = 0;
    lowest_ = kBins;
    highest_ = 0;
  }

  // Keeps about `cap` of the `count` states, and fewer if the rest weigh under `allowance`.
  Threshold threshold(size_t count, size_t cap, double allowance) const {
    double dropped = 0;
    for (size_t bin = lowest_; bin <= highest_; ++bin) {
      const size_t here = counts_[bin];
      if (!here) continue;
      dropped += double(here) * bin_floor(bin + 1);
      if (dropped > allowance && count - here < cap) {
        if (count <= cap) return {bin_floor(bin), bin_floor(bin), 0};
        return {bin_floor(bin + 1), bin_floor(bin), double(cap - (count - here)) / double(here)};
      }
      count -= here;
    }
    return {2, 2, 0};
  }

  // The weight w for which keeping each state with chance min(1, weight / w) leaves about `cap`.
  double resampling_weight(size_t count, size_t cap) const {
    if (count <= cap) return 0;
    double lighter = 0;
    for (size_t bin = lowest_; bin <= highest_; ++bin) {
      const double above = bin_floor(bin + 1);
      lighter += double(counts_[bin]) * bin_floor(bin);
      count -= counts_[bin];
      if (double(count) + lighter / above <= double(cap)) return above;
    }
    return bin_floor(highest_ + 1) * std::max(1.0, lighter / bin_floor(highest_ + 1) / double(cap));
  }

 private:
  static constexpr size_t kBins = 4224;  // weights are probabilities; resampled ones may pass 1
  std::vector<std::uint32_t> counts_ = std::vector<std::uint32_t>(kBins);
  size_t lowest_ = kBins, highest_ = 0;
};

}  // namespace netnines
