// A network with demands, in numbers, and what a routing says of one scenario.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <span>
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

inline constexpr Index kNone = ~Index(0);

struct Arc {
  Index tail, head;
  double capacity, metric, latency;
};

// Arcs with the same ends and metric that are one next hop. With too few up, all are down.
struct Bundle {
  Indices arcs;
  Index min_links;
};

struct Demand {
  Index source, target;
  double amount, max_latency;
  Index rank = 0;  // of its priority; 0 is served first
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
        std::vector<Element> all_elements, std::vector<Bundle> all_bundles = {})
      : nodes(node_count),
        arcs(std::move(all_arcs)),
        demands(std::move(all_demands)),
        elements(std::move(all_elements)),
        bundles(std::move(all_bundles)),
        bundle_of(arcs.size(), kNone),
        out(nodes),
        in(nodes),
        risks(arcs.size()) {
    for (Index a = 0; a < arcs.size(); ++a) {
      out.at(arcs[a].tail).push_back({a, arcs[a].head, arcs[a].metric});
      in.at(arcs[a].head).push_back({a, arcs[a].tail, arcs[a].metric});
    }
    for (Index b = 0; b < bundles.size(); ++b)
      for (Index a : bundles[b].arcs) bundle_of.at(a) = b;
    for (Index e = 0; e < elements.size(); ++e) {
      for (Index a : elements[e].arcs) risks.at(a).push_back(e);
      const auto& [up, down, rate, taken] = elements[e];
      log_up.push_back(down < 0.5 ? std::log1p(-down) : std::log(up));
      mean_down += down;
      failure_frequency += down * rate;
    }
    std::vector<Indices> bound_for(nodes);
    for (Index d = 0; d < demands.size(); ++d) {
      if (demands[d].source >= nodes) throw std::out_of_range("a demand's source is no node");
      bound_for.at(demands[d].target).push_back(d);
      total += demands[d].amount;
      ranks = std::max(ranks, demands[d].rank + 1);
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
  Index ranks = 1;
  std::vector<Arc> arcs;
  std::vector<Demand> demands;
  std::vector<Element> elements;  // the likeliest to be down first
  std::vector<double> log_up;     // by element, the logarithm of its chance to be up
  std::vector<Bundle> bundles;
  Indices bundle_of;  // by arc, or kNone
  std::vector<std::vector<Step>> out, in;
  std::vector<Indices> risks;  // for each arc, the elements that take it down
  Indices targets;             // all the traffic to one of them is one commodity
  std::vector<Indices> demands_to;
  double total = 0, mean_down = 0, failure_frequency = 0;
};

// The arcs that a stack of failures takes down, with those of bundles that have too few left.
class ArcsDown {
 public:
  explicit ArcsDown(const Model& model) : model_(model), counts_(model.arcs.size()) {}

  // Gives the arcs that this failure takes down, until the next call.
  std::span<const Index> fail(Index element) {
    const size_t first = starts_.emplace_back(arcs_.size());
    const Indices& own = model_.elements[element].arcs;
    for (Index a : own) take_down(a);
    for (Index a : own) {
      if (model_.bundle_of[a] == kNone) continue;
      const Bundle& bundle = model_.bundles[model_.bundle_of[a]];
      Index up = 0;
      for (Index member : bundle.arcs) up += !counts_[member];
      if (up >= bundle.min_links) continue;
      for (Index member : bundle.arcs)
        if (!counts_[member]) take_down(member);
    }
    return std::span(arcs_).subspan(first);
  }

  void repair_last() {
    for (; arcs_.size() > starts_.back(); arcs_.pop_back()) --counts_[arcs_.back()];
    starts_.pop_back();
  }

  const Indices& arcs() const { return arcs_; }      // an arc may be there several times
  const Indices& counts() const { return counts_; }  // by arc, how many times

 private:
  void take_down(Index arc) { ++counts_[arc], arcs_.push_back(arc); }

  const Model& model_;
  Indices counts_, arcs_;
  std::vector<size_t> starts_;
};

// Shares are of all the traffic. "More failures" are those beyond the scenario's own.
struct Verdict {
  struct Figures {
    bool bad = false;     // some demand is not met
    bool settled = true;  // if not, `lost` is only a lower bound, and nothing is `hot`
    Index cut_off = 0;    // so many of `unmet` stay so whatever more fails
    double lost = 0;      // the share in unmet demands
    double dropped = 0;   // the share that does not arrive
    double lasting_loss = 0;  // the share that stays lost whatever more fails
    double exposure = 1;      // the most that each further failure adds to `lost`
  };

  explicit Verdict(size_t elements) : hot(elements), witness(elements) {}

  void clear() {
    is = {};
    hot.clear();
    witness.clear();
    unmet.clear();
    dropped_by_rank.clear();
  }
  bool stays_bad() const { return is.bad && witness.empty(); }

  Figures is;
  ElementSet hot;      // more failures outside these change nothing
  ElementSet witness;  // more failures outside these leave a bad scenario bad
  Indices unmet;
  std::vector<double> dropped_by_rank;  // empty if nothing is, or if the routing has no ranks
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
