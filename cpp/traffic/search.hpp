// One pass of the scenario search: depth first, through every branch above a threshold of
// probability. See docs/algorithms.md for the method.
#pragma once

#include <cmath>
#include <deque>
#include <optional>

#include "traffic/draws.hpp"
#include "traffic/screenings.hpp"
#include "traffic/verdicts.hpp"

namespace netnines::traffic {

template <class Routing>
class Walk {
 public:
  Walk(const Model& model, const Routing& all_up, Verdicts& verdicts, Screenings* screenings,
       const Pass& pass, const ShouldStop& should_stop, const Solver& solver)
      : model_(model),
        all_up_(all_up),
        verdicts_(verdicts),
        screenings_(screenings),
        pass_(pass),
        stop_(should_stop),
        solver_(solver),
        place_of_(model.elements.size(), kNone),
        fixed_(model.elements.size()),
        neighbour_(model.elements.size()),
        draws_(model, pass, down_, fixed_, stop_) {
    if (screenings) screen_.emplace(model, screenings->detours);
    tally_.demands.resize(model.demands.size());
    tally_.ranks_down.resize(model.ranks), tally_.ranks_dropped.resize(model.ranks);
    for (auto* sums : {&tally_.harm, &tally_.help, &tally_.harm_open})
      sums->resize(model.elements.size());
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
    std::vector<Preview> previews;  // by place in `order`
  };
  // What the scenarios with one failure less say.
  struct Repairs {
    double flipping = 0;  // their rates, each times the change in the measure
    double unknown = 0;
    double possible = 0;    // the rate of those that could, after more failures
    bool needless = false;  // one of the failures adds nothing to the loss
  };
  static constexpr double kNoise = 1e-12;  // the same loss, summed in another order
  // Screening is quick, so it goes so far below the threshold. It tells nothing of single demands
  // or of causes, so a screened branch keeps some of its worth.
  static constexpr double kScreenedDownTo = 1.0 / 32, kWorthWhenScreened = 1.0 / 32;
  static constexpr double kScreenedAlongDownTo = 1.0 / 128;  // beside a sibling, it costs less
  static constexpr size_t kDeepest = 400;  // for the stack's sake

  double worth_when_bad() const { return pass_.delivered ? 1 : Routing::kWorthWhenBad; }
  double worth(const Branch& branch) const {
    return branch.mass * (branch.bad ? worth_when_bad() : 1);
  }
  double worth(const Branch& branch, const Preview& preview) const {
    if (!preview.own) return worth(branch);
    const Screened& own = *preview.own;
    double open = own.good ? 0 : own.bad ? Routing::kWorthWhenBad : 1;
    if (pass_.delivered) open = own.most_dropped - own.least_dropped;
    return branch.mass * std::clamp(open - preview.log_all_up, kWorthWhenScreened, 1.0);
  }
  double share(const Verdict& verdict) const {
    return pass_.delivered ? verdict.is.dropped : verdict.is.lost;
  }
  double measure(const Verdict& verdict) const {
    if (!pass_.delivered) return verdict.is.bad;
    return verdict.is.settled ? verdict.is.dropped : std::nan("");
  }

  bool find_verdict(const Indices& down, bool settle, std::optional<Routing>& routing,
                    Verdict& verdict, bool whole = true) {
    key_ = down;
    std::sort(key_.begin(), key_.end());
    const bool known = verdicts_.find(key_, verdict, whole);
    if (known && (verdict.is.settled || !settle)) return true;
    if (stop_.expired()) return known;
    if (!routing) routing.emplace(all_up_);
    if (!routing->judge(down, settle, stop_, solver_, verdict)) return false;
    verdicts_.keep(key_, verdict);
    return true;
  }

  // Puts in `neighbour_` the verdict with one of the failures repaired.
  bool find_without(size_t place, bool whole = true) {
    fewer_ = down_;
    fewer_.erase(fewer_.begin() + std::ptrdiff_t(place));
    return find_verdict(fewer_, pass_.delivered, other_routing_, neighbour_, whole);
  }

  // Each element is a reversible chain, so outages start as often as a repair, from any state,
  // changes the verdict. Adds to the frame's `hot` what could change those other verdicts.
  Repairs try_repairs(Frame& frame) {
    const Verdict& own = frame.verdict;
    Repairs repairs;
    frame.gains.assign(down_.size(), std::nan(""));
    for (size_t i = 0; i < down_.size(); ++i) {
      const double rate = model_.elements[down_[i]].repair_rate;
      const bool is_parent = i + 1 == down_.size() && i >= 2;
      if (!is_parent && !find_without(i)) {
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
      frames_.push_back({Verdict(count), ElementSet(count), {}, {}, {}, {}});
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
    preview_children(frame, branch, is.bad ? witnesses : frame.order.size());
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
      if (const Preview& preview = frame.previews[i]; worth(child, preview) < pass_.threshold) {
        // Until it is settled, only the mean over the whole branch is bounded.
        if (preview.own)
          leave_screened(child, preview);
        else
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
    tally_.dropped_open += branch.mass * (most - least);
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

  // Screens the children near the threshold. From `first_bad` on, they are known to be bad.
  // The frame's order must be among the fixed elements.
  void preview_children(Frame& frame, const Branch& branch, size_t first_bad) {
    frame.previews.assign(frame.order.size(), {});
    if (!screen_ || (branch.bad && !pass_.delivered) || !screen_->can_tell(down_.size() + 1)) return;
    const Indices& order = frame.order;
    auto take_screened = [&] {
      for (Index i = 0; i < order.size(); ++i) place_of_[order[i]] = i;
      for (const Screened& each : screened_)
        if (const Index i = place_of_[each.element]; i != kNone) frame.previews[i].own = each;
      for (Index e : order) place_of_[e] = kNone;
    };
    screenings_->find(down_, screened_);
    take_screened();
    further_.clear();
    double rest = branch.mass, heaviest = 0;
    for (Index i = 0; i < (pass_.delivered ? order.size() : first_bad); ++i) {
      const double mass = rest * model_.elements[order[i]].down;
      rest *= model_.elements[order[i]].up;
      if (frame.previews[i].own || mass * kWorthWhenScreened >= pass_.threshold) continue;
      if (mass >= pass_.threshold * kScreenedAlongDownTo) further_.push_back(order[i]);
      heaviest = std::max(heaviest, mass);
    }
    if (!further_.empty() && heaviest >= pass_.threshold * kScreenedDownTo && !stop_.expired()) {
      screen_->judge(down_, further_, screened_);
      if (!pass_.delivered)
        for (Screened& each : screened_) bound_repairs(each, frame.verdict);
      screenings_->keep(down_, screened_);
      take_screened();
    }
    if (screened_.empty()) return;
    Preview free;
    auto add_free = [&](Index e) {
      free.log_all_up += model_.log_up[e];
      free.failure_frequency += model_.elements[e].down * model_.elements[e].repair_rate;
    };
    for (Index e = 0; e < model_.elements.size(); ++e)
      if (!fixed_.has(e)) add_free(e);
    for (size_t i = order.size(); i-- > 0; add_free(order[i])) {
      free.own = frame.previews[i].own;
      frame.previews[i] = free;
    }
  }

  // Counts the state of the branch in which nothing more is down, and leaves the others open.
  void leave_screened(const Branch& branch, const Preview& preview) {
    const Screened& own = *preview.own;
    const double share_deeper = -std::expm1(preview.log_all_up);
    const double mass = branch.mass * std::exp(preview.log_all_up);
    ++tally_.screened;
    note_left(worth(branch, preview));
    Branch deeper = branch;
    deeper.mass *= share_deeper, deeper.most_rate = 0;
    for (Index e : down_) deeper.most_rate += model_.elements[e].repair_rate;
    add_open(deeper, true);
    tally_.frequency_open += branch.mass * preview.failure_frequency;

    const bool bad = own.bad || branch.bad;
    const double least = std::max(own.least_dropped, branch.least_loss);
    const double most = std::max(own.most_dropped, least);
    if (own.good) {
      tally_.up += mass;
    } else {
      (bad ? tally_.down : tally_.down_open) += mass;
      tally_.loss += mass * least, tally_.loss_open += mass * (1 - least);
      tally_.dropped += mass * least, tally_.dropped_open += mass * (most - least);
      tally_.dropped_when_open += mass * least;
      tally_.demands_open += mass;
      if (bad) tally_.down_unnamed += mass;
    }
    tally_.frequency += mass * own.least_rate;
    tally_.frequency_open += mass * (pass_.delivered ? deeper.most_rate * most : own.rate_open);
    if (pass_.delivered) tally_.repairs_untried += mass * deeper.most_rate;
    if (own.good || (bad && !pass_.delivered))
      draws_.add(tally_, deeper.mass, share_deeper);
    else
      draws_.add(tally_, branch.mass);
  }

  // As `try_repairs`, for a screened child.
  void bound_repairs(Screened& own, const Verdict& parent) {
    down_.push_back(own.element);
    for (size_t i = 0; i < down_.size(); ++i) {
      const double rate = model_.elements[down_[i]].repair_rate;
      const bool is_parent = i + 1 == down_.size();
      if (rate == 0) continue;
      if (own.good == own.bad || !(is_parent || find_without(i, false)))
        own.rate_open += rate;
      else if (own.bad != (is_parent ? parent : neighbour_).is.bad)
        own.least_rate += rate;
    }
    down_.pop_back();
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
    add_open(branch, with_loss_open);
    if (!branch.bad || pass_.delivered) draws_.add(tally_, branch.mass);
  }

  void add_open(const Branch& branch, bool with_loss_open) {
    (branch.bad ? tally_.down : tally_.down_open) += branch.mass;
    tally_.loss += branch.mass * branch.least_loss;
    tally_.dropped += branch.mass * branch.least_loss;
    tally_.dropped_when_open += branch.mass * branch.least_loss;
    if (with_loss_open) {
      const double width = branch.mass * std::max(branch.most_loss - branch.least_loss, 0.0);
      tally_.loss_open += width, tally_.dropped_open += width;
    }
    tally_.frequency_open += branch.mass * branch.most_rate;
    tally_.demands_open += branch.mass;
    if (pass_.importance)
      for (Index e : down_) tally_.harm_open[e] += branch.mass;
  }

  void note_cause(double least_loss, double most_loss, double dropped) {
    key_ = down_;
    std::sort(key_.begin(), key_.end());
    double odds = 1;
    for (Index e : key_) odds *= model_.elements[e].down / model_.elements[e].up;
    tally_.add_cause({odds, key_, least_loss, most_loss, dropped}, pass_.most_causes);
  }

  const Model& model_;
  const Routing& all_up_;
  Verdicts& verdicts_;
  Screenings* screenings_;
  const Pass pass_;
  StopCheck stop_;
  const Solver& solver_;
  std::optional<Routing> routing_, other_routing_;  // each stays near where it was last used
  std::optional<Screen> screen_;
  std::vector<Screened> screened_;
  Indices down_, key_, fewer_, further_, place_of_;
  ElementSet fixed_;
  Verdict neighbour_;
  std::deque<Frame> frames_;
  bool forking_ = false;
  Draws draws_;
  Tally tally_;
};

}  // namespace netnines::traffic
