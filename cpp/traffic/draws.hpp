// States at random from the branches that a pass leaves undecided, for the estimate.
#pragma once

#include "common/random.hpp"
#include "traffic/tally.hpp"

namespace netnines::traffic {

// A Poisson process along the undecided probability: its points are independent draws.
class Draws {
 public:
  // `down`, `fixed` and `stop` are those of the walk, and describe the branch that it is at.
  Draws(const Model& model, const Pass& pass, const Indices& down, const ElementSet& fixed,
        const StopCheck& stop)
      : model_(model), pass_(pass), down_(down), fixed_(fixed), stop_(stop), random_(pass.seed) {
    until_draw_ = pass.most_draws ? spacing() : kInfinity;
  }

  // Given the share of the branch in which something more is down, it draws from that part alone.
  void add(Tally& tally, double mass, std::optional<double> share_deeper = {}) {
    for (until_draw_ -= mass; until_draw_ < 0;) {
      Indices& state = tally.draws.emplace_back(down_);
      Index e = 0;
      if (share_deeper) {
        double left = *share_deeper * random_.fraction(), all_up = 1;
        for (; e < model_.elements.size() && left >= 0; ++e) {
          if (fixed_.has(e)) continue;
          if ((left -= all_up * model_.elements[e].down) < 0) state.push_back(e);
          all_up *= model_.elements[e].up;
        }
      }
      for (; e < model_.elements.size(); ++e)
        if (!fixed_.has(e) && random_.fraction() < model_.elements[e].down) state.push_back(e);
      const size_t count = tally.draws.size();
      // A pass that is stopped leaves far more undecided than its draws were spaced for.
      const bool late = count * model_.elements.size() > kMostVisitsWhenOverdue && stop_.overdue();
      const bool full = tally.draws_ran_out = late || count == pass_.most_draws;
      until_draw_ = full ? kInfinity : until_draw_ + spacing();
    }
  }

 private:
  // Each draw visits every element. This many visits are quick enough to finish after a stop.
  static constexpr size_t kMostVisitsWhenOverdue = 1 << 23;

  double spacing() { return pass_.draw_spacing * -std::log1p(-random_.fraction()); }

  const Model& model_;
  const Pass pass_;
  const Indices& down_;
  const ElementSet& fixed_;
  const StopCheck& stop_;
  Random random_;
  double until_draw_;
};

}  // namespace netnines::traffic
