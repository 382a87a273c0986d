// The customers that a set of failures cuts off, for 64 sets at a time: one in each bit of a word.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <vector>

#include "sweep/core/state.hpp"

namespace netnines {

// A *part* is what an element takes down: a node of the core, a tree node with the way to its
// parent, or a link of the core. They are numbered in that order, parents before their children.
struct AccessNetwork {
  std::vector<size_t> sources;
  std::vector<std::array<size_t, 3>> arcs;  // of the core: tail, head, and the link's part
  std::vector<size_t> parents;              // of the tree nodes
  std::vector<double> customers;            // by node, with those of the trees below it
  std::vector<bool> usable;                 // by part
};

class LostCustomers {
 public:
  static constexpr size_t kSets = 64;
  using Parts = std::vector<size_t>;
  using Losses = std::array<double, kSets>;

  explicit LostCustomers(const AccessNetwork& network)
      : network_(network),
        core_(network.customers.size() - network.parents.size()),
        served_(network.customers.size()) {
    for (bool usable : network.usable) {
      failures_.push_back(!usable);
      up_.push_back(usable ? kAll : 0);
    }
  }

  // These two change what all the sets have in common.
  void fail(const Parts& parts) {
    for (size_t part : parts) ++failures_[part], up_[part] = 0;
  }
  void repair(const Parts& parts) {
    for (size_t part : parts) up_[part] = --failures_[part] ? 0 : kAll;
  }

  // These two give some `sets` a further failure, and take it back.
  void fail_in(const Parts& parts, Word sets) {
    for (size_t part : parts) up_[part] &= ~sets;
  }
  void restore(const Parts& parts) {
    for (size_t part : parts) up_[part] = failures_[part] ? 0 : kAll;
  }

  // The trees need a look only if some of their parts have failed.
  Losses losses(bool in_trees) {
    reach_core();
    Losses lost{};
    double in_all = 0;
    const auto lose = [&](size_t node, Word sets) {
      if (sets == kAll) in_all += network_.customers[node], sets = 0;
      for (; sets; sets &= sets - 1)
        lost[size_t(std::countr_zero(sets))] += network_.customers[node];
    };
    for (size_t node = 0; node < core_; ++node) lose(node, ~served_[node]);
    for (size_t node = core_; in_trees && node < served_.size(); ++node) {
      const Word above = served_[network_.parents[node - core_]];
      served_[node] = above & up_[node];
      lose(node, above & ~up_[node]);
    }
    for (double& each : lost) each += in_all;
    return lost;
  }

 private:
  static constexpr Word kAll = ~Word(0);

  void reach_core() {
    std::fill_n(served_.begin(), core_, 0);
    for (size_t source : network_.sources) served_[source] = up_[source];
    for (Word news = kAll; news;) {
      news = 0;
      for (const auto& [tail, head, link] : network_.arcs) {
        const Word reached = served_[tail] & up_[link] & up_[head] & ~served_[head];
        served_[head] |= reached;
        news |= reached;
      }
    }
  }

  const AccessNetwork& network_;
  const size_t core_;
  std::vector<Word> served_, up_;
  std::vector<int> failures_;
};

// The losses for every set of a few elements. Bit i of a set's number is set if element i is down.
inline std::vector<double> losses_of_all_sets(const AccessNetwork& network,
                                              const std::vector<LostCustomers::Parts>& elements) {
  LostCustomers lost(network);
  std::vector<double> all;
  const size_t sets = size_t(1) << elements.size();
  for (size_t first = 0; first < sets; first += LostCustomers::kSets) {
    for (size_t element = 0; element < elements.size(); ++element) {
      Word down_in = 0;
      for (size_t set = 0; set < LostCustomers::kSets; ++set)
        down_in |= Word((first + set) >> element & 1) << set;
      lost.fail_in(elements[element], down_in);
    }
    const LostCustomers::Losses losses = lost.losses(true);
    all.insert(all.end(), losses.begin(), losses.end());
    for (const auto& parts : elements) lost.restore(parts);
  }
  all.resize(sets);
  return all;
}

}  // namespace netnines
