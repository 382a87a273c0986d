// One simulated event: links fail until the terminals part.
#pragma once

#include <limits>

#include "spares/policy.hpp"

namespace netnines::spares {

struct Outcome {
  int rounds = 0;  // the fatal one included
  double hours = std::numeric_limits<double>::infinity();
  int fixed = 0;
};

// The link whose failure parts the terminals if no more spares are fixed, or -1: the last one
// needed when links are put back, the longest-lived first.
inline int fatal_link(const Network& network, const Event& event, const Future& future) {
  std::vector<int> up;
  event.list_up(future.last_first, up);
  DisjointSets parts;
  parts.reset(network.node_count);
  size_t joined = 1;
  for (int link : up) {
    parts.join(network.ends[link]);
    while (joined < network.terminals.size() &&
           parts.find(network.terminals[joined]) == parts.find(network.terminals[0]))
      ++joined;
    if (joined == network.terminals.size()) return event.is_live(link) && joined > 1 ? link : -1;
  }
  return -1;
}

inline Outcome run(const Network& network, Event event, const Future& future, Policy& policy,
                   StopCheck& stop) {
  Outcome outcome;
  int fatal = fatal_link(network, event, future);
  for (auto next = future.last_first.rbegin(); next != future.last_first.rend(); ++next) {
    const int link = *next;
    if (!event.is_live(link)) continue;
    ++outcome.rounds;
    if (event.spares) stop.throw_if_expired();
    if (event.spares && policy.backs(event, link)) {
      event.fix(link);
      ++outcome.fixed;
      fatal = fatal_link(network, event, future);
    } else if (link == fatal) {
      outcome.hours = future.hours[link];
      break;
    } else {
      event.lose(link);
    }
  }
  return outcome;
}

}  // namespace netnines::spares
