// The two paths that are least often down together, by branch and bound.
//
// A branch decides, for some elements, whether the working path needs or avoids them. Its bound
// comes from the lightest such path, and from the best partner if only the needed elements counted
// as shared. Where the two have nothing else in common, the bound is reached. Otherwise the branch
// splits on the heaviest element that they do have in common.
#pragma once

#include <cmath>
#include <iterator>

#include "protect/path_search.hpp"

namespace netnines::protect {

enum class Ending { kOptimal, kStopped, kOutOfMemory };

struct Pair {
  Indices working, partner;  // arcs; none if no path is within the latency
  double least_latency = 0;
  Ending ending = Ending::kOptimal;
};

// That both of two paths are down, from their weights and that of what they share.
inline double both_down(double first, double second, double shared) {
  const auto down = [](double weight) { return -std::expm1(-std::max(weight, 0.0)); };
  const double common = down(shared);
  return common + (1 - common) * down(first - shared) * down(second - shared);
}

class PairSearch {
 public:
  // `at_ends` are elements that every path needs. They change no pair's rank, so they are left out.
  PairSearch(const Graph& graph, Index source, Index target, const Indices& at_ends,
             double most_latency, std::size_t most_bytes, StopCheck& stop)
      : graph_(graph),
        weights_(without(graph.weights, at_ends)),
        source_(source),
        target_(target),
        most_latency_(most_latency),
        stop_(stop),
        most_bytes_(most_bytes / 2),
        paths_(graph, weights_, source, target, most_latency, most_bytes / 2, stop) {}

  Pair run() {
    best_.least_latency = paths_.quickest().latency[source_];
    if (!is_in_time(paths_.quickest())) return best_;
    const Indices quickest = paths_.quickest().path_from(source_, graph_);
    best_.working = best_.partner = quickest;
    try {
      leave_out_unavoidable(elements_of(quickest));
      consider(quickest, quickest);
      find_a_good_pair();
      search();
    } catch (const Stopped&) {
      best_.ending = Ending::kStopped;
    } catch (const OutOfMemory&) {
      best_.ending = Ending::kOutOfMemory;
    }
    return best_;
  }

 private:
  struct Branch {
    Index parent, element;
    Decisions::State state;
    Path working;  // its cost is its weight, with that of all the needed elements
    Index conflict = kNone;
  };
  static constexpr double kTie = 1e-12, kMostMarkup = 1e100;

  static std::vector<double> without(std::vector<double> weights, const Indices& elements) {
    for (Index each : elements) weights[each] = 0;
    return weights;
  }

  bool is_in_time(const Quickest& quickest) const {
    return quickest.latency[source_] < kInfinity && quickest.latency[source_] <= most_latency_;
  }

  // No bound would count these until it had split on them, and so nothing would be pruned.
  void leave_out_unavoidable(Indices suspects) {
    while (!suspects.empty()) {
      if (stop_.expired_after(16 * graph_.arcs.size())) throw Stopped();
      const Quickest detour(graph_, target_, suspects.back());
      if (is_in_time(detour)) {
        suspects = in_both(suspects, elements_of(detour.path_from(source_, graph_)));
      } else {
        weights_[suspects.back()] = 0;
        suspects.pop_back();
      }
    }
  }

  static Indices in_both(const Indices& first, const Indices& second) {
    Indices found;
    std::set_intersection(first.begin(), first.end(), second.begin(), second.end(),
                          std::back_inserter(found));
    return found;
  }

  // For pruning, and in case of a stop: each path in turn gets a rough best partner.
  void find_a_good_pair() {
    paths_.is_rough = true;
    decide_as(kNone);
    std::optional<Path> path = lightest_working();
    if (path) consider(path->arcs, path->arcs);
    while (path) {
      decide_as(kNone);
      for (Index each : elements_of(path->arcs)) decide(each, Decisions::kNeeded);
      const Path first{path->arcs, weight_of(decided_.needed)};
      const double before = least_chance_;
      if ((path = partner_of(first))) consider(first.arcs, path->arcs);
      if (least_chance_ == before) break;
    }
    paths_.is_rough = false;
  }

  void search() {
    decide_as(kNone);
    if (auto lightest = lightest_working()) add({kNone, kNone, Decisions::kOpen, *lightest});
    while (!waiting_.empty() && waiting_.top().first < to_beat()) {
      const Index at = waiting_.top().second, conflict = branches_[at].conflict;
      waiting_.pop();
      decide_as(at);
      decide(conflict, Decisions::kAvoided);
      if (auto other = lightest_working()) add({at, conflict, Decisions::kAvoided, *other});
      decide(conflict, Decisions::kNeeded);
      add({at, conflict, Decisions::kNeeded, std::move(branches_[at].working)});
    }
  }

  // Keeps a branch, whose decisions are the current ones, unless its bound settles it.
  void add(Branch branch) {
    const auto partner = partner_of(branch.working);
    if (!partner) return;
    for (Index each : consider(branch.working.arcs, partner->arcs)) {
      if (decided_.state[each] == Decisions::kNeeded) continue;
      if (branch.conflict == kNone || weights_[each] > weights_[branch.conflict])
        branch.conflict = each;
    }
    if (branch.conflict == kNone) return;
    bytes_ += 3 * sizeof(Branch) + sizeof(Index) * branch.working.arcs.size();
    if (bytes_ > most_bytes_) throw OutOfMemory();
    waiting_.emplace(partner->cost, Index(branches_.size()));
    branches_.push_back(std::move(branch));
  }

  std::optional<Path> lightest_working() {
    const double needed = weight_of(decided_.needed);
    const auto cost = [needed](double weight, double) { return needed + weight; };
    // The working path is the lighter one, so both are down with at least its chance squared.
    return paths_.best(PathSearch::kWorking, decided_, cost, -std::log1p(-std::sqrt(to_beat())));
  }

  std::optional<Path> partner_of(const Path& working) {
    const auto cost = [first = working.cost](double weight, double shared) {
      return both_down(first, std::max(first, weight), shared);
    };
    // The slope of both_down in the shared weight is at least this multiple of that in the second.
    const double markup = std::min(1 / std::expm1(working.cost), kMostMarkup);
    return paths_.best(PathSearch::kPartner, decided_, cost, to_beat(), markup);
  }

  // Keeps the pair if it is the best so far, and returns the elements that it shares.
  Indices consider(const Indices& one, const Indices& other) {
    const Indices first = elements_of(one), second = elements_of(other);
    const Indices shared = in_both(first, second);
    const double chance = both_down(weight_of(first), weight_of(second), weight_of(shared));
    if (chance < least_chance_) {
      least_chance_ = chance;
      best_.working = one;
      best_.partner = other;
    }
    return shared;
  }

  double to_beat() const { return least_chance_ * (1 - kTie); }

  void decide(Index element, Decisions::State state) {
    decided_.state[element] = state;
    if (state == Decisions::kNeeded) decided_.needed.push_back(element);
  }

  void decide_as(Index branch) {
    decided_.state.assign(weights_.size(), Decisions::kOpen);
    decided_.needed.clear();
    for (; branch != kNone && branches_[branch].parent != kNone; branch = branches_[branch].parent)
      decide(branches_[branch].element, branches_[branch].state);
  }

  Indices elements_of(const Indices& arcs) const {
    Indices found;
    for (Index arc : arcs)
      for (Index each : graph_.arcs[arc].elements)
        if (weights_[each] > 0) found.push_back(each);
    std::sort(found.begin(), found.end());
    found.erase(std::unique(found.begin(), found.end()), found.end());
    return found;
  }

  double weight_of(const Indices& elements) const {
    double sum = 0;
    for (Index each : elements) sum += weights_[each];
    return sum;
  }

  const Graph& graph_;
  std::vector<double> weights_;
  Index source_, target_;
  double most_latency_;
  StopCheck& stop_;
  std::size_t most_bytes_, bytes_ = 0;
  PathSearch paths_;
  Decisions decided_;
  std::vector<Branch> branches_;
  LeastFirst<std::pair<double, Index>> waiting_;
  Pair best_;
  double least_chance_ = 1;
};

}  // namespace netnines::protect
