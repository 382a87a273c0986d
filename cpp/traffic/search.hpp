// One pass of the scenario search: depth first, through every branch above a threshold of
// probability. See docs/traffic.md for the method.
#pragma once

#include <cmath>
#include <deque>
#include <optional>
#include <tuple>

#include "common/random.hpp"
#include "traffic/forks.hpp"
#include "traffic/verdicts.hpp"

namespace netnines::traffic {

// Sums of positive terms. Each `_open` is the most that the undecided branches could add.
struct Tally {
  // The odds, what is down, the least and the most loss, and the least that is dropped.
  using Cause = std::tuple<double, Indices, double, double, double>;
  double up = 0, down = 0, down_open = 0;
  double loss = 0, dropped = 0, loss_open = 0;  // the last is for both
  double dropped_when_open = 0;                 // the part of `dropped` in branches not walked
  double frequency = 0, frequency_open = 0;
  std::vector<double> demands, ranks_down, ranks_dropped;
  double demands_open = 0;  // for all three: the probability of the undecided branches
  // By element: what its repair would take from the measure, and add to it, where it is down; and
  // the probability that it is known to be down where that is undecided.
  std::vector<double> harm, help, harm_open;
  double heaviest_left = 0;  // the threshold that would take one more branch
  size_t scenarios = 0;
  std::vector<Cause> causes;
  std::vector<Indices> draws;  // states at random from `down_open`, or if delivered `demands_open`
  bool draws_ran_out = false;  // and so are not from all over
  Forks forks;
};

struct Pass {
  double threshold = 0;
  double draw_spacing = kInfinity;  // of probability, on average
  size_t most_draws = 0, most_causes = 0;
  std::uint64_t seed = 0;
  bool delivered = false;   // the measure is the share dropped, and not whether a demand is unmet
  bool importance = false;  // `harm` and `help` are wanted
};

template <class Routing>
class Walk {
 public:
  Walk(const Model& model, const Routing& all_up, Verdicts& verdicts, const Pass& pass,
       const ShouldStop& should_stop, const Solver& solver)
      : model_(model),
        all_up_(all_up),
        verdicts_(verdicts),
        pass_(pass),
        stop_(should_stop),
        solver_(solver),
        fixed_(model.elements.size()),
        neighbour_(model.elements.size()),
        random_(pass.seed) {
    tally_.demands.resize(model.demands.size());
    tally_.ranks_down.resize(model.ranks), tally_.ranks_dropped.resize(model.ranks);
    for (auto* sums : {&tally_.harm, &tally_.help, &tally_.harm_open})
      sums->resize(model.elements.size());
    until_draw_ = pass.most_draws ? pass.draw_spacing * exponential() : kInfinity;
  }

  // Walks the scenarios of no failure and of one, and lists the forks.
  Tally top() {
    forking_ = true;
    visit({1, false, 0, 1, model_.failure_frequency}, {});
    return std::move(tally_);
  }

  // Walks every `slices`-th branch of the forks.
  Tally slice(const Forks& forks, size_t number, size_t slices) {
    size_t turn = 0;
    for (const Fork& fork : forks) {
      fixed_.clear();
      Index done = 0;
      for (const auto& [place, branch] : fork.children) {
        if (turn++ % slices != number) continue;
        while (done <= place) fixed_.add(fork.fixed[done++]);
        down_ = {fork.down[0], fork.fixed[place]};
        visit(branch, fork.cut_off);
      }
    }
    return std::move(tally_);
  }

 private:
  struct Frame {
    Verdict verdict;
    ElementSet hot;
    Indices order, cut_off;
    std::vector<double> gains;  // by failure, what its repair takes from the measure, or NaN
  };
  // What the scenarios with one failure less say.
  struct Repairs {
    double flipping = 0;  // their rates, each times the change in the measure
    double unknown = 0;
    double possible = 0;    // the rate of those that could, after more failures
    bool needless = false;  // one of the failures adds nothing to the loss
  };
  static constexpr double kNoise = 1e-12;  // the same loss, summed in another order
  static constexpr size_t kDeepest = 400;  // for the stack's sake
  // Each draw visits every element. This many visits are quick enough to finish after a stop.
  static constexpr size_t kMostVisitsWhenOverdue = 1 << 23;

  double exponential() { return -std::log1p(-random_.fraction()); }
  double worth_when_bad() const { return pass_.delivered ? 1 : Routing::kWorthWhenBad; }
  double worth(const Branch& branch) const {
    return branch.mass * (branch.bad ? worth_when_bad() : 1);
  }
  double share(const Verdict& verdict) const {
    return pass_.delivered ? verdict.is.dropped : verdict.is.lost;
  }
  double measure(const Verdict& verdict) const {
    if (!pass_.delivered) return verdict.is.bad;
    return verdict.is.settled ? verdict.is.dropped : std::nan("");
  }

  bool find_verdict(const Indices& down, bool settle, std::optional<Routing>& routing,
                    Verdict& verdict) {
    key_ = down;
    std::sort(key_.begin(), key_.end());
    const bool known = verdicts_.find(key_, verdict);
    if (known && (verdict.is.settled || !settle)) return true;
    if (stop_.expired()) return known;
    if (!routing) routing.emplace(all_up_);
    if (!routing->judge(down, settle, stop_, solver_, verdict)) return false;
    verdicts_.keep(key_, verdict);
    return true;
  }

  // Each element is a reversible chain, so outages start as often as a repair, from any state,
  // changes the verdict. Adds to the frame's `hot` what could change those other verdicts.
  Repairs try_repairs(Frame& frame) {
    const Verdict& own = frame.verdict;
    Repairs repairs;
    frame.gains.assign(down_.size(), std::nan(""));
    for (size_t i = 0; i < down_.size(); ++i) {
      const double rate = model_.elements[down_[i]].repair_rate;
      fewer_ = down_;
      fewer_.erase(fewer_.begin() + std::ptrdiff_t(i));
      const bool is_parent = i + 1 == down_.size() && i >= 2;
      if (!is_parent && !find_verdict(fewer_, pass_.delivered, other_routing_, neighbour_)) {
        repairs.unknown += rate, repairs.possible += rate;
        continue;
      }
      const Verdict& other = is_parent ? frames_[i].verdict : neighbour_;
      if (model_.failure_frequency > 0 || pass_.importance)
        frame.hot.add_all(other.is.bad && !pass_.delivered ? other.witness : other.hot);
      const double gain = measure(own) - measure(other);
      frame.gains[i] = std::abs(gain) <= kNoise * measure(own) ? 0 : gain;
      if (std::isnan(gain))
        repairs.unknown += rate;
      else
        repairs.flipping += rate * std::abs(frame.gains[i]);
      if (!other.stays_bad()) repairs.possible += rate;
      repairs.needless |=
          other.is.bad && (!own.is.settled || share(other) >= share(own) * (1 - kRounding));
    }
    return repairs;
  }

  void visit(const Branch& branch, const Indices& cut_off) {
    const size_t depth = down_.size(), count = model_.elements.size();
    while (frames_.size() <= depth)
      frames_.push_back({Verdict(count), ElementSet(count), {}, {}, {}});
    Frame& frame = frames_[depth];
    const Verdict& verdict = frame.verdict;
    const bool settle = branch.mass * worth_when_bad() >= pass_.threshold;
    if (stop_.overdue() || depth > kDeepest ||
        !find_verdict(down_, settle, routing_, frame.verdict)) {
      leave_open(branch);
      for (Index d : cut_off) tally_.demands[d] += branch.mass;
      return;
    }
    ++tally_.scenarios;
    const Verdict::Figures& is = verdict.is;
    const double least = is.settled ? is.lost : std::max(is.lost, branch.least_loss);
    const double most = is.settled ? is.lost : std::max(least, branch.most_loss);
    const double dropped = is.settled ? is.dropped : least;
    if (!is.settled) note_left(branch.mass * worth_when_bad());
    frame.hot = verdict.hot;
    const Repairs repairs = try_repairs(frame);
    if (is.bad && !repairs.needless) note_cause(least, most, dropped);
    frame.cut_off.assign(verdict.unmet.begin(), verdict.unmet.begin() + is.cut_off);

    // The witness goes first: once it is all up, the branches that follow are bad throughout.
    frame.order.clear();
    verdict.witness.move_new(fixed_, frame.order);
    const size_t witnesses = frame.order.size();
    frame.hot.move_new(fixed_, frame.order);
    for (Index e : frame.order) fixed_.remove(e);

    Branch child{0, false, std::max(is.lasting_loss, branch.least_loss), 1, 0};
    if (is.settled) child.most_loss = std::min(1.0, most + is.exposure * (1 + model_.mean_down));
    double rate = model_.failure_frequency;
    for (Index e : down_) rate += model_.elements[e].repair_rate;
    const bool stays_bad = verdict.stays_bad() && !pass_.delivered;
    double rest = branch.mass, open = 0;
    std::optional<Fork> fork;
    if (forking_ && depth == 1) fork = new_fork(frame);
    for (size_t i = 0; i < frame.order.size(); ++i) {
      const Index e = frame.order[i];
      child.mass = rest * model_.elements[e].down;
      child.bad = branch.bad || (is.bad && i >= witnesses);
      child.most_rate = stays_bad ? repairs.possible : rate + model_.elements[e].repair_rate;
      rest *= model_.elements[e].up;
      fixed_.add(e);
      down_.push_back(e);
      if (fork) fork->fixed.push_back(e);
      if (worth(child) < pass_.threshold) {
        // Until it is settled, only the mean over the whole branch is bounded.
        leave_open(child, is.settled);
        open += child.mass;
      } else if (fork) {
        fork->children.push_back({Index(fork->fixed.size() - 1), child});
      } else {
        visit(child, frame.cut_off);
      }
      down_.pop_back();
    }
    for (Index e : frame.order) fixed_.remove(e);
    if (fork && !fork->children.empty()) {
      fork->fixed.resize(fork->children.back().place + 1);
      tally_.forks.push_back(std::move(*fork));
    }

    (is.bad ? tally_.down : tally_.up) += rest;
    tally_.loss += rest * least;
    tally_.dropped += rest * dropped;
    tally_.loss_open += branch.mass * (most - least);
    tally_.frequency += rest * repairs.flipping;
    tally_.frequency_open += rest * repairs.unknown;
    for (Index d : verdict.unmet) tally_.demands[d] += rest;
    for (Index d : frame.cut_off) tally_.demands[d] += open;
    for (size_t rank = 0; rank < verdict.dropped_by_rank.size(); ++rank) {
      if (verdict.dropped_by_rank[rank] > 0) tally_.ranks_down[rank] += rest;
      tally_.ranks_dropped[rank] += rest * verdict.dropped_by_rank[rank];
    }
    if (std::isnan(measure(verdict))) tally_.demands_open += rest;
    if (pass_.importance) add_gains(frame.gains, rest);
  }

  // An element that is still free where a branch is decided makes no difference there.
  void add_gains(const std::vector<double>& gains, double mass) {
    for (size_t i = 0; i < down_.size(); ++i) {
      if (std::isnan(gains[i]))
        tally_.harm_open[down_[i]] += mass;
      else
        (gains[i] > 0 ? tally_.harm : tally_.help)[down_[i]] += mass * std::abs(gains[i]);
    }
  }

  Fork new_fork(const Frame& frame) const {
    Fork fork{down_, {}, frame.cut_off, {}};
    ElementSet none(model_.elements.size());
    fixed_.move_new(none, fork.fixed);
    return fork;
  }

  void note_left(double worth) { tally_.heaviest_left = std::max(tally_.heaviest_left, worth); }

  void leave_open(const Branch& branch, bool with_loss_open = true) {
    note_left(worth(branch));
    (branch.bad ? tally_.down : tally_.down_open) += branch.mass;
    tally_.loss += branch.mass * branch.least_loss;
    tally_.dropped += branch.mass * branch.least_loss;
    tally_.dropped_when_open += branch.mass * branch.least_loss;
    if (with_loss_open)
      tally_.loss_open += branch.mass * std::max(branch.most_loss - branch.least_loss, 0.0);
    tally_.frequency_open += branch.mass * branch.most_rate;
    tally_.demands_open += branch.mass;
    if (pass_.importance)
      for (Index e : down_) tally_.harm_open[e] += branch.mass;
    if (branch.bad && !pass_.delivered) return;
    // A Poisson process along the undecided probability: its points are independent draws.
    for (until_draw_ -= branch.mass; until_draw_ < 0;) {
      Indices& state = tally_.draws.emplace_back(down_);
      for (Index e = 0; e < model_.elements.size(); ++e)
        if (!fixed_.has(e) && random_.fraction() < model_.elements[e].down) state.push_back(e);
      const size_t count = tally_.draws.size();
      // A pass that is stopped leaves far more undecided than its draws were spaced for.
      const bool late = count * model_.elements.size() > kMostVisitsWhenOverdue && stop_.overdue();
      const bool full = tally_.draws_ran_out = late || count == pass_.most_draws;
      until_draw_ = full ? kInfinity : until_draw_ + pass_.draw_spacing * exponential();
    }
  }

  void note_cause(double least_loss, double most_loss, double dropped) {
    key_ = down_;
    std::sort(key_.begin(), key_.end());
    double odds = 1;
    for (Index e : key_) odds *= model_.elements[e].down / model_.elements[e].up;
    auto& causes = tally_.causes;
    if (!pass_.most_causes) return;
    if (causes.size() == pass_.most_causes) {
      if (odds <= std::get<0>(causes.front())) return;
      std::pop_heap(causes.begin(), causes.end(), std::greater<>());
      causes.pop_back();
    }
    causes.emplace_back(odds, key_, least_loss, most_loss, dropped);
    std::push_heap(causes.begin(), causes.end(), std::greater<>());
  }

  const Model& model_;
  const Routing& all_up_;
  Verdicts& verdicts_;
  const Pass pass_;
  StopCheck stop_;
  const Solver& solver_;
  std::optional<Routing> routing_, other_routing_;  // each stays near where it was last used
  Indices down_, key_, fewer_;
  ElementSet fixed_;
  Verdict neighbour_;
  std::deque<Frame> frames_;
  bool forking_ = false;
  Random random_;
  double until_draw_;
  Tally tally_;
};

}  // namespace netnines::traffic
