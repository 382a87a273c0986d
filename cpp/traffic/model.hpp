// A network with demands, in numbers, and what a routing says of one scenario.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <stdexcept>
#include <tuple>
#include <vector>

#include "common/stop_check.hpp"

namespace netnines::traffic {

using Index = std::uint32_t;
using Indices = std::vector<Index>;
// Of the linear programme: the amount lost, the flows by commodity and arc, and the arcs' prices.
using Solution = std::tuple<double, std::vector<double>, std::vector<double>>;
// Takes the arcs that are down. Gives nothing if a limit came first.
using Solver = std::function<std::optional<Solution>(const Indices&)>;

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();
inline constexpr double kRounding = 1e-9;  // a load or a latency this close to its limit meets it

struct Arc {
  Index tail, head;
  double capacity, metric, latency;
};

struct Demand {
  Index source, target;
  double amount, max_latency;
};

// A link, node or group that is sometimes up and sometimes down, and the arcs that it takes down.
struct Element {
  double up, down, repair_rate;
  Indices arcs;
};

class ElementSet {
 public:
  explicit ElementSet(size_t size = 0) : words((size + 31) / 32) {}
  void add(Index e) { words[e / 32] |= Index(1) << e % 32; }
  void remove(Index e) { words[e / 32] &= ~(Index(1) << e % 32); }
  bool has(Index e) const { return words[e / 32] >> e % 32 & 1; }
  void clear() { std::fill(words.begin(), words.end(), 0); }
  bool empty() const {
    return std::all_of(words.begin(), words.end(), [](Index word) { return !word; });
  }
  void add_all(const ElementSet& other) {
    for (size_t i = 0; i < words.size(); ++i) words[i] |= other.words[i];
  }
  // Appends the members that `taken` lacks, in order, and adds them to it.
  void move_new(ElementSet& taken, Indices& list) const {
    for (size_t i = 0; i < words.size(); ++i) {
      for (Index left = words[i] & ~taken.words[i]; left; left &= left - 1)
        list.push_back(Index(32 * i) + Index(std::countr_zero(left)));
      taken.words[i] |= words[i];
    }
  }

  Indices words;
};

struct Model {
  struct Step {
    Index arc, node;
    double metric;
  };

  Model(size_t node_count, std::vector<Arc> all_arcs, std::vector<Demand> all_demands,
        std::vector<Element> all_elements)
      : nodes(node_count),
        arcs(std::move(all_arcs)),
        demands(std::move(all_demands)),
        elements(std::move(all_elements)),
        out(nodes),
        in(nodes),
        risks(arcs.size()) {
    for (Index a = 0; a < arcs.size(); ++a) {
      out.at(arcs[a].tail).push_back({a, arcs[a].head, arcs[a].metric});
      in.at(arcs[a].head).push_back({a, arcs[a].tail, arcs[a].metric});
    }
    for (Index e = 0; e < elements.size(); ++e) {
      for (Index a : elements[e].arcs) risks.at(a).push_back(e);
      mean_down += elements[e].down;
      failure_frequency += elements[e].down * elements[e].repair_rate;
    }
    std::vector<Indices> bound_for(nodes);
    for (Index d = 0; d < demands.size(); ++d) {
      if (demands[d].source >= nodes) throw std::out_of_range("a demand's source is no node");
      bound_for.at(demands[d].target).push_back(d);
      total += demands[d].amount;
    }
    for (Index node = 0; node < nodes; ++node) {
      if (bound_for[node].empty()) continue;
      targets.push_back(node);
      demands_to.push_back(std::move(bound_for[node]));
    }
  }

  void add_risks(Index arc, ElementSet& set) const {
    for (Index e : risks[arc]) set.add(e);
  }

  size_t nodes;
  std::vector<Arc> arcs;
  std::vector<Demand> demands;
  std::vector<Element> elements;  // the likeliest to be down first
  std::vector<std::vector<Step>> out, in;
  std::vector<Indices> risks;  // for each arc, the elements that take it down
  Indices targets;             // all the traffic to one of them is one commodity
  std::vector<Indices> demands_to;
  double total = 0, mean_down = 0, failure_frequency = 0;
};

// Shares are of all the traffic. "More failures" are those beyond the scenario's own.
struct Verdict {
  struct Figures {
    bool bad = false;     // some demand is not met
    bool settled = true;  // if not, `lost` is only a lower bound, and nothing is `hot`
    Index cut_off = 0;    // so many of `unmet` stay so whatever more fails
    double lost = 0;
    double lasting_loss = 0;  // the share that stays lost whatever more fails
    double exposure = 1;      // the most that each further failure adds to `lost`
  };

  explicit Verdict(size_t elements) : hot(elements), witness(elements) {}

  void clear() {
    is = {};
    hot.clear();
    witness.clear();
    unmet.clear();
  }
  bool stays_bad() const { return is.bad && witness.empty(); }

  Figures is;
  ElementSet hot;      // more failures outside these change nothing
  ElementSet witness;  // more failures outside these leave a bad scenario bad
  Indices unmet;
};

// A binary heap of nodes, the least key first. A node may be in it several times.
class NodeQueue {
 public:
  struct Entry {
    double key;
    Index node;
    bool operator<(const Entry& other) const { return key > other.key; }
  };
  bool empty() const { return heap_.empty(); }
  void clear() { heap_.clear(); }
  void push(double key, Index node) {
    heap_.push_back({key, node});
    std::push_heap(heap_.begin(), heap_.end());
  }
  Entry pop() {
    std::pop_heap(heap_.begin(), heap_.end());
    const Entry least = heap_.back();
    heap_.pop_back();
    return least;
  }

 private:
  std::vector<Entry> heap_;
};

inline size_t common_prefix(const Indices& a, const Indices& b) {
  return size_t(std::mismatch(a.begin(), a.end(), b.begin(), b.end()).first - a.begin());
}

}  // namespace netnines::traffic
