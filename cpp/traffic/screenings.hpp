// What screening needs and what it has found, for all threads, so that no pass repeats it.
// Repairs are not tried for `delivered`, so a study's passes must all be for the same measure.
#pragma once

#include <memory>
#include <mutex>

#include "traffic/screen.hpp"

namespace netnines::traffic {

class Screenings {
 public:
  Screenings(Detours all_detours, size_t most_bytes)
      : detours(std::move(all_detours)), most_bytes_(most_bytes) {}

  // The scenarios that have one failure more than `down`, as far as they have been screened.
  void find(const Indices& down, std::vector<Screened>& children) {
    std::lock_guard lock(mutex_);
    children.clear();
    if (const auto known = children_.find(down); known != children_.end()) children = known->second;
  }

  void keep(const Indices& down, std::span<const Screened> more) {
    std::lock_guard lock(mutex_);
    if ((bytes_ += more.size_bytes() + kBytesOfEntry) > most_bytes_) return;
    std::vector<Screened>& known = children_[down];
    known.reserve(known.size() + more.size());
    known.insert(known.end(), more.begin(), more.end());
  }

  const Detours detours;

 private:
  static constexpr size_t kBytesOfEntry = 150;

  const size_t most_bytes_;
  size_t bytes_ = 0;
  std::mutex mutex_;
  std::map<Indices, std::vector<Screened>> children_;
};

// Deepens the detours once the scenarios routed so far have cost about as much as that will.
class Deepening {
 public:
  // A third of the memory is for what is found. The rest holds the detours and the next ones.
  Deepening(const Model& model, size_t bytes) : model_(model), third_(bytes / 3) {}

  // Null until there is a first level of detours.
  std::shared_ptr<Screenings> after(size_t scenarios, const ShouldStop& should_stop) {
    std::lock_guard lock(mutex_);
    StopCheck stop(should_stop);
    while (scenarios && !is_full_ && (!latest_ || is_worth_deepening(scenarios))) {
      const size_t depth = latest_ ? latest_->detours.depth + 1 : 0;
      const size_t room = 2 * third_ - (latest_ ? latest_->detours.bytes : 0);
      auto deeper = DetourBuilder(model_, depth).build(room, stop);
      if (stop.stopped()) break;
      is_full_ = !deeper;
      if (deeper) latest_ = std::make_shared<Screenings>(std::move(*deeper), third_);
    }
    return latest_ && latest_->detours.depth ? latest_ : nullptr;
  }

 private:
  // Routing a scenario takes a step for each arc, target and demand moved. A detour takes these.
  static constexpr double kStepsOfRoute = 6;
  static constexpr size_t kBytesOfRoute = 64, kDeepest = 3;

  bool is_worth_deepening(size_t scenarios) const {
    const Detours& now = latest_->detours;
    if (!now.next_level || now.depth == kDeepest) return false;
    const size_t moved = now.first_level / model_.elements.size();
    const double steps = double(model_.arcs.size() + model_.targets.size() + moved);
    return kStepsOfRoute * double(now.next_level) <= steps * double(scenarios) &&
           2 * now.bytes + kBytesOfRoute * now.next_level <= 2 * third_;
  }

  const Model& model_;
  const size_t third_;
  std::mutex mutex_;
  std::shared_ptr<Screenings> latest_;
  bool is_full_ = false;
};

}  // namespace netnines::traffic
