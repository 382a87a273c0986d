// A network that is losing links, and the state that it has reached.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

#include "common/random.hpp"
#include "graphs/disjoint_sets.hpp"

namespace netnines::spares {

// Links are numbered fastest-failing first, so the lower number is the faster link.
struct Network {
  int node_count;
  std::vector<std::pair<int, int>> ends;
  std::vector<double> rates;
  std::vector<int> terminals;
  std::vector<int> by_name;  // the links in an order that ignores their rates

  int link_count() const { return int(ends.size()); }
  int other_end(int link, int node) const { return ends[link].first ^ ends[link].second ^ node; }
};

enum class Status : uint8_t {
  kLive,
  kLasting,  // never fails: it has no rate, or a spare has taken its place
  kDead,
};

struct Event {
  std::vector<Status> status;
  int spares = 0;    // those that can still be moved
  int live = 0;      // links that can still fail
  uint64_t key = 0;  // a hash of what has happened

  void lose(int link) { settle(link, Status::kDead); }

  void fix(int link) {
    settle(link, Status::kLasting);
    --spares;
  }

  bool is_live(int link) const { return status[link] == Status::kLive; }

  // The links that are up: the lasting ones, then the live ones as `ranking` orders them.
  void list_up(const std::vector<int>& ranking, std::vector<int>& links) const {
    links.clear();
    for (int link = 0; link < int(status.size()); ++link)
      if (status[link] == Status::kLasting) links.push_back(link);
    for (int link : ranking)
      if (is_live(link)) links.push_back(link);
  }

  std::vector<int> up_slowest_first() const {
    std::vector<int> ranking(status.size()), links;
    std::iota(ranking.rbegin(), ranking.rend(), 0);
    list_up(ranking, links);
    return links;
  }

  void settle(int link, Status to) {
    status[link] = to;
    --live;
    key ^= scramble(4 * uint64_t(link) + uint64_t(to));
  }
};

// One possible future. A link's lifetime depends on the stream and on that link alone.
struct Future {
  std::vector<double> hours;
  std::vector<int> last_first;  // the links that have a rate, the last to fail first

  Future(const Network& network, uint64_t stream) : hours(network.link_count()) {
    for (int link = 0; link < network.link_count() && network.rates[link] > 0; ++link) {
      const double uniform = (double(scramble(stream ^ scramble(link)) >> 12) + 0.5) * 0x1p-52;
      hours[link] = -std::log(uniform) / network.rates[link];
      last_first.push_back(link);
    }
    std::sort(last_first.begin(), last_first.end(),
              [&](int a, int b) { return std::pair(hours[a], a) > std::pair(hours[b], b); });
  }
};

// The parts that the links that are up leave.
inline DisjointSets parts_of(const Network& network, const Event& event) {
  DisjointSets parts;
  parts.reset(network.node_count);
  for (int link = 0; link < network.link_count(); ++link)
    if (event.status[link] != Status::kDead) parts.join(network.ends[link]);
  return parts;
}

inline bool connected(const Network& network, const Event& event) {
  return parts_of(network, event).together(network.terminals);
}

}  // namespace netnines::spares
