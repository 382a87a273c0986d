// Bounds on the chance that at least so many customers are cut off, from the likely failures.
//
// The elements are decided in order, the core's before the trees'. A scenario branches on the next
// element to fail: the first; the first up and the second down; and so on. Branches less likely
// than a cutoff are omitted. One in the core is all doubt. One in the trees is doubt only as far as
// the trees' losses could make up what is missing.
#pragma once

#include <cmath>
#include <set>

#include "customers/lost_customers.hpp"
#include "sweep/core/limits.hpp"

namespace netnines {

struct FailingElements {
  std::vector<std::pair<double, double>> chances;  // up and down; the core's likeliest first
  std::vector<LostCustomers::Parts> parts;
  std::vector<double> tree_losses;  // the most that each of the last elements takes out, falling
};

// Upper bounds on the chance that the trees' elements from some one on take out so many. Each loss
// is rounded up to a grid, and the sum's tail is built from the last element back.
class TreeTails {
 public:
  TreeTails(const FailingElements& elements, double threshold)
      : count_(elements.tree_losses.size()),
        stride_(count_ / kMostRows + 1),
        cells_a_customer_(kCells / threshold),
        rows_(count_ / stride_ + 1) {
    Row tail{1};
    const size_t first = elements.chances.size() - count_;
    for (size_t index = count_; index-- > 0;) {
      const auto [up, down] = elements.chances[first + index];
      const size_t loss = cells(elements.tree_losses[index] * (1 + 1e-9)) + 1;
      for (size_t cell = kCells; cell > 0; --cell)
        tail[cell] = up * tail[cell] + down * tail[cell - std::min(loss, cell)];
      if (index % stride_ == 0) rows_[index / stride_] = tail;
    }
  }

  double at_least(size_t from, double customers) const {
    if (customers <= 0) return 1;
    return from < count_ ? rows_[from / stride_][std::max<size_t>(cells(customers), 1)] : 0;
  }

 private:
  static constexpr size_t kCells = 1024, kMostRows = 64;
  using Row = std::array<double, kCells + 1>;

  size_t cells(double customers) const {
    return size_t(std::min(customers * cells_a_customer_, double(kCells)));
  }

  const size_t count_, stride_;
  const double cells_a_customer_;
  std::vector<Row> rows_;
};

struct ScenarioBounds {
  double down = 0, unknown = 0;
  std::vector<double> lower, upper;       // Birnbaum importances
  std::vector<std::vector<size_t>> cuts;  // the likeliest minimal ones, in order and with no gap
  double omitted = 0;                     // no cut that was missed is likelier
  size_t scenarios = 0;
  bool finished = true;  // whether the cutoff held to the end
};

class LikelyScenarios {
 public:
  LikelyScenarios(const AccessNetwork& network, const FailingElements& elements, double threshold,
                  const Settings& settings)
      : elements_(elements),
        count_(elements.chances.size()),
        core_(count_ - elements.tree_losses.size()),
        threshold_(threshold),
        tails_(elements, threshold),
        lost_(network),
        stop_(settings),
        rest_of_core_(core_ + 1, {1, 0}),
        unexplored_(count_ + 1) {
    for (size_t index = core_; index-- > 0;) {
      const auto [up, down] = elements.chances[index];
      const auto [all_up, any_down] = rest_of_core_[index + 1];
      rest_of_core_[index] = {up * all_up, down + up * any_down};
    }
    found_.lower.resize(count_);
    found_.upper.resize(count_);
  }

  // After `most` scenarios it goes on with the `coarser` cutoff. Call it once.
  ScenarioBounds search(double cutoff, double coarser, size_t most) {
    cutoff_ = cutoff, coarser_ = coarser, most_ = most;
    const Value value = visit(0, lost_.losses(false)[0], 1, 1);
    found_.down = value.down, found_.unknown = value.unknown;
    double doubt = 0;
    for (size_t index = 0; index < count_; ++index) {
      doubt = (index == core_ ? 0 : doubt) + unexplored_[index];
      found_.upper[index] += doubt;
    }
    for (auto cut = cuts_.rbegin(); cut != cuts_.rend() && cut->first >= found_.omitted; ++cut)
      found_.cuts.push_back(cut->second);
    return std::move(found_);
  }

 private:
  static constexpr size_t kMostFailures = 60, kMostCuts = 200, kBetweenPolls = 256;
  // The trees' cutoff is on all their branches together, and the core's on each.
  static constexpr double kTreeCutoff = 8;

  struct Value {
    double down, unknown;
  };
  struct Branch {
    Value value;
    double reach;
  };

  // `weight` is the chance that the scenario's failures are down; `reach`, that also the other
  // elements before `from` are up.
  Value visit(size_t from, double lost, double weight, double reach) {
    ++found_.scenarios;
    if (lost >= threshold_) {
      offer_cut(weight);
      return {1, 0};
    }
    const double cutoff = failed_.size() < kMostFailures ? cutoff_ : INFINITY;
    if (from >= core_) return in_trees(from, threshold_ - lost, weight, reach, cutoff);
    size_t end = from;
    while (end < core_ && weight * down(end) >= cutoff) ++end;
    end = branch(from, end, weight, reach);
    const auto [all_up, any_down] = rest_of_core_[end];
    if (end < core_) {
      found_.omitted = std::max(found_.omitted, weight * down(end));
      unexplored_[end] += reach;
      unexplored_[core_] += reach * any_down;
    }
    const Value trees = in_trees(core_, threshold_ - lost, weight, reach * all_up, cutoff);
    return gather(from, end, {all_up * trees.down, any_down + all_up * trees.unknown});
  }

  Value in_trees(size_t from, double missing, double weight, double reach, double cutoff) {
    size_t end = from;
    while (weight * tails_.at_least(end - core_, missing) >= kTreeCutoff * cutoff) ++end;
    end = branch(from, end, weight, reach);
    const double unknown = tails_.at_least(end - core_, missing);
    if (end < count_) {
      found_.omitted = std::max(found_.omitted, weight * unknown);
      const double largest = elements_.tree_losses[end - core_];
      unexplored_[end] += reach * tails_.at_least(end - core_, missing - largest);
    }
    return gather(from, end, {0, unknown});
  }

  // Visits the branches up to `end`, or as far as the time allows, and returns where it stopped.
  size_t branch(size_t from, size_t end, double weight, double& reach) {
    while (from < end && !out_of_time()) {
      const size_t sets = std::min(end - from, LostCustomers::kSets);
      for (size_t set = 0; set < sets; ++set) lost_.fail_in(parts(from + set), Word(1) << set);
      const LostCustomers::Losses losses = lost_.losses(from >= core_);
      for (size_t set = 0; set < sets; ++set) lost_.restore(parts(from + set));
      for (size_t set = 0; set < sets; ++set, ++from) {
        failed_.push_back(from);
        lost_.fail(parts(from));
        const Value value = visit(from + 1, losses[set], weight * down(from), reach * down(from));
        lost_.repair(parts(from));
        failed_.pop_back();
        branches_.push_back({value, reach});
        reach *= elements_.chances[from].first;
      }
    }
    return from;
  }

  // Puts the last branches together, from the value with all their elements up.
  Value gather(size_t from, size_t end, Value rest) {
    for (; end-- > from; branches_.pop_back()) {
      const auto& [value, reach] = branches_.back();
      const double harm = value.down - rest.down;
      found_.lower[end] += reach * std::max(harm - rest.unknown, 0.0);
      found_.upper[end] += reach * std::max(harm + value.unknown, 0.0);
      const auto [up, down] = elements_.chances[end];
      rest = {up * rest.down + down * value.down, up * rest.unknown + down * value.unknown};
    }
    return rest;
  }

  void offer_cut(double weight) {
    if (failed_.empty() || (cuts_.size() == kMostCuts && weight <= cuts_.begin()->first)) return;
    // Each set spares one of the failures.
    for (size_t element : failed_) lost_.repair(parts(element));
    for (size_t set = 0; set < failed_.size(); ++set)
      lost_.fail_in(parts(failed_[set]), ~(Word(1) << set));
    const LostCustomers::Losses losses = lost_.losses(failed_.back() >= core_);
    for (size_t element : failed_) lost_.fail(parts(element));
    if (*std::max_element(&losses[0], &losses[failed_.size()]) >= threshold_) return;
    cuts_.emplace(weight, failed_);
    if (cuts_.size() > kMostCuts) cuts_.erase(cuts_.begin());
  }

  bool out_of_time() {
    if (found_.finished && found_.scenarios > most_) found_.finished = false, cutoff_ = coarser_;
    if (++batches_ % kBetweenPolls == 0)
      stop_.expired(std::min(double(found_.scenarios) / double(most_), 1.0));
    found_.finished &= !stop_.stopped();
    return stop_.stopped();
  }

  double down(size_t element) const { return elements_.chances[element].second; }
  const LostCustomers::Parts& parts(size_t element) const { return elements_.parts[element]; }

  const FailingElements& elements_;
  const size_t count_, core_;
  const double threshold_;
  const TreeTails tails_;
  LostCustomers lost_;
  StopCheck stop_;
  std::vector<std::pair<double, double>> rest_of_core_;  // from an element on: all up, and not
  std::vector<double> unexplored_;  // doubt about the core's, or the trees', elements from one on
  std::vector<size_t> failed_;
  std::vector<Branch> branches_;
  std::set<std::pair<double, std::vector<size_t>>> cuts_;
  ScenarioBounds found_;
  double cutoff_ = 0, coarser_ = 0;
  size_t most_ = 0, batches_ = 0;
};

}  // namespace netnines
