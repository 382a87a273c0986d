// The default policy: back the fastest bridges, except where looking ahead finds a better place.
#pragma once

#include <optional>

#include "spares/cuts.hpp"
#include "spares/optimum.hpp"
#include "spares/playout.hpp"
#include "spares/policy.hpp"

namespace netnines::spares {

// A rollout policy. A link's gain is estimated by playing the same sampled futures twice, with the
// link fixed and with it lost. The futures have a stream of their own: they know nothing of a run.
class Rollout : public Policy {
 public:
  Rollout(const Network& network, const Event& start, StopCheck& stop)
      : network_(network), stop_(stop) {
    if (start.live <= Optimum::kMostLinks) optimum_.emplace(network, start);
  }

  std::vector<int> place(const Event& event) override {
    if (!event.spares) return {};
    if (event.live <= Optimum::kMostLinks) {
      if (!optimum_ || !optimum_->serves(event)) optimum_.emplace(network_, event);
      return optimum_->place(event);
    }
    cuts_.find(network_, event);
    std::vector<Gain> rivals;
    for (int link : shortlist(event)) {
      const double rounds = gain(event, link, false);
      if (rounds > 0) rivals.push_back({rounds, link});
    }
    std::sort(rivals.begin(), rivals.end());

    // Rivals take the idle spares, then those of the slowest bridges that they beat.
    std::vector<int> placed = cuts_.bridges, others;
    placed.resize(std::min(int(placed.size()), event.spares));
    for (const Gain& rival : rivals) {
      if (int(placed.size() + others.size()) == event.spares) {
        if (placed.empty() || gain(event, placed.back(), true) >= rival.rounds) break;
        placed.pop_back();
      }
      others.push_back(rival.link);
    }
    placed.insert(placed.end(), others.begin(), others.end());
    return placed;
  }

  bool backs(const Event& event, int link) override {
    if (event.live <= Optimum::kMostLinks || remembers(event)) return Policy::backs(event, link);
    cuts_.find(network_, event);
    const auto bridge = std::find(cuts_.bridges.begin(), cuts_.bridges.end(), link);
    if (bridge != cuts_.bridges.end()) {
      const int faster = int(bridge - cuts_.bridges.begin());
      if (faster >= event.spares) return false;
      // To unseat it, rivals must take every spare that the faster bridges leave.
      if (faster + int(shortlist(event).size()) < event.spares) return true;
    } else {
      if (!cuts_.has_partner(link)) return false;
      const std::vector<int> listed = shortlist(event);
      if (std::find(listed.begin(), listed.end(), link) == listed.end()) return false;
      if (gain(event, link, false) <= 0) return false;
    }
    return Policy::backs(event, link);
  }

 private:
  static constexpr int kExtraRivals = 2, kMostRivals = 64;
  static constexpr int kBatch = 16, kMostFutures = 64;
  static constexpr int kLinksPlayed = 1 << 15;  // for one gain: large networks get fewer futures
  static constexpr double kErrorsToAccept = 3;
  static constexpr uint64_t kStream = 0x6c6f6f6b61686561;

  // The links in cuts of two that are likeliest to fail and to leave fast bridges behind.
  std::vector<int> shortlist(const Event& event) {
    // With no spare idle, a link must outdo the slowest backed bridge. That bridge's loss ends it
    // all; the link's only adds its partners' rate to that of the bridges left exposed.
    const std::vector<int>& bridges = cuts_.bridges;
    const size_t spares = event.spares;
    const double to_beat = bridges.size() < spares ? 0 : network_.rates[bridges[spares - 1]];
    double exposed = 0;
    for (size_t i = spares; i < bridges.size(); ++i) exposed += network_.rates[bridges[i]];

    std::vector<Gain> ranked;
    for (auto [link, partners_rate] : cuts_.paired(network_)) {
      const double risk = network_.rates[link] * partners_rate;
      if (risk > to_beat * (partners_rate + exposed)) ranked.push_back({risk, link});
    }
    const int count = std::min({int(ranked.size()), event.spares + kExtraRivals, kMostRivals});
    std::partial_sort(ranked.begin(), ranked.begin() + count, ranked.end());
    std::vector<int> links;
    for (int i = 0; i < count; ++i) links.push_back(ranked[i].link);
    return links;
  }

  double gain(const Event& event, int link, bool is_bridge) {
    Event fixed = event, lost = event;
    fixed.fix(link);
    lost.lose(link);
    const int most = std::clamp(kLinksPlayed / network_.link_count(), kBatch, kMostFutures);
    double sum = 0, squares = 0, error = 0;
    int played = 0;
    while (played < most) {
      stop_.throw_if_expired();
      const std::vector<int>& order = future(played++);
      const double rounds = playout_.rounds_survived(network_, fixed, order) -
                            (is_bridge ? -1 : playout_.rounds_survived(network_, lost, order));
      sum += rounds;
      squares += rounds * rounds;
      error = std::sqrt(std::max(squares - sum * sum / played, 0.0));
      // For most links a few futures settle the matter.
      if (played % kBatch == 0 && (sum < 0 || sum > kErrorsToAccept * error)) break;
    }
    // A rival is marked down by one standard error, so that luck seldom spends a spare.
    return network_.rates[link] * (is_bridge ? sum : sum - error) / played;
  }

  const std::vector<int>& future(size_t index) {
    if (index == futures_.size())
      futures_.push_back(Future(network_, scramble(kStream + index)).last_first);
    return futures_[index];
  }

  const Network& network_;
  StopCheck& stop_;
  std::optional<Optimum> optimum_;
  SmallCuts cuts_;
  Playout playout_;
  std::vector<std::vector<int>> futures_;
};

}  // namespace netnines::spares
