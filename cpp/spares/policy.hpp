// What a policy is, and the simple ones.
#pragma once

#include <functional>
#include <optional>
#include <unordered_map>

#include "common/stop_check.hpp"
#include "spares/cuts.hpp"
#include "spares/cutsets.hpp"

namespace netnines::spares {

// A policy's placement depends on the state alone, never on what it was asked before.
class Policy {
 public:
  virtual ~Policy() = default;

  // The links to back, at most one for each movable spare.
  virtual std::vector<int> place(const Event& event) = 0;

  // Whether `place` would back the link; often known with less work.
  virtual bool backs(const Event& event, int link) {
    if (placements_.size() >= kMostRemembered) placements_.clear();
    auto known = placements_.find(event.key);
    if (known == placements_.end()) known = placements_.emplace(event.key, place(event)).first;
    return std::find(known->second.begin(), known->second.end(), link) != known->second.end();
  }

 protected:
  bool remembers(const Event& event) const { return placements_.contains(event.key); }

 private:
  static constexpr size_t kMostRemembered = 1 << 14;
  std::unordered_map<uint64_t, std::vector<int>> placements_;
};

class NoSpares : public Policy {
 public:
  std::vector<int> place(const Event&) override { return {}; }
  bool backs(const Event&, int) override { return false; }
};

class HighestRate : public Policy {
 public:
  std::vector<int> place(const Event& event) override {
    std::vector<int> placed;
    for (int link = 0; link < int(event.status.size()) && int(placed.size()) < event.spares; ++link)
      if (event.is_live(link)) placed.push_back(link);
    return placed;
  }

  bool backs(const Event& event, int link) override {
    return std::count(event.status.begin(), event.status.begin() + link, Status::kLive) <
           event.spares;
  }
};

// What Rollout starts from, and is measured against.
class FastestBridges : public Policy {
 public:
  explicit FastestBridges(const Network& network) : network_(network) {}

  std::vector<int> place(const Event& event) override {
    std::vector<int> placed = bridges_of(network_, event);
    placed.resize(std::min(int(placed.size()), event.spares));
    return placed;
  }

 private:
  const Network& network_;
};

// Hands the ranked cut-sets and the number of spares to a solver.
class CoverCutsets : public Policy {
 public:
  using Solver = std::function<std::optional<std::vector<int>>(Cutsets, int)>;  // none if stopped

  CoverCutsets(const Network& network, Solver solver)
      : network_(network), solver_(std::move(solver)) {}

  std::vector<int> place(const Event& event) override {
    const auto placed = solver_(Cutsets(network_, event), event.spares);
    if (!placed) throw Stopped();
    return *placed;
  }

 private:
  const Network& network_;
  Solver solver_;
};

}  // namespace netnines::spares
