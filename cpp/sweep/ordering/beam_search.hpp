// A beam search for a node order with a narrow frontier (a small vertex separation, or pathwidth).
#pragma once

#include <array>
#include <bit>
#include <limits>
#include <span>

#include "sweep/core/limits.hpp"
#include "sweep/core/state.hpp"
#include "sweep/ordering/order.hpp"

namespace netnines {

class BeamSearch {
 public:
  BeamSearch(const Graph& graph, const Settings& settings)
      : graph_(graph),
        stop_(settings),
        neighbours_(graph.nodes),
        open_(graph.nodes),
        tied_(graph.nodes) {
    for (int node = 0; node < int(graph.nodes); ++node) {
      auto& list = neighbours_[node];
      for (int link : graph.links_at[node]) list.push_back(graph.across(link, node));
      std::sort(list.begin(), list.end());
      list.erase(std::unique(list.begin(), list.end()), list.end());
    }
  }

  // The best order found within about `effort` visits of a neighbour (some 3 ns each), from any of
  // `starts`, or from anywhere if there are none. Empty if the effort allows not even one try.
  std::vector<int> find(double effort, std::vector<int> starts) {
    for (int node : starts) Graph::require(size_t(node) < graph_.nodes);
    if (starts.empty())
      starts =
          outlying_nodes(size_t(std::clamp(effort / 100 / double(graph_.ends.size()), 2.0, 32.0)));
    work_ = 0;
    // A prefix's size mixes its two boundaries. Which mix is best differs from map to map.
    constexpr std::array kInnerShares = {0.7, 0.3, 0.0};
    std::vector<std::tuple<double, int, double>> ranked;
    for (size_t i = 0; i < 3 * starts.size() && (i == 0 || work_ < effort / 3); ++i) {
      const int start = starts[i % starts.size()];
      const double inner_share = kInnerShares[(i % starts.size() + i / starts.size()) % 3];
      ranked.emplace_back(attempt(start, inner_share, 1, effort), start, inner_share);
    }
    const double greedy_work = work_ / double(ranked.size());
    const double beams = (effort - work_) / greedy_work;
    std::sort(ranked.begin(), ranked.end());
    ranked.resize(std::min(ranked.size(),
                           size_t(std::clamp(std::sqrt(std::max(beams, 0.0)) / 2, 1.0, 16.0))));
    const double width = std::min(beams / double(ranked.size()), kMostTrail / double(graph_.nodes));
    if (width >= 2)
      for (auto [cost, start, inner_share] : ranked)
        attempt(start, inner_share, size_t(width), 2 * effort);
    return best_;
  }

 private:
  static constexpr double kMostTrail = 2e6;

  // A node of the inner boundary is taken and has `count` neighbours that are not; a node of the
  // outer boundary is the reverse.
  struct Entry {
    int node, count;
  };

  // A set of taken nodes. Its boundaries are runs of one array, and say all that matters of it.
  struct Prefix {
    size_t first, inner, outer;
    double score;
    Word hash;
    int trail;
  };

  struct Move {
    double score;
    Word hash;
    int prefix, node;
  };

  // Nodes far from each other, as the ends of a good order are.
  std::vector<int> outlying_nodes(size_t count) const {
    std::vector<int> distance(graph_.nodes, std::numeric_limits<int>::max()), found, queue;
    for (int node = 0; found.size() < std::min(count, graph_.nodes);) {
      queue.assign(1, node);
      distance[node] = 0;
      for (size_t at = 0; at < queue.size(); ++at)
        for (int other : neighbours_[queue[at]])
          if (distance[other] > distance[queue[at]] + 1) {
            distance[other] = distance[queue[at]] + 1;
            queue.push_back(other);
          }
      node = int(std::max_element(distance.begin(), distance.end()) - distance.begin());
      if (found.empty())
        std::fill(distance.begin(), distance.end(), std::numeric_limits<int>::max());
      found.push_back(node);
    }
    return found;
  }

  // Returns the cost of the order that one beam finds, and keeps the order if it is the best yet.
  double attempt(int start, double inner_share, size_t width, double effort) {
    constexpr double kNone = std::numeric_limits<double>::infinity();
    entries_.assign(1, {start, 0});
    beam_.assign(1, {0, 0, 1, 0, 0, -1});
    trail_.clear();
    for (size_t taken = 0; taken < graph_.nodes; ++taken) {
      if (work_ > effort || stop_.stopped() || (taken % 16 == 15 && stop_.expired())) return kNone;
      moves_.clear();
      for (size_t prefix = 0; prefix < beam_.size(); ++prefix) list_moves(prefix, inner_share);
      Graph::require(!moves_.empty());
      keep_best_moves(width);
      make_moves();
    }
    std::vector<int> order;
    for (int at = beam_[0].trail; at >= 0; at = trail_[at].count) order.push_back(trail_[at].node);
    std::reverse(order.begin(), order.end());
    const double cost = std::min(exact_cost(graph_, links_in_order(graph_, order, false)),
                                 exact_cost(graph_, links_in_order(graph_, order, true)));
    work_ += 20 * double(graph_.ends.size());
    if (cost < best_cost_) std::tie(best_cost_, best_) = std::pair(cost, std::move(order));
    return cost;
  }

  std::span<const Entry> inner(const Prefix& prefix) const {
    return {&entries_[prefix.first], prefix.inner};
  }
  std::span<const Entry> outer(const Prefix& prefix) const {
    return {entries_.data() + prefix.first + prefix.inner, prefix.outer};
  }

  void mark(const Prefix& prefix, bool on) {
    for (Entry entry : inner(prefix)) open_[entry.node] = on ? entry.count : 0;
    for (Entry entry : outer(prefix)) tied_[entry.node] = on ? entry.count : 0;
  }

  void list_moves(size_t index, double inner_share) {
    const Prefix& prefix = beam_[index];
    const size_t first_move = moves_.size();
    mark(prefix, true);
    for (Entry entry : outer(prefix)) {
      int closed = 0, fresh = 0;
      for (int other : neighbours_[entry.node]) {
        closed += open_[other] == 1;
        fresh += !open_[other] && !tied_[other];
      }
      const int degree = int(neighbours_[entry.node].size());
      work_ += degree + 6;
      const double new_inner = double(prefix.inner) - closed + (degree > entry.count);
      const double new_outer = double(prefix.outer) - 1 + fresh;
      const double size = inner_share * new_inner + (1 - inner_share) * new_outer;
      const double score = 0.9 * prefix.score + size * size;
      // These hashes are summed, so they cannot be the one-word kind, which is linear.
      const Word node = Word(entry.node) + 1;
      const Move move{score, prefix.hash + hash_state<0>(&node, 1), int(index), entry.node};
      // A node with no new neighbour that widens nothing is as well taken now as later.
      if (fresh == 0 && new_inner <= double(prefix.inner)) {
        moves_.resize(first_move);
        moves_.push_back(move);
        break;
      }
      moves_.push_back(move);
    }
    mark(prefix, false);
  }

  // Keeps the best move to each set of nodes, and the best `width` of those.
  void keep_best_moves(size_t width) {
    if (width == 1) {
      const auto by_score = [](const Move& a, const Move& b) { return a.score < b.score; };
      moves_.assign(1, Move(*std::min_element(moves_.begin(), moves_.end(), by_score)));
      return;
    }
    auto total = [](const Move& a, const Move& b) {
      return std::tie(a.score, a.prefix, a.node) < std::tie(b.score, b.prefix, b.node);
    };
    if (moves_.size() > 3 * width) {
      std::nth_element(moves_.begin(), moves_.begin() + long(3 * width), moves_.end(), total);
      moves_.resize(3 * width);
    }
    std::sort(moves_.begin(), moves_.end(), total);
    work_ += 15 * double(moves_.size());
    seen_.assign(std::bit_ceil(2 * width), 0);
    size_t kept = 0;
    for (size_t at = 0; at < moves_.size() && kept < width; ++at) {
      const Word hash = moves_[at].hash | 1;
      size_t slot = (hash >> 32) % seen_.size();
      while (seen_[slot] && seen_[slot] != hash) slot = (slot + 1) % seen_.size();
      if (!std::exchange(seen_[slot], hash)) moves_[kept++] = moves_[at];
    }
    moves_.resize(kept);
  }

  void make_moves() {
    next_entries_.clear();
    next_beam_.clear();
    for (const Move& move : moves_) {
      const Prefix& prefix = beam_[move.prefix];
      const size_t first = next_entries_.size();
      mark(prefix, true);
      int open = 0;
      fresh_.clear();
      for (int other : neighbours_[move.node]) {
        if (open_[other]) {
          --open_[other];
        } else {
          ++open;
          if (!tied_[other]++) fresh_.push_back(other);
        }
      }
      for (Entry entry : inner(prefix))
        if (open_[entry.node]) next_entries_.push_back({entry.node, open_[entry.node]});
      if (open) next_entries_.push_back({move.node, open});
      const size_t inner_size = next_entries_.size() - first;
      for (Entry entry : outer(prefix))
        if (entry.node != move.node) next_entries_.push_back({entry.node, tied_[entry.node]});
      for (int node : fresh_) next_entries_.push_back({node, std::exchange(tied_[node], 0)});
      mark(prefix, false);
      trail_.push_back({move.node, prefix.trail});
      next_beam_.push_back({first, inner_size, next_entries_.size() - first - inner_size,
                            move.score, move.hash, int(trail_.size()) - 1});
    }
    work_ += double(next_entries_.size() + 10 * moves_.size());
    std::swap(entries_, next_entries_);
    std::swap(beam_, next_beam_);
  }

  const Graph& graph_;
  StopCheck stop_;
  std::vector<std::vector<int>> neighbours_;
  std::vector<int> open_, tied_, fresh_, best_;
  std::vector<Entry> entries_, next_entries_;
  std::vector<Entry> trail_;  // a node taken, and the index of the entry before it
  std::vector<Prefix> beam_, next_beam_;
  std::vector<Move> moves_;
  std::vector<Word> seen_;
  double work_ = 0, best_cost_ = std::numeric_limits<double>::infinity();
};

}  // namespace netnines
