// A subset convolution in which each two sets are weighted by the chance that no link joins them.
#pragma once

#include <array>
#include <bit>
#include <utility>
#include <vector>

#include "exact/over_limit.hpp"

namespace netnines {

using NodeSet = size_t;  // a bit for each node

// `links[x][y]` is the chance of the link between two nodes, which is never up if there is none.
using LinkMatrix = std::vector<std::vector<Chance>>;

// For each set of the nodes `first` to `first + count - 1`: the chances that some link from a node
// to that set is up, and that none is.
inline std::vector<Chance> ties_of(const std::vector<Chance>& links, size_t first, size_t count) {
  std::vector<Chance> ties(size_t(1) << count);
  ties[0] = {0, 1};
  for (size_t bit = 0; bit < count; ++bit) {
    const Chance link = links[first + bit];
    for (NodeSet set = 0, half = NodeSet(1) << bit; set < half; ++set)
      ties[half + set] = {ties[set].up + ties[set].down * link.up, ties[set].down * link.down};
  }
  return ties;
}

class Convolution {
 public:
  // For sets of the first `bits` nodes.
  Convolution(const LinkMatrix& links, size_t bits, StopCheck& stop)
      : stop_(stop), apart_(size_t(1) << bits), scratch_(apart_.size()) {
    for (size_t node = 0; node < bits; ++node) {
      NodeSet place = NodeSet(1) << node;
      for (Chance tie : ties_of(links[node], 0, node)) apart_[place++] = tie.down;
    }
    std::fill_n(leaf_cuts_.begin(), kLeaf, 1.0);
    for (size_t node = 0; node < kLeafBits && bits >= kLeafBits; ++node) {
      const std::vector<Chance> ties = ties_of(links[node], 0, kLeafBits);
      for (size_t at = 0, known = kLeaf << node; at < known; ++at)
        leaf_cuts_[known + at] = leaf_cuts_[at] * ties[at % kLeaf].down;
    }
  }

  // For each set of lower nodes, the chance that all of a node's links to it are down.
  const double* apart(size_t node) const { return apart_.data() + (size_t(1) << node); }

  // Adds a[A] * b[B] * P(no link between A and B is up) to sum[A | B], for all disjoint A and B.
  // Terms are known to be 0, and may be skipped, where A lacks a node of `in_a`, or where B has
  // one of `not_in_b`.
  void add(size_t bits, const double* a, const double* b, double* sum, NodeSet in_a = 0,
           NodeSet not_in_b = 0) {
    if (bits == kLeafBits) return add_leaf(a, b, sum, std::make_index_sequence<kLeaf * kLeaf>());
    if (bits == 0) return void(*sum += *a * *b);
    if (bits == kPollBits && stop_.expired(share_done)) throw OverLimit();
    const size_t node = bits - 1, half = size_t(1) << node;
    const double* const cut = apart(node);
    double* const scaled = scratch_.data() + half;
    for (NodeSet set = 0; set < half; ++set) scaled[set] = b[set] * cut[set];
    add(node, a + half, scaled, sum + half, in_a, not_in_b);
    if (in_a & half) return;
    add(node, a, b, sum, in_a, not_in_b);
    if (not_in_b & half) return;
    for (NodeSet set = 0; set < half; ++set) scaled[set] = a[set] * cut[set];
    add(node, scaled, b + half, sum + half, in_a, not_in_b);
  }

  double share_done = 0;  // for lines of progress

 private:
  static constexpr size_t kLeafBits = 4, kLeaf = 1 << kLeafBits, kPollBits = 12;

  // The 81 terms of four nodes, unrolled.
  template <size_t... kPairs>
  void add_leaf(const double* a, const double* b, double* sum,
                std::index_sequence<kPairs...>) const {
    std::array<double, kLeaf> terms{};
    (void)std::initializer_list<int>{(add_term<kPairs / kLeaf, kPairs % kLeaf>(a, b, terms), 0)...};
    for (NodeSet set = 0; set < kLeaf; ++set) sum[set] += terms[set];
  }

  template <NodeSet kBoth, NodeSet kOne>
  NETNINES_INLINE void add_term(const double* a, const double* b,
                                std::array<double, kLeaf>& terms) const {
    constexpr NodeSet kOther = kBoth ^ kOne;
    if constexpr ((kOne & kOther) == 0 && kOne && kOther)
      terms[kBoth] += a[kOne] * b[kOther] * leaf_cuts_[kOne * kLeaf + kOther];
    else if constexpr ((kOne & kOther) == 0)
      terms[kBoth] += a[kOne] * b[kOther];
  }

  StopCheck& stop_;
  std::vector<double> apart_, scratch_;  // node x has the places from 2^x up to 2^(x + 1)
  std::array<double, kLeaf * kLeaf> leaf_cuts_{};
};

}  // namespace netnines
