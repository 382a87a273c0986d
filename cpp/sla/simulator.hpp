// Plays periods, and tallies their downtimes by weight.
#pragma once

#include <array>
#include <queue>
#include <utility>

#include "sla/weight.hpp"

namespace netnines::sla {

// For each bin of downtime and, last, for the downtime itself: the sum of the weights,
// that of the squares, and the largest. Bin i ends with edge i, and one more is open above.
struct Tally {
  size_t periods = 0;
  double weight_bound = 0;
  std::vector<std::array<double, 3>> rows;

  void add(size_t row, double value) {
    auto& [sum, squares, largest] = rows[row];
    sum += value, squares += value * value, largest = std::max(largest, value);
  }
};

class Simulator {
 public:
  Simulator(const Model& model, const Forcing& forcing, uint64_t seed)
      : model_(model),
        forcing_(forcing),
        sampler_(model, forcing, seed),
        weight_(model, forcing, sampler_),
        reach_(model.service),
        current_(model.elements.size(), -1),
        verdicts_(kVerdicts, {0, true}) {
    Random random(0);
    for (size_t i = 0; i < model.elements.size(); ++i) keys_.push_back(random.bits());
  }

  Tally run(size_t periods, const std::vector<double>& edges, const ShouldStop& should_stop) {
    Tally tally{0, 1 / forcing_.components[0].share, {}};
    tally.rows.resize(edges.size() + 2);
    StopCheck stop(should_stop, /*first_wait=*/0);
    for (size_t work = 0; tally.periods < periods && !stop.expired_after(work); ++tally.periods) {
      sampler_.draw();
      work = (1 + sampler_.faults.size()) * (16 + model_.service.links.size());
      const double downtime = sampler_.is_void ? 0 : play();
      if (!(downtime > 0)) continue;
      const double weight = weight_.value();
      tally.add(std::lower_bound(edges.begin(), edges.end(), downtime) - edges.begin(), weight);
      tally.add(edges.size() + 1, weight * downtime);
    }
    return tally;
  }

 private:
  static constexpr size_t kVerdicts = 1 << 14;

  double play() {
    auto& faults = sampler_.faults;
    link_successors();
    weight_.reset();
    downtime_ = 0, is_up_ = true;
    int next = 0;
    for (; next < int(faults.size()) && faults[next].start < 0; ++next) fail(next);
    if (next && !is_up()) {
      is_up_ = false, down_since_ = 0;
      for (int i = 0; i < next && !weight_.read_outage(faults[i].element, 0, current_);) ++i;
    }
    for (; next < int(faults.size()); ++next) {
      const Fault& fault = faults[next];
      repair_until(fault.start);
      if (!fail(next) || !is_up_ || is_up(fault.element)) continue;
      is_up_ = false, down_since_ = fault.start;
      weight_.read_outage(fault.element, fault.start, current_);
    }
    repair_until(model_.period);
    if (!is_up_) downtime_ += model_.period - down_since_;
    while (!repairs_.empty()) repair_first();
    return downtime_;
  }

  void link_successors() {
    auto& faults = sampler_.faults;
    for (int i = int(faults.size()); i--;)
      faults[i].next = std::exchange(current_[faults[i].element], i);
    for (const Fault& fault : faults) current_[fault.element] = -1;
  }

  bool fail(int index) {
    const Fault& fault = sampler_.faults[index];
    if (current_[fault.element] >= 0) return false;
    current_[fault.element] = index;
    key_ ^= keys_[fault.element];
    reach_.fail(fault.element);
    repairs_.emplace(fault.end, fault.element);
    return true;
  }

  double repair_first() {
    const auto [end, element] = repairs_.top();
    repairs_.pop();
    current_[element] = -1;
    key_ ^= keys_[element];
    reach_.repair(element);
    return end;
  }

  void repair_until(double time) {
    while (!repairs_.empty() && repairs_.top().first <= time) {
      const double now = repair_first();
      if (!is_up_ && (is_up_ = is_up())) downtime_ += now - down_since_;
    }
  }

  // `just_failed` is the element that went down while the service was up, if one did.
  bool is_up(int just_failed = -1) {
    auto& [key, verdict] = verdicts_[key_ % kVerdicts];
    if (std::exchange(key, key_) != key_)
      verdict = (just_failed >= 0 && reach_.has_detour(just_failed)) || reach_.is_up();
    return verdict;
  }

  using Repair = std::pair<double, int>;

  const Model& model_;
  const Forcing& forcing_;
  FaultSampler sampler_;
  Weight weight_;
  Reach reach_;
  std::vector<int> current_;
  std::priority_queue<Repair, std::vector<Repair>, std::greater<>> repairs_;
  std::vector<uint64_t> keys_;  // Zobrist hashing of the set of elements that are down
  uint64_t key_ = 0;
  std::vector<std::pair<uint64_t, bool>> verdicts_;
  bool is_up_ = true;
  double down_since_ = 0, downtime_ = 0;
};

}  // namespace netnines::sla
