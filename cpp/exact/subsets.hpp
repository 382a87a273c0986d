// k-terminal reliability by a recurrence over sets of nodes, in about 3^n / 4 steps however many
// links there are. Every term is positive. docs/engine.md derives the sums.
#pragma once

#include <cmath>

#include "exact/convolution.hpp"
#include "graphs/graph.hpp"

namespace netnines {

class SubsetRecurrence {
 public:
  static constexpr size_t kMostNodes = 26;

  // The links are undirected, and no two are parallel. Throws OverLimit at a limit.
  SubsetRecurrence(size_t nodes, const std::vector<Graph::Ends>& ends,
                   const std::vector<Chance>& chances, const std::vector<int>& terminals,
                   const Settings& settings)
      : nodes_(nodes), stop_(settings) {
    Graph::require(nodes >= 2 && nodes <= kMostNodes && ends.size() == chances.size() &&
                   !terminals.empty());
    // The terminals come last, where they save most terms. The very last is the root.
    std::vector<bool> terminal(nodes);
    for (int node : terminals) terminal.at(size_t(node)) = true;
    std::vector<size_t> number(nodes);
    for (size_t node = 0, low = 0, high = nodes; node < nodes; ++node) {
      number[node] = terminal[node] ? --high : low++;
      terminals_ |= NodeSet(terminal[node]) << number[node];
    }
    links_.assign(nodes, std::vector<Chance>(nodes, {0, 1}));
    for (size_t link = 0; link < ends.size(); ++link) {
      const size_t x = number.at(size_t(ends[link].first)),
                   y = number.at(size_t(ends[link].second));
      Graph::require(x != y && links_[x][y].up == 0);
      links_[x][y] = links_[y][x] = chances[link];
      ends_.emplace_back(x, y);
    }
    for (const auto& own : links_) {
      low_ties_.push_back(ties_of(own, 0, nodes / 2));
      high_ties_.push_back(ties_of(own, nodes / 2, nodes - nodes / 2));
    }
    connect_all_sets();
  }

  // Sums over the root's part: the nodes that it reaches.
  Chance availability() const {
    Sum up, down;
    for (NodeSet part = root(); part <= all(); ++part)
      ((part & terminals_) == terminals_ ? up : down)
          .add(connected_[part] * cut_off(all() ^ part, part));
    return {up.total(), down.total()};
  }

  // Birnbaum's. A link is critical when, without it, the root's part holds one of its ends and
  // lacks a terminal, and its other end reaches all the terminals that are left.
  std::vector<double> importance() {
    std::vector<std::vector<Sum>> critical(nodes_, std::vector<Sum>(nodes_));
    std::vector<double> with_end(root()), no_terminal(root()), reaches(root());
    for (NodeSet set = 0; set < root(); ++set) no_terminal[set] = !(set & terminals_);
    Convolution convolution(links_, nodes_ - 1, stop_);
    const bool all_terminal = terminals_ == all();
    for (size_t end = 0; end + 1 < nodes_; ++end) {
      const NodeSet bit = NodeSet(1) << end;
      if (!all_terminal) {
        convolution.share_done = double(end) / double(nodes_);
        for (NodeSet set = 0; set < root(); ++set) with_end[set] = set & bit ? connected_[set] : 0;
        std::fill(reaches.begin(), reaches.end(), 0);
        convolution.add(nodes_ - 1, with_end.data(), no_terminal.data(), reaches.data(), bit,
                        terminals_);
      } else if (stop_.expired(double(end) / double(nodes_))) {
        throw OverLimit();
      }
      for (NodeSet rest = bit; rest < root(); rest = (rest + 1) | bit) {
        const NodeSet part = all() ^ rest;
        double weight = connected_[part] * (all_terminal ? connected_ : reaches)[rest];
        if (weight == 0 || !(rest & terminals_)) continue;
        weight *= cut_off(rest ^ bit, part);
        for (NodeSet left = part; left; left &= left - 1)
          critical[end][size_t(std::countr_zero(left))].add(weight *
                                                            apart(end, part ^ (left & -left)));
      }
    }
    std::vector<double> found;
    for (auto [x, y] : ends_) found.push_back(critical[x][y].total() + critical[y][x].total());
    return found;
  }

 private:
  // Millions of terms are added in batches, so that rounding grows with the root of their number.
  class Sum {
   public:
    void add(double term) {
      batch_ += term;
      if (++count_ % 1024 == 0) total_ += std::exchange(batch_, 0);
    }
    double total() const { return total_ + batch_; }

   private:
    double total_ = 0, batch_ = 0;
    size_t count_ = 0;
  };

  NodeSet root() const { return NodeSet(1) << (nodes_ - 1); }
  NodeSet all() const { return 2 * root() - 1; }

  double apart(size_t node, NodeSet set) const {
    const size_t bits = nodes_ / 2;
    return low_ties_[node][set & ((NodeSet(1) << bits) - 1)].down *
           high_ties_[node][set >> bits].down;
  }

  double cut_off(NodeSet one, NodeSet other) const {
    double chance = 1;
    for (; one; one &= one - 1) chance *= apart(size_t(std::countr_zero(one)), other);
    return chance;
  }

  // Take out a set's highest node. The next highest is then in a connected part that has a link up
  // to that node and none to the others, and the others are connected with that node.
  void connect_all_sets() {
    connected_.assign(2 * root(), 0);
    Convolution convolution(links_, nodes_ - 1, stop_);
    std::vector<double> part(root() / 2), others(root() / 2);
    for (size_t top = 0; top < nodes_; ++top) {
      double* const with_top = connected_.data() + (size_t(1) << top);
      with_top[0] = 1;
      const std::vector<Chance> ties = ties_of(links_[top], 0, top);
      for (size_t next = 0; next < top; ++next) {
        const size_t count = size_t(1) << next;
        for (NodeSet set = 0; set < count; ++set) {
          part[set] = connected_[count + set] * ties[count + set].up;
          others[set] = with_top[set] * convolution.apart(next)[set];
        }
        convolution.share_done = std::pow(3.0, double(next + 1) - double(nodes_));
        convolution.add(next, part.data(), others.data(), with_top + count);
      }
    }
  }

  const size_t nodes_;
  StopCheck stop_;
  NodeSet terminals_ = 0;
  LinkMatrix links_, low_ties_, high_ties_;  // ties to the lower and the upper half of the nodes
  std::vector<std::pair<size_t, size_t>> ends_;
  std::vector<double> connected_;  // by set: the chance that its own links connect it
};

}  // namespace netnines
