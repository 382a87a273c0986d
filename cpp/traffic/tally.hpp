// What one pass of the scenario search is asked for, and what it adds up.
#pragma once

#include "traffic/forks.hpp"

namespace netnines::traffic {

// Sums of positive terms. Each `_open` is the most that the undecided branches could add.
struct Tally {
  // The odds, what is down, the least and the most loss, and the least that is dropped.
  using Cause = std::tuple<double, Indices, double, double, double>;
  double up = 0, down = 0, down_open = 0;
  double loss = 0, loss_open = 0, dropped = 0, dropped_open = 0;
  double dropped_when_open = 0;  // the part of `dropped` in the states of `demands_open`
  double frequency = 0, frequency_open = 0;
  // If delivered, the repairs from screened states. Each may add the share dropped after it.
  double repairs_untried = 0;
  std::vector<double> demands, ranks_down, ranks_dropped;
  double demands_open = 0;  // for all three: the probability of the undecided branches
  double down_unnamed = 0;  // the part of that which screening found bad, naming no demand
  // By element: what its repair would take from the measure, and add to it, where it is down; and
  // the probability that it is known to be down where that is undecided.
  std::vector<double> harm, help, harm_open;
  double heaviest_left = 0;  // the threshold that would take one more branch
  size_t scenarios = 0, screened = 0;  // routed, and bounded without routing
  std::vector<Cause> causes;
  std::vector<Indices> draws;  // states at random from `down_open`, or if delivered `demands_open`
  bool draws_ran_out = false;  // and so are not from all over
  Forks forks;

  // Keeps the likeliest, in a heap.
  void add_cause(Cause cause, size_t most) {
    if (!most) return;
    if (causes.size() == most) {
      if (std::get<0>(cause) <= std::get<0>(causes.front())) return;
      std::pop_heap(causes.begin(), causes.end(), std::greater<>());
      causes.pop_back();
    }
    causes.push_back(std::move(cause));
    std::push_heap(causes.begin(), causes.end(), std::greater<>());
  }
};

struct Pass {
  double threshold = 0;
  double draw_spacing = kInfinity;  // of probability, on average
  size_t most_draws = 0, most_causes = 0;
  std::uint64_t seed = 0;
  bool delivered = false;   // the measure is the share dropped, and not whether a demand is unmet
  bool importance = false;  // `harm` and `help` are wanted
  size_t routed_before = 0;  // scenarios; the more, the deeper the detours that screen the rest
};

}  // namespace netnines::traffic
