// Bounds on scenarios that are one failure away from another, without routing them. The loads are
// those of the other scenario plus what the new failure changes when it is alone, corrected for the
// few demands that both touch. A demand whose route is too deep for its tree may be on any arc.
#pragma once

#include "traffic/detours.hpp"

namespace netnines::traffic {

struct Screened {
  Index element;                   // the last failure
  bool good = false, bad = false;  // neither, if it cannot be told
  double least_dropped = 0, most_dropped = 1;
  double least_rate = 0, rate_open = 0;  // of the repairs that make it good, or bad
};

// Of a branch: its elements that are not fixed, and the bounds on it while those are all up.
struct Preview {
  double log_all_up = 0, failure_frequency = 0;
  std::optional<Screened> own;
};

// Asks for so many cache lines. GCC would drop a loop or a call that did nothing else.
template <size_t kLines>
#if defined(__GNUC__)
[[gnu::always_inline]] inline void fetch(const void* first) {
  __builtin_prefetch(reinterpret_cast<const void*>(std::uintptr_t(first) + 64 * (kLines - 1)));
  if constexpr (kLines > 1) fetch<kLines - 1>(first);
}
#else
void fetch(const void*) {}
#endif

class Screen {
 public:
  Screen(const Model& model, const Detours& detours)
      : model_(model),
        detours_(detours),
        is_down_(model.elements.size()),
        is_wanted_(model.elements.size()),
        is_touched_(model.demands.size()),
        corrections_(model.elements.size()) {
    for (const Arc& arc : model.arcs) {
      const double share = arc.capacity * (1 + kRounding) / model.total;
      limits_.push_back(Units(std::min(share, 3.0) * kAllUnits));
    }
    limits_.resize(detours.loads.size());
  }

  // With more failures than this, too many demands are beyond their trees for it to pay.
  bool can_tell(size_t failures) const { return failures <= detours_.depth + 2; }

  // Sets `found[i]` for the scenario in which `down` and `further[i]` have failed.
  void judge(const Indices& down, const Indices& further, std::vector<Screened>& found) {
    room_ = limits_;
    for (size_t a = 0; a < room_.size(); ++a) room_[a] -= detours_.loads[a];
    for (Index e : down) is_down_[e] = 1;
    for (Index e : further) is_wanted_[e] = 1;
    correct_for_touched(down);
    found.clear();
    for (Index e : further) {
      own_room_ = room_;
      add_load(detours_.singles[e], own_room_);
      apply(corrections_[e]);
      found.push_back(bounds(e, own_room_));
      corrections_[e].clear();
      is_wanted_[e] = 0;
    }
    for (Index e : down) is_down_[e] = 0;
  }

 private:
  using Changes = std::span<const LoadChange>;
  struct Correction {
    Changes added, removed;
  };

  struct Touched {
    const RouteTree* tree;
    Index now;  // its route in the parent scenario
  };
  // Most of the time would go in waiting for memory, so what is needed is asked for turns ahead.
  static constexpr size_t kTurnsAhead = 4;

  static void add_load(Changes changes, std::vector<Units>& room) {
    for (const auto& [arc, units] : changes) room[arc] -= units;
  }

  void apply(const std::vector<Correction>& corrections) {
    for (size_t i = 0; i < corrections.size(); ++i) {
      if (i + kTurnsAhead < corrections.size()) {
        const auto& [added, removed] = corrections[i + kTurnsAhead];
        fetch<3>(added.data()), fetch<3>(removed.data());
      }
      add_load(corrections[i].added, own_room_);
      for (const auto& [arc, units] : corrections[i].removed) own_room_[arc] += units;
    }
  }

  void correct_for_touched(const Indices& down) {
    touched_.clear();
    for (Index e : down)
      for (Index d : detours_.touched[e])
        if (!std::exchange(is_touched_[d], true)) touched_.push_back({&detours_.trees[d], kNone});
    // Each demand goes through four stages, and each stage asks for what the next one reads.
    for (size_t i = 0; i < touched_.size() + 3 * kTurnsAhead; ++i) {
      auto at_stage = [&](size_t stage) {
        const size_t place = i - stage * kTurnsAhead;
        return place < touched_.size() ? &touched_[place] : nullptr;
      };
      if (const Touched* own = at_stage(0)) fetch<2>(own->tree);
      if (const Touched* own = at_stage(1)) {
        fetch<4>(own->tree->routes.data());
        fetch<5>(own->tree->risks.data());
      }
      if (Touched* own = at_stage(2)) {
        const RouteTree& tree = *own->tree;
        own->now = tree.find(RouteTree::kAllUp, is_down_);
        fetch<3>(tree.changes_of(own->now).data());
        if (const Index child = tree.routes[own->now].first_child; child != kNone)
          fetch<3>(tree.routes.data() + child);
      }
      if (const Touched* own = at_stage(3)) {
        correct_for(*own->tree, own->now);
        is_touched_[size_t(own->tree - detours_.trees.data())] = false;
      }
    }
  }

  void correct_for(const RouteTree& tree, Index now) {
    const bool has_moved = now != RouteTree::kAllUp;
    if (has_moved) {
      add_load(tree.changes_of(now), room_);
      for (Index e : tree.risks_of(now))
        if (is_wanted_[e])
          corrections_[e].push_back(
              {tree.changes_of(route_with(e, now, tree)), tree.changes_of(now)});
    }
    Index next_child = tree.routes[RouteTree::kAllUp].first_child;
    for (Index e : tree.risks_of(RouteTree::kAllUp)) {
      const Index alone = next_child++;
      if (!is_wanted_[e]) continue;
      if (has_moved)
        corrections_[e].push_back({{}, tree.changes_of(alone)});
      else if (const Index after = route_with(e, alone, tree); after != alone)
        corrections_[e].push_back({tree.changes_of(after), tree.changes_of(alone)});
    }
  }

  // The route once `element` is down too. It is sought below `near` first.
  Index route_with(Index element, Index near, const RouteTree& tree) {
    is_down_[element] = 1;
    Index found = tree.find(near, is_down_);
    if (found == RouteTree::kBeyond) found = tree.find(RouteTree::kAllUp, is_down_);
    is_down_[element] = 0;
    return found;
  }

  // An arc drops its excess, whatever the priorities. Traffic that several drop is lost only once,
  // so the loss lies between the greatest excess and the sum of them.
  Screened bounds(Index element, const std::vector<Units>& room) const {
    const size_t arcs = model_.arcs.size();
    const Units cut_off = -room[arcs + kCutOff], late = -room[arcs + kLate];
    const Units unknown = -room[arcs + kUnknown];
    Units signs = 0;  // negative if any term is: this loop can use vector instructions
    for (size_t a = 0; a < arcs; ++a) signs |= room[a] - unknown;
    if (signs >= 0 && !cut_off && !late && !unknown) return {element, true, false, 0, 0};
    const Units rounding = Units(model_.demands.size()) + 1;
    Units greatest = 0;
    double sum = double(cut_off + late + unknown);
    for (size_t a = 0; signs < 0 && a < arcs; ++a) {
      if (room[a] >= unknown) continue;
      greatest = std::max(greatest, -room[a] - rounding);
      const double excess = double(unknown - room[a]) + double(limits_[a]) * kRounding + 1;
      sum += std::min(excess, double(limits_[a] - room[a]));
    }
    const double least = double(std::max<Units>(cut_off - rounding, 0) + greatest);
    const bool bad = cut_off || late || greatest;
    return {element, false, bad, least / kAllUnits, std::min(sum / kAllUnits, 1.0)};
  }

  const Model& model_;
  const Detours& detours_;
  Indices is_down_, is_wanted_;
  std::vector<char> is_touched_;  // by demand; all false between uses
  std::vector<Touched> touched_;
  std::vector<Units> limits_, room_, own_room_;        // by arc
  std::vector<std::vector<Correction>> corrections_;  // by further failure
};

}  // namespace netnines::traffic
