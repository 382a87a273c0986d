// The unavailability of every set of links, in one array indexed by bit mask.
//
// The array starts as 1 where the set leaves a terminal cut off and 0 elsewhere. Each element then
// makes one pass, f[S] = up f[S] + down f[S without the links that it takes down]. Passes commute,
// so those of the low links run on a block while it is in the cache, and three share one reading.
#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <vector>

#include "common/workers.hpp"
#include "sweep/core/limits.hpp"
#include "sweep/core/vectors.hpp"

namespace netnines {

struct Arc {
  size_t from, to, link;
};

struct Risk {
  Word links;  // the bit mask of those that it takes down
  Chance chance;
};

class Subnetworks {
 public:
  // Node 0 must reach the other terminals. The table has 2^links entries.
  Subnetworks(size_t nodes, std::vector<Arc> arcs, std::vector<size_t> terminals,
              std::vector<Chance> links, double* table, const Settings& settings)
      : nodes_(nodes),
        arcs_(std::move(arcs)),
        terminals_(std::move(terminals)),
        links_(std::move(links)),
        table_(table),
        block_bits_(std::min(links_.size(), kBlockBits)),
        block_(size_t(1) << block_bits_),
        blocks_(size_t(1) << (links_.size() - block_bits_)),
        stop_(settings),
        workers_(settings.threads) {}

  // Returns false if it was stopped, as do the other passes.
  bool factor_links() {
    tabulate_bytes();
    each(blocks_, [&](size_t block) { fill_block(block * block_); });
    for (size_t link = block_bits_; link < links_.size(); link += 3) {
      const size_t count = std::min<size_t>(3, links_.size() - link);
      const size_t stride = size_t(1) << link, stretches = stride / block_;
      each(blocks_ >> count, [&](size_t task) {
        double* first = table_ + ((task / stretches * stride) << count) + task % stretches * block_;
        factor(first, block_, link, count);
      });
    }
    return !stopped_;
  }

  // Entries that hold none of the risk's links are read and never written, so blocks do not race.
  static void factor_risk(double* table, size_t first, size_t last, Risk risk) {
    for (size_t set = first; set < last; ++set)
      if (set & risk.links)
        table[set] = risk.chance.up * table[set] + risk.chance.down * table[set & ~risk.links];
  }

  bool factor_risks(const std::vector<Risk>& risks) {
    for (const Risk& risk : risks)
      each(blocks_, [&](size_t i) { factor_risk(table_, i * block_, (i + 1) * block_, risk); });
    return !stopped_;
  }

 private:
  static constexpr size_t kBlockBits = 15, kLanes = 8, kSetsAtOnce = 64 * kLanes;
  using Sets = std::array<Word, kLanes>;  // one bit for each of kSetsAtOnce consecutive masks

  template <class Task>
  void each(size_t tasks, Task task) {
    workers_.run(tasks, [&](size_t index, size_t worker) {
      if (stopped_) return;
      task(index);
      if (worker == 0 && stop_.expired(double(index) / double(tasks))) stopped_ = true;
    });
  }

  // Eight consecutive entries after the passes of links 0 to 2, for each way that they can start.
  void tabulate_bytes() {
    for (size_t byte = 0; byte < 256; ++byte) {
      auto& entries = bytes_[byte];
      for (size_t set = 0; set < 8; ++set) entries[set] = double(byte >> set & 1);
      for (size_t link = 0; link < std::min<size_t>(3, links_.size()); ++link)
        factor_risk(entries.data(), 0, 8, {Word(1) << link, links_[link]});
    }
  }

  NETNINES_VECTORISED void fill_block(size_t start) const {
    std::vector<Sets> holding(links_.size()), reached(nodes_);
    for (size_t first = start; first < start + block_; first += kSetsAtOnce) {
      const Sets cut = cut_sets(first, holding, reached);
      if (block_ < 8) std::copy_n(bytes_[cut[0] & 255].begin(), block_, table_);
      for (size_t byte = 0; byte < std::min(block_, kSetsAtOnce) / 8; ++byte)
        std::copy_n(bytes_[cut[byte / 8] >> byte % 8 * 8 & 255].begin(), 8,
                    table_ + first + 8 * byte);
    }
    for (size_t link = 3; link < block_bits_; link += 3) {
      const size_t count = std::min<size_t>(3, block_bits_ - link), stride = size_t(1) << link;
      for (size_t first = start; first < start + block_; first += stride << count)
        factor(table_ + first, stride, link, count);
    }
  }

  // Floods from node 0 in all the sets at once.
  Sets cut_sets(size_t first, std::vector<Sets>& holding, std::vector<Sets>& reached) const {
    static constexpr Word kHolding[] = {0xAAAAAAAAAAAAAAAA, 0xCCCCCCCCCCCCCCCC, 0xF0F0F0F0F0F0F0F0,
                                        0xFF00FF00FF00FF00, 0xFFFF0000FFFF0000, 0xFFFFFFFF00000000};
    for (size_t link = 0; link < links_.size(); ++link)
      for (size_t lane = 0; lane < kLanes; ++lane)
        holding[link][lane] =
            link < 6 ? kHolding[link] : Word(0) - ((first + 64 * lane) >> link & 1);
    std::fill(reached.begin(), reached.end(), Sets{});
    reached[0].fill(~Word(0));
    for (Sets news = reached[0]; news != Sets{};) {
      news = {};
      for (const Arc& arc : arcs_) {
        const Sets from = reached[arc.from], held = holding[arc.link];
        Sets to = reached[arc.to];
        for (size_t lane = 0; lane < kLanes; ++lane) {
          news[lane] |= from[lane] & held[lane] & ~to[lane];
          to[lane] |= from[lane] & held[lane];
        }
        reached[arc.to] = to;
      }
    }
    Sets cut{};
    for (size_t terminal : terminals_)
      for (size_t lane = 0; lane < kLanes; ++lane) cut[lane] |= ~reached[terminal][lane];
    return cut;
  }

  // The passes of `count` links from `link` on, over `length` columns.
  NETNINES_VECTORISED void factor(double* first, size_t length, size_t link, size_t count) const {
    if (count == 3) return factor_rows<3>(first, length, link);
    if (count == 2) return factor_rows<2>(first, length, link);
    factor_rows<1>(first, length, link);
  }

  template <size_t kCount>
  void factor_rows(double* first, size_t length, size_t link) const {
    constexpr size_t kRows = size_t(1) << kCount;
    const size_t stride = size_t(1) << link;
    std::array<Chance, kCount> chances;
    std::copy_n(&links_[link], kCount, chances.begin());
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC ivdep
#endif
    for (size_t column = 0; column < length; ++column) {
      double rows[kRows];
      for (size_t row = 0; row < kRows; ++row) rows[row] = first[row * stride + column];
      for (size_t i = 0; i < kCount; ++i)
        for (size_t row = 0; row < kRows; ++row)
          if (row >> i & 1)
            rows[row] = chances[i].up * rows[row] + chances[i].down * rows[row ^ size_t(1) << i];
      for (size_t row = 1; row < kRows; ++row) first[row * stride + column] = rows[row];
    }
  }

  const size_t nodes_;
  const std::vector<Arc> arcs_;
  const std::vector<size_t> terminals_;
  const std::vector<Chance> links_;
  double* const table_;
  const size_t block_bits_, block_, blocks_;
  std::array<std::array<double, 8>, 256> bytes_;
  std::atomic<bool> stopped_ = false;
  StopCheck stop_;
  Workers workers_;
};

}  // namespace netnines
