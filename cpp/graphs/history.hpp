// Who is cut off from a root at each step of a history in which edges go down and come back.
//
// Offline dynamic connectivity: halve the steps again and again, join the edges that are up
// throughout a part, and undo those joins on leaving it. The time is O(m log m log n) for m changes.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace netnines {

// An edge that is up from step `first` until just before step `last`.
struct UpTime {
  int32_t u, v, first, last;
};

class History {
 public:
  // The root is node 0. Weights are whole numbers, so that nothing lost is exactly 0.
  History(std::span<const int64_t> weights, std::span<int64_t> lost) : lost_(lost) {
    for (int64_t weight : weights) {
      sets_.push_back({static_cast<int32_t>(sets_.size()), 1, weight});
      total_ += weight;
    }
  }

  void replay(std::span<UpTime> edges, int32_t first, int32_t last) {
    const size_t joined_before = joined_.size();
    const auto partly = std::partition(edges.begin(), edges.end(), [&](const UpTime& edge) {
      if (edge.last <= first || edge.first >= last) return false;
      if (edge.first > first || edge.last < last) return true;
      join(find(edge.u), find(edge.v));
      return false;
    });
    if (partly == edges.begin()) {
      std::fill(lost_.begin() + first, lost_.begin() + last, total_ - sets_[find(0)].weight);
    } else {
      const int32_t middle = first + (last - first) / 2;
      replay({edges.begin(), partly}, first, middle);
      replay({edges.begin(), partly}, middle, last);
    }
    for (; joined_.size() > joined_before; joined_.pop_back()) {
      Set& part = sets_[joined_.back()];
      sets_[part.leader].size -= part.size;
      sets_[part.leader].weight -= part.weight;
      part.leader = joined_.back();
    }
  }

 private:
  struct Set {
    int32_t leader, size;
    int64_t weight;
  };

  int32_t find(int32_t node) const {
    while (sets_[node].leader != node) node = sets_[node].leader;
    return node;
  }

  void join(int32_t small, int32_t large) {
    if (small == large) return;
    if (sets_[small].size > sets_[large].size) std::swap(small, large);
    sets_[small].leader = large;
    sets_[large].size += sets_[small].size;
    sets_[large].weight += sets_[small].weight;
    joined_.push_back(small);
  }

  std::vector<Set> sets_;
  std::vector<int32_t> joined_;
  std::span<int64_t> lost_;
  int64_t total_ = 0;
};

}  // namespace netnines
