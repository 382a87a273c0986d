// Plain periods that serve all sites at once. For undirected links.
//
// Most sets of failed links cut nothing off, and a cheap test shows it. Each link gets a random
// word, such that the words around every node add up to 0 (Pritchard and Thurimella, "Fast
// computation of small cuts via cycle space sampling"). Links then form a cut only if their words
// add up to 0. The sites behind each such set are searched for once, and remembered.
#pragma once

#include <bit>
#include <numeric>
#include <queue>
#include <unordered_map>

#include "sla/faults.hpp"

namespace netnines::sla {

class EverySite {
 public:
  // By node: the periods in each bin of downtime, and that downtime's sum, squares and largest.
  struct Tallies {
    size_t periods = 0;
    std::vector<std::vector<double>> rows;
  };

  EverySite(const Model& model, uint64_t seed)
      : model_(model), root_(model.service.nodes), random_(seed), natural_(model) {
    const Service& service = model.service;
    around_.resize(root_ + 1);
    for (const auto& [u, v, directed] : service.links) add_link(u, v);
    for (int node = 0; node < root_; ++node)
      if (service.is_source[node]) add_link(root_, node);
    // A node is down when all its links are, the one from the root included.
    for (const auto& parts : service.parts_of) {
      auto& links = links_of_.emplace_back();
      for (int part : parts) {
        if (part >= root_) links.push_back(part - root_);
        else for (const auto [link, other] : around_[part]) links.push_back(link);
      }
    }
    label_links();
    causes_.resize(words_.size());
    is_down_.resize(links_of_.size());
    downtime_.resize(root_);
  }

  Tallies run(size_t periods, const std::vector<double>& edges, const ShouldStop& should_stop) {
    Tallies tallies{0, std::vector(root_, std::vector<double>(edges.size() + 4))};
    StopCheck stop(should_stop, /*first_wait=*/0);
    for (; tallies.periods < periods && !stop.expired_after(64 * faults_.size() + 1);
         ++tallies.periods) {
      play();
      for (int node : hit_) {
        const double hours = std::min(std::exchange(downtime_[node], 0), model_.period);
        auto& row = tallies.rows[node];
        ++row[std::lower_bound(edges.begin(), edges.end(), hours) - edges.begin()];
        double* moments = &row[edges.size() + 1];
        moments[0] += hours, moments[1] += hours * hours, moments[2] = std::max(moments[2], hours);
      }
      hit_.clear();
    }
    return tallies;
  }

 private:
  static constexpr size_t kMostRemembered = 1 << 22;

  void add_link(int u, int v) {
    around_[u].push_back({int(words_.size()), v});
    around_[v].push_back({int(words_.size()), u});
    words_.push_back(random_.bits());
    keys_.push_back(random_.bits());
  }

  // A link of a spanning tree takes the word that balances the node below it.
  void label_links() {
    std::vector<int> order{root_}, above(root_ + 1, -1);
    for (size_t at = 0; at < order.size(); ++at)
      for (const auto [link, other] : around_[order[at]])
        if (other != root_ && above[other] < 0) above[other] = link, order.push_back(other);
    for (size_t at = order.size(); at-- > 1;) {
      uint64_t sum = 0;
      for (const auto [link, other] : around_[order[at]])
        if (link != above[order[at]]) sum ^= words_[link];
      words_[above[order[at]]] = sum;
    }
  }

  void play() {
    faults_.clear();
    natural_.add_to(faults_, random_);
    since_ = 0;
    update(0);
    for (const Fault& fault : faults_) {  // those at the start come first, and then in time
      const double now = std::max(fault.start, 0.0);
      repair_until(now);
      if (std::exchange(is_down_[fault.element], true)) continue;
      repairs_.emplace(fault.end, fault.element);
      for (int link : links_of_[fault.element])
        if (!causes_[link]++) down_.push_back(link);
      update(now);
    }
    repair_until(model_.period);
    charge(model_.period);
    while (!repairs_.empty()) repair_first();
  }

  void repair_first() {
    const int element = repairs_.top().second;
    repairs_.pop();
    is_down_[element] = false;
    for (int link : links_of_[element])
      if (!--causes_[link]) std::erase(down_, link);
  }

  void repair_until(double time) {
    while (!repairs_.empty() && repairs_.top().first <= time) {
      const double now = repairs_.top().first;
      repair_first();
      if (key_) update(now);  // a repair makes no cut
    }
  }

  void charge(double now) {
    if (const double hours = now - std::exchange(since_, now); hours > 0)
      for (int node : *cut_off_) {
        if (!downtime_[node]) hit_.push_back(node);
        downtime_[node] += hours;
      }
  }

  void update(double now) {
    const uint64_t key = key_of_cuts();
    if (cut_off_ && key == key_) return;
    if (cut_off_) charge(now);
    if (remembered_ > kMostRemembered) known_.clear(), remembered_ = 0;
    const auto [found, is_new] = known_.try_emplace(key_ = key);
    if (is_new) found->second = out_of_reach(), remembered_ += 16 + found->second.size();
    cut_off_ = &found->second;
  }

  // Names the failed links that belong to some cut, by Gaussian elimination of their words.
  uint64_t key_of_cuts() const {
    uint64_t key = 0, in_cuts = 0, basis[64], members[64];
    if (down_.size() > 64) {
      for (int link : down_) key ^= keys_[link];
      return key;
    }
    for (size_t at = 0, rank = 0; at < down_.size(); ++at) {
      uint64_t word = words_[down_[at]], of = uint64_t(1) << at;
      for (size_t row = 0; row < rank; ++row)
        if ((word ^ basis[row]) < word) word ^= basis[row], of ^= members[row];
      if (word) basis[rank] = word, members[rank++] = of;
      else in_cuts |= of;
    }
    for (; in_cuts; in_cuts &= in_cuts - 1) key ^= keys_[down_[std::countr_zero(in_cuts)]];
    return key;
  }

  std::vector<int> out_of_reach() const {
    std::vector<char> reached(root_ + 1);
    std::vector<int> queue{root_}, others;
    reached[root_] = true;
    for (size_t at = 0; at < queue.size(); ++at)
      for (const auto [link, other] : around_[queue[at]])
        if (!causes_[link] && !std::exchange(reached[other], true)) queue.push_back(other);
    for (int node = 0; node < root_; ++node)
      if (!reached[node]) others.push_back(node);
    return others;
  }

  using Repair = std::pair<double, int>;

  const Model& model_;
  const int root_;  // a further node, linked to each source
  Random random_;
  NaturalFaults natural_;
  std::vector<std::vector<Service::Arc>> around_;
  std::vector<std::vector<int>> links_of_;  // by element
  std::vector<uint64_t> words_, keys_;      // by link
  std::vector<int> causes_;                 // by link: how many failed elements take it down
  std::vector<char> is_down_;               // by element
  std::vector<int> down_, hit_;
  std::vector<Fault> faults_;
  std::priority_queue<Repair, std::vector<Repair>, std::greater<>> repairs_;
  std::unordered_map<uint64_t, std::vector<int>> known_;
  size_t remembered_ = 0;
  uint64_t key_ = 0;
  const std::vector<int>* cut_off_ = nullptr;
  std::vector<double> downtime_;
  double since_ = 0;
};

}  // namespace netnines::sla
