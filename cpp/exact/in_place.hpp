// An exact all-terminal sweep that keeps one table of partitions from link to link.
//
// Of a state's two children one is the state itself: with the link down or, where a node hands its
// slot to a neighbour that enters, with it up. So only the other child is looked up, and the table
// is rebuilt only when the frontier shrinks. Threads look up; one adds, in the states' order, so no
// weight depends on the number of threads.
#pragma once

#include <array>
#include <bit>
#include <memory>
#include <numeric>

#include "common/workers.hpp"
#include "exact/over_limit.hpp"
#include "graphs/graph.hpp"
#include "sweep/core/vectors.hpp"

namespace netnines {

// A partition of 16 slots. Four bits a slot hold the lowest slot of its part.
namespace partition {

inline constexpr int kSlots = 16;
inline constexpr Word kOnes = 0x1111111111111111u, kAllApart = 0xFEDCBA9876543210u;

inline Word label(Word state, int slot) { return state >> 4 * slot & 15; }

// These have no jump, no count of bits and no general product, so that loops over them vectorise.

// Copies the one label in a word to all the slots above it.
inline Word spread(Word label) {
  label |= label << 4;
  label |= label << 8;
  label |= label << 16;
  return label | label << 32;
}

// All four bits of each slot that is 0.
inline Word zeros(Word word) {
  const Word tops = ~(((word & 7 * kOnes) + 7 * kOnes) | word) & 8 * kOnes;
  return tops | (tops - (tops >> 3));
}

struct Join {
  static constexpr bool kDetaches = false;
  int one, other;

  Word operator()(Word state) const {
    const auto a = std::int64_t(label(state, one)), b = std::int64_t(label(state, other));
    const Word renamed = zeros(state ^ spread(Word(a > b ? a : b)));
    return state ^ (renamed & spread(Word(a ^ b)));
  }
};

struct Detach {
  static constexpr bool kDetaches = true;
  int slot;

  Word operator()(Word state) const {
    const Word own = Word(15) << 4 * slot;
    const Word rest = zeros(state ^ spread(label(state, slot))) & ~own;
    const Word lowest = spread((rest & -rest) * 15 & kAllApart);
    return (state & ~(rest | own)) | (lowest & rest) | (kAllApart & own);
  }
};

}  // namespace partition

class InPlaceSweep {
 public:
  InPlaceSweep(const Graph& graph, const Settings& settings)
      : graph_(graph), settings_(settings), stop_(settings), workers_(settings.threads) {}

  // Throws OverLimit if time or memory runs out, or the frontier outgrows the slots.
  Chance run(const std::vector<int>& link_order, const std::vector<Chance>& chances) {
    Graph::require(link_order.size() == graph_.ends.size() && graph_.risk_count == 0);
    const std::vector<Step> steps = schedule(link_order, chances);
    reindex(1);
    for (size_t at = 0; at < steps.size(); ++at) {
      if (stop_.expired(double(at) / double(steps.size()))) throw OverLimit();
      const auto [slot, other, chance] = steps[at];
      if (other >= 0)
        move(partition::Join{slot, other}, chance.up, chance.down);
      else
        move(partition::Detach{slot}, chance.down, chance.up);
      if (other < 0 && chance.up == 0) drop_empty_states();
    }
    return {std::accumulate(weights_.begin(), weights_.end(), 0.0), failed_};
  }

 private:
  static constexpr size_t kChunk = 4096, kBatch = 256, kStateBytes = 96;
  static constexpr std::uint32_t kEmpty = ~0u;

  // A link between two slots or, with no other, from a node that leaves to one that takes its slot.
  // A node that merely leaves has such a link, which is never up.
  struct Step {
    int slot, other;
    Chance chance;
  };

  // What the states of one chunk hand on: to states that exist, and to new ones.
  struct alignas(64) Moves {
    std::array<std::uint32_t, kChunk> places;
    std::array<double, kChunk> weights;
    std::vector<std::pair<Word, double>> fresh;
    size_t count;
    double failed;
  };

  std::vector<Step> schedule(const std::vector<int>& link_order,
                             const std::vector<Chance>& chances) const {
    std::vector<Step> steps;
    std::vector<int> slot(graph_.nodes, -1);
    std::vector<size_t> done(graph_.nodes);
    unsigned taken = 0;
    for (int link : link_order) {
      auto [u, v] = graph_.ends.at(size_t(link));
      ++done[u], ++done[v];
      auto leaves = [&](int node) { return done[node] == graph_.links_at[node].size(); };
      if (slot[u] < 0) std::swap(u, v);
      if (slot[u] >= 0 && slot[v] < 0 && leaves(u)) {
        steps.push_back({slot[v] = std::exchange(slot[u], -1), -1, chances.at(size_t(link))});
      } else {
        for (int node : {u, v}) {
          if (slot[node] >= 0) continue;
          if ((slot[node] = std::countr_one(taken)) >= partition::kSlots) throw OverLimit();
          taken |= 1u << slot[node];
        }
        steps.push_back({slot[u], slot[v], chances.at(size_t(link))});
      }
      for (int node : {u, v}) {
        if (slot[node] < 0 || !leaves(node)) continue;
        steps.push_back({slot[node], -1, {0, 1}});
        taken ^= 1u << slot[node];
      }
    }
    steps.pop_back();  // the last node stays: all that is left then works
    return steps;
  }

  // Each state hands the share `moving` of its weight to its child, and keeps `staying`. One that
  // is its own child keeps all, unless the step detaches: its node is then alone, and that share
  // fails.
  template <class Child>
  void move(Child child, double moving, double staying) {
    const size_t size = states_.size(), chunks = (size + kChunk - 1) / kChunk;
    while (moves_.size() < chunks) moves_.emplace_back(new Moves);
    workers_.run(chunks, [&](size_t chunk, size_t) {
      Moves& moves = *moves_[chunk];
      moves.count = 0, moves.failed = 0;
      moves.fresh.clear();
      const size_t end = std::min(size, (chunk + 1) * kChunk);
      for (size_t first = chunk * kChunk; first < end; first += kBatch)
        look_up(child, moving, staying, first, std::min(first + kBatch, end), moves);
    });
    for (size_t chunk = 0; chunk < chunks; ++chunk) {
      const Moves& moves = *moves_[chunk];
      failed_ += moves.failed;
      double* const weights = weights_.data();
      for (size_t i = 0; i < moves.count; ++i) weights[moves.places[i]] += moves.weights[i];
      add_states(moves.fresh);
    }
  }

  struct alignas(64) Batch {
    std::array<Word, kBatch> children;
    std::array<double, kBatch> shares, failed;
  };

  template <class Child>
  NETNINES_VECTORISED static double branch(Child child, double moving, double staying, size_t count,
                                           const Word* __restrict states,
                                           double* __restrict weights, Batch& __restrict batch) {
    for (size_t i = 0; i < count; ++i) {
      const bool changes = (batch.children[i] = child(states[i])) != states[i];
      batch.shares[i] = weights[i] * moving;
      if constexpr (Child::kDetaches) batch.failed[i] = pick(changes, 0.0, batch.shares[i]);
      weights[i] *= pick(Child::kDetaches || changes, staying, 1.0);
    }
    if constexpr (!Child::kDetaches) return 0;
    std::fill(batch.failed.begin() + std::ptrdiff_t(count), batch.failed.end(), 0.0);
    for (size_t half = kBatch / 2; half; half /= 2)
      for (size_t i = 0; i < half; ++i) batch.failed[i] += batch.failed[half + i];
    return batch.failed[0];
  }

  // In several short loops with no jump, so that many reads are under way at once.
  template <class Child>
  void look_up(Child child, double moving, double staying, size_t first, size_t last,
               Moves& moves) {
    Batch batch;
    std::array<std::uint32_t, kBatch> places, changed, missed;
    const Word* const states = states_.data();
    const std::uint32_t* const index = index_.data();
    const int shift = shift_;
    moves.failed += branch(child, moving, staying, last - first, states + first,
                           weights_.data() + first, batch);
    size_t count = 0, found = moves.count, misses = 0;
    for (std::uint32_t i = 0; i < last - first; ++i) {
      changed[count] = i;
      count += batch.children[i] != states[first + i];
    }
    for (size_t at = 0; at < count; ++at)
      prefetch(index + (places[at] = std::uint32_t(hash_of(batch.children[changed[at]]) >> shift)));
    for (size_t at = 0; at < count; ++at) {
      const std::uint32_t entry = index[places[at]];
      prefetch(states + (places[at] = entry == kEmpty ? 0 : entry));
    }
    for (size_t at = 0; at < count; ++at) {
      const std::uint32_t i = missed[misses] = changed[at];
      const std::uint32_t place = moves.places[found] = places[at];
      moves.weights[found] = batch.shares[i];
      const bool hit = states[place] == batch.children[i];
      found += hit, misses += !hit;
    }
    for (size_t at = 0; at < misses; ++at) {
      const std::uint32_t i = missed[at], place = entry_of(batch.children[i]);
      if (place == kEmpty) {
        moves.fresh.emplace_back(batch.children[i], batch.shares[i]);
      } else {
        moves.places[found] = place;
        moves.weights[found++] = batch.shares[i];
      }
    }
    moves.count = found;
  }

  static Word hash_of(Word state) { return hash_state<1>(&state, 1); }

  // The index's entry that holds a state's place, or the empty one where it belongs.
  std::uint32_t& entry_of(Word state) {
    size_t at = hash_of(state) >> shift_;
    while (index_[at] != kEmpty && states_[index_[at]] != state)
      at = (at + 1) & (index_.size() - 1);
    return index_[at];
  }

  void add_states(const std::vector<std::pair<Word, double>>& fresh) {
    const size_t most = states_.size() + fresh.size();
    if (most > std::min<size_t>(settings_.memory / kStateBytes, kEmpty / 8)) throw OverLimit();
    if (3 * most > index_.size()) reindex(most);
    for (auto [state, weight] : fresh) prefetch(&index_[hash_of(state) >> shift_]);
    for (auto [state, weight] : fresh) {
      std::uint32_t& entry = entry_of(state);
      if (entry == kEmpty) {
        entry = std::uint32_t(states_.size());
        states_.push_back(state);
        weights_.push_back(weight);
      } else {
        weights_[entry] += weight;
      }
    }
  }

  void drop_empty_states() {
    size_t kept = 0;
    for (size_t at = 0; at < states_.size(); ++at) {
      states_[kept] = states_[at];
      kept += (weights_[kept] = weights_[at]) > 0;
    }
    const size_t before = states_.size();
    states_.resize(kept);
    weights_.resize(kept);
    reindex(std::min(before, 3 * kept));  // most often the frontier grows back
  }

  void reindex(size_t room) {
    index_.assign(std::bit_ceil(3 * room + 2), kEmpty);
    shift_ = 64 - std::countr_zero(index_.size());
    for (size_t place = 0; place < states_.size(); ++place) {
      size_t at = hash_of(states_[place]) >> shift_;
      while (index_[at] != kEmpty) at = (at + 1) & (index_.size() - 1);
      index_[at] = std::uint32_t(place);
    }
  }

  const Graph& graph_;
  const Settings& settings_;
  StopCheck stop_;
  std::vector<Word> states_{partition::kAllApart};
  std::vector<double> weights_{1.0};
  std::vector<std::uint32_t> index_;  // open addressing; entries are places in states_
  int shift_ = 0;
  std::vector<std::unique_ptr<Moves>> moves_;
  double failed_ = 0;
  Workers workers_;
};

}  // namespace netnines
