// For every two terminals, the chance that they are apart, from one diagram of partitions.
//
// A backward pass gives, where a node enters the frontier, the chance that it never joins each
// block of each state. A forward pass gives the chance that an earlier terminal lies in that block.
// Their products add up to the answer, with positive terms only. The forward pass is the same for
// all terminals, so it takes many at once.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <unordered_map>
#include <vector>

#include "exact/over_limit.hpp"
#include "graphs/graph.hpp"
#include "sweep/core/vectors.hpp"

namespace netnines {

class AllPairs {
 public:
  // `links` are in the order of the sweep. It gives up beyond `most_blocks` in all its states.
  AllPairs(const std::vector<Graph::Ends>& links, const std::vector<Chance>& of_links,
           const std::vector<Chance>& of_nodes, size_t most_blocks, const Settings& settings)
      : stop_(settings) {
    schedule(links, of_links, of_nodes);
    build(most_blocks);
    pass_back();
  }

  // Row by row. With `perfect`, a pair's own two ends do not fail.
  std::vector<double> apart(const std::vector<int>& terminals, size_t node_count, bool perfect) {
    std::vector<int> place(node_count, kNone);
    for (size_t each = 0; each < terminals.size(); ++each) place[terminals[each]] = int(each);
    std::vector<size_t> entries;
    for (size_t at = 0; at < steps_.size(); ++at)
      if (steps_[at].node != kNone && place[steps_[at].node] != kNone) entries.push_back(at);
    const size_t count = terminals.size();
    std::vector<double> table(count * count, 1.0);
    for (size_t each = 0; each < count; ++each) table[each * count + each] = 0;
    for (size_t first = 0; first < entries.size(); first += kBatch) {
      pass_forward(entries, first, perfect, [&](size_t from, size_t to, double chance) {
        const size_t u = place[steps_[from].node], v = place[steps_[to].node];
        table[u * count + v] = table[v * count + u] = std::min(chance, 1.0);
      });
    }
    return table;
  }

 private:
  static constexpr int kNone = -1, kMostSlots = 15;
  static constexpr size_t kBatch = 16;
  using Batch = std::array<double, kBatch>;
  // Four bits a slot: 0 if it is empty or its node is down, else 1 + the lowest slot of its block.
  using Partition = std::uint64_t;
  using Slots = std::array<int, kMostSlots>;

  // A node that enters, or a link and the nodes that then leave. Branch 0 is up, and 1 is down.
  struct Step {
    int node = kNone;
    std::array<int, 2> slots{};
    std::vector<int> leaving;
    std::array<double, 2> chance{};
    // By state before the step:
    std::vector<int> first_block{0};
    std::vector<double> weight;
    std::vector<std::array<int, 2>> children;
    std::vector<std::pair<int, int>> linked;  // the blocks of the link's ends, the lower first
    std::vector<int> own_block;               // the entering node's block in the child
    // By block of those states:
    std::vector<std::array<int, 2>> next_block;  // kNone once it has left the frontier
    std::vector<double> never_joined;            // to the entering node, if that is up
  };

  static int label(Partition state, int slot) { return int(state >> 4 * slot & 15); }

  void schedule(const std::vector<Graph::Ends>& links, const std::vector<Chance>& of_links,
                const std::vector<Chance>& of_nodes) {
    std::vector<int> links_left(of_nodes.size()), slot_of(of_nodes.size(), kNone);
    for (auto [u, v] : links) ++links_left[u], ++links_left[v];
    unsigned taken = 0;
    for (size_t link = 0; link < links.size(); ++link) {
      const auto [u, v] = links[link];
      for (int node : {u, v}) {
        if (slot_of[node] != kNone) continue;
        const int slot = slot_of[node] = std::countr_one(taken);
        if (slot >= kMostSlots) throw OverLimit();
        taken |= 1u << slot;
        width_ = std::max(width_, slot + 1);
        Step& step = steps_.emplace_back();
        step.node = node, step.slots = {slot, slot};
        step.chance = {of_nodes[node].up, of_nodes[node].down};
      }
      Step& step = steps_.emplace_back();
      step.slots = {slot_of[u], slot_of[v]};
      step.chance = {of_links[link].up, of_links[link].down};
      for (int node : {u, v})
        if (--links_left[node] == 0) step.leaving.push_back(slot_of[node]);
      for (int slot : step.leaving) taken &= ~(1u << slot);
    }
    steps_.emplace_back();  // holds the last layer
  }

  // The child of a state. `rank` gets, by old label less 1, its block's rank in the child.
  Partition branch(const Step& step, Partition state, bool is_up, Slots& rank) const {
    Slots labels;
    for (int slot = 0; slot < width_; ++slot) labels[slot] = label(state, slot);
    int kept = 0, merged = 0;
    if (step.node != kNone) {
      labels[step.slots[0]] = is_up ? step.slots[0] + 1 : 0;
    } else if (is_up && labels[step.slots[0]] && labels[step.slots[1]]) {
      kept = labels[step.slots[0]], merged = labels[step.slots[1]];
    }
    for (int slot : step.leaving) labels[slot] = 0;
    Slots lowest;
    rank.fill(kNone);
    Partition child = 0;
    for (int slot = 0, blocks = 0; slot < width_; ++slot) {
      if (!labels[slot]) continue;
      const int block = (labels[slot] == merged ? kept : labels[slot]) - 1;
      if (rank[block] == kNone) rank[block] = blocks++, lowest[block] = slot;
      child |= Partition(lowest[block] + 1) << 4 * slot;
    }
    if (merged) rank[merged - 1] = rank[kept - 1];
    return child;
  }

  // How many of a state's blocks begin below a slot.
  static int blocks_below(Partition state, int end) {
    int count = 0;
    for (int slot = 0; slot < end; ++slot) count += label(state, slot) == slot + 1;
    return count;
  }

  static int block_at(const Step& step, size_t number, Partition state, int slot) {
    const int own = label(state, slot);
    return own ? step.first_block[number] + blocks_below(state, own - 1) : kNone;
  }

  void build(size_t most_blocks) {
    std::vector<Partition> layer{0}, next;
    std::unordered_map<Partition, int> numbers;
    steps_[0].first_block.push_back(0);
    steps_[0].weight = {1};
    size_t blocks = 0;
    for (size_t at = 0; at + 1 < steps_.size(); ++at) {
      Step &step = steps_[at], &after = steps_[at + 1];
      step.children.assign(layer.size(), {kNone, kNone});
      step.next_block.assign(step.first_block.back(), {kNone, kNone});
      for (size_t state = 0; state < layer.size(); ++state) {
        step.linked.push_back(std::minmax({block_at(step, state, layer[state], step.slots[0]),
                                           block_at(step, state, layer[state], step.slots[1])}));
        for (int side : {0, 1}) {
          if (side && !step.chance[side]) continue;
          Slots rank;
          const Partition child = branch(step, layer[state], !side, rank);
          const auto [found, is_new] = numbers.try_emplace(child, int(next.size()));
          if (is_new) {
            next.push_back(child);
            after.first_block.push_back(after.first_block.back() + blocks_below(child, width_));
            after.weight.push_back(0);
          }
          const int first = after.first_block[step.children[state][side] = found->second];
          after.weight[found->second] += step.weight[state] * step.chance[side];
          int block = step.first_block[state];
          for (int slot = 0; slot < width_; ++slot)
            if (label(layer[state], slot) == slot + 1)
              step.next_block[block++][side] = rank[slot] == kNone ? kNone : first + rank[slot];
          if (step.node != kNone && !side) step.own_block.push_back(first + rank[step.slots[0]]);
        }
      }
      // A layer that is far above its share shows early that the whole will not fit.
      const size_t added = size_t(after.first_block.back());
      if ((blocks += added) > most_blocks || added > 8 * most_blocks / steps_.size() ||
          stop_.expired())
        throw OverLimit();
      layer.swap(next), next.clear(), numbers.clear();
    }
  }

  void pass_back() {
    // By block and by the rank of another block of its state: the chance that they never join.
    std::vector<double> later, now;
    for (size_t at = steps_.size() - 1; at-- > 0;) {
      Step& step = steps_[at];
      const std::vector<int>& first_after = steps_[at + 1].first_block;
      now.assign(step.next_block.size() * width_, 0.0);
      for (size_t state = 0; state < step.children.size(); ++state) {
        const int first = step.first_block[state], end = step.first_block[state + 1];
        const auto never = [&](int side, int one, int other) {
          if (one == kNone || other == kNone) return 1.0;
          return later[size_t(one) * width_ + other - first_after[step.children[state][side]]];
        };
        for (int one = first; one < end; ++one) {
          const auto [up, down] = step.next_block[one];
          if (step.node != kNone) step.never_joined.push_back(never(0, up, step.own_block[state]));
          for (int other = first; other < one; ++other) {
            const auto [other_up, other_down] = step.next_block[other];
            const bool joined = step.linked[state] == std::pair(other, one);
            const double chance = step.chance[0] * (joined ? 0 : never(0, up, other_up)) +
                                  step.chance[1] * never(1, down, other_down);
            now[size_t(one) * width_ + other - first] = chance;
            now[size_t(other) * width_ + one - first] = chance;
          }
        }
      }
      later.swap(now);
      if (stop_.expired()) throw OverLimit();
    }
  }

  template <class Found>
  void pass_forward(const std::vector<size_t>& entries, size_t first, bool perfect, Found found) {
    std::vector<Batch> now(steps_[entries[first]].next_block.size(), Batch{}), next;
    Batch gone{};  // the chance that the terminal is down, or that its block has left
    size_t entered = first;
    for (size_t at = entries[first]; entered < entries.size(); ++at) {
      const Step& step = steps_[at];
      const bool is_terminal = at == entries[entered];
      const double up = perfect ? 1 : step.chance[0], down = perfect ? 0 : step.chance[1];
      if (is_terminal) {
        Batch sum{};
        for (size_t block = 0; block < now.size(); ++block)
          add(sum, now[block], down + up * step.never_joined[block]);
        for (size_t each = 0; each < std::min(entered - first, kBatch); ++each)
          found(entries[first + each], at, gone[each] + sum[each]);
      }
      next.assign(steps_[at + 1].first_block.back(), Batch{});
      carry(step, now, next, gone);
      if (is_terminal && entered - first < kBatch) {
        for (size_t state = 0; state < step.weight.size(); ++state)
          next[step.own_block[state]][entered - first] += step.weight[state] * up;
        gone[entered - first] = down;
      }
      entered += is_terminal;
      now.swap(next);
      if (stop_.expired()) throw OverLimit();
    }
  }

  static void add(Batch& sum, const Batch& more, double factor) {
    for (size_t each = 0; each < kBatch; ++each) sum[each] += factor * more[each];
  }

  NETNINES_VECTORISED
  static void carry(const Step& step, const std::vector<Batch>& now, std::vector<Batch>& next,
                    Batch& gone) {
    for (size_t block = 0; block < now.size(); ++block) {
      const Batch mass = now[block];
      for (int side : {0, 1}) {
        const int to = step.next_block[block][side];
        if (step.chance[side]) add(to == kNone ? gone : next[to], mass, step.chance[side]);
      }
    }
  }

  StopCheck stop_;
  std::vector<Step> steps_;
  int width_ = 0;
};

}  // namespace netnines
