// The chance that some cut of a list is down, and its derivatives, by disjoint products:
//
//   P(no cut) = P(no single point is down) * (1 - sum over j of P(C_j) * P(no earlier cut | C_j)).
//
// The last factor is the same question about what the earlier cuts still lack. Unions of cuts below
// a threshold are omitted, and their chance is kept for the bounds.
#pragma once

#include <cmath>
#include <deque>
#include <vector>

#include "common/run_until.hpp"
#include "scenarios/cuts.hpp"

namespace netnines::scenarios {

struct Union {
  double any = 0, none = 0;
  std::vector<double> birnbaum;
  Omitted more, less;    // what may add to `any`, and what may take from it
  double magnitude = 0;  // of all terms without their signs, for the rounding error
};

class CutUnion {
 public:
  CutUnion(const Chances& chances, double threshold, const StopFlag& stop)
      : chances_(chances), threshold_(threshold), stop_(stop), mark_(chances.size()) {
    result_.birnbaum.resize(chances.size());
    result_.more = result_.less = Omitted(chances.size());
  }

  // `cuts` are sorted.
  Union of(const Cuts& cuts) {
    if (!cuts.list.empty() && cuts.list[0].size == 0) {  // down with everything up
      result_.any = 1;
      return std::move(result_);
    }
    const Given nothing{0, 1.0, 1.0, 1.0};
    Lost lost;
    for (const auto& cut : cuts.list) {
      if (cut.guide >= threshold_)
        level(0).cuts.add(cuts.of(cut), chances_);
      else
        lost.more += omit(result_.more, cuts.of(cut), cut.chance);
    }
    result_.none = none_down(nothing, lost, result_.any);
    result_.more.total = lost.more;
    result_.less.total = lost.less;
    return std::move(result_);
  }

 private:
  static constexpr std::size_t kDeepest = 40;

  // The elements that the levels above take to be down. `weight` also has those taken to be up.
  struct Given {
    std::size_t depth;
    double weight, chance, guide;
    bool adds() const { return depth % 2 == 0; }  // whether a further cut adds to `any`
  };
  struct Lost {
    double more = 0, less = 0;
    double& side(bool adds) { return adds ? more : less; }
  };
  struct Entry {
    bool absorbed = false;
    std::size_t shared = 0;  // elements in common with the current cut
    double shared_chance = 1, shared_guide = 1;
    double chance_from_here = 0;   // of this cut and all later ones
    double omitted = 0;            // of its unions with later cuts
    double omitted_from_here = 0;  // the chance of cuts that omit this one and all later ones
  };
  struct Level {
    Cuts cuts;
    std::vector<Entry> entries;
    std::vector<std::vector<int>> holding;  // for each element, the earlier cuts that hold it
    std::vector<int> single_points, overlapping;
  };

  Level& level(std::size_t depth) {
    while (levels_.size() <= depth) levels_.emplace_back().holding.resize(chances_.size());
    return levels_[depth];
  }
  Omitted& side(bool adds) { return adds ? result_.more : result_.less; }

  static double omit(Omitted& omitted, std::span<const int> elements, double chance) {
    for (int element : elements) omitted.through[element] += chance;
    return chance;
  }

  double none_down(const Given& given, Lost& lost, double& any) {
    Level& here = level(given.depth);
    double all_up = 1, sum = 0;
    any = 0;
    take_out_single_points(here);
    for (int element : here.single_points) {
      any += all_up * chances_.down[element];
      all_up *= chances_.up[element];
    }
    if (!here.cuts.list.empty()) {
      const Given rest{given.depth, given.weight * all_up, given.chance, given.guide};
      sum = disjoint_sum(here, rest, lost);
    }
    const double none = all_up * (1 - sum),
                 signed_weight = given.adds() ? given.weight : -given.weight;
    for (int element : here.single_points)
      result_.birnbaum[element] += signed_weight * none / chances_.up[element];
    any += all_up * sum;
    result_.magnitude += given.depth ? given.weight : std::abs(any);
    return none;
  }

  void take_out_single_points(Level& here) {
    here.single_points.clear();
    for (const auto& cut : here.cuts.list) {
      const int first = here.cuts.elements[cut.begin];
      if (cut.size > 1 || mark_[first]) continue;
      mark_[first] = true;
      here.single_points.push_back(first);
    }
    std::erase_if(here.cuts.list, [&](const Cuts::Cut& cut) {
      const auto elements = here.cuts.of(cut);
      return std::any_of(elements.begin(), elements.end(), [&](int e) { return mark_[e]; });
    });
    for (int element : here.single_points) mark_[element] = false;
  }

  double disjoint_sum(Level& here, const Given& given, Lost& lost) {
    if (given.depth) here.cuts.sort();
    const auto& list = here.cuts.list;
    here.entries.assign(list.size(), {});
    double sum = 0, later = 0;
    for (std::size_t j = list.size(); j--;)
      here.entries[j].chance_from_here = later += list[j].chance;
    for (std::size_t j = 0; j < list.size(); ++j) {
      if (stop_ || given.depth == kDeepest) {
        const double chance = given.chance * list[j].chance;
        lost.side(given.adds()) += omit(side(given.adds()), here.cuts.of(list[j]), chance);
      } else {
        sum += term(here, j, given, lost);
      }
    }
    double omitting = 0;
    for (std::size_t j = 0; j < list.size(); ++j) {
      omitting += here.entries[j].omitted_from_here;
      const double chance = here.entries[j].omitted + omitting * list[j].chance;
      omit(side(!given.adds()), here.cuts.of(list[j]), chance);
      for (int element : here.cuts.of(list[j])) here.holding[element].clear();
    }
    return sum;
  }

  // P(C_j is down, and no earlier cut).
  double term(Level& here, std::size_t j, const Given& given, Lost& lost) {
    const auto& cut = here.cuts.list[j];
    const auto elements = here.cuts.of(cut);
    const Given next{given.depth + 1, given.weight * cut.chance, given.chance * cut.chance,
                     given.guide * cut.guide};
    Lost below;
    here.entries[j].absorbed = find_overlapping(here, elements);
    if (!here.entries[j].absorbed) below.side(next.adds()) = list_earlier_cuts(here, j, next);
    for (int i : here.overlapping) {
      Entry& entry = here.entries[i];
      entry.shared = 0;
      entry.shared_chance = entry.shared_guide = 1;
    }
    if (here.entries[j].absorbed) return 0;
    double any;
    const double none = none_down(next, below, any);
    const double signed_term = (given.adds() ? next.weight : -next.weight) * none;
    for (int element : elements) {
      result_.birnbaum[element] += signed_term / chances_.down[element];
      here.holding[element].push_back(int(j));
    }
    lost.more += omit(result_.more, elements, below.more);
    lost.less += omit(result_.less, elements, below.less);
    return cut.chance * none;
  }

  // True if an earlier cut lies within these elements.
  bool find_overlapping(Level& here, std::span<const int> elements) {
    here.overlapping.clear();
    for (int element : elements) {
      for (int i : here.holding[element]) {
        Entry& entry = here.entries[i];
        if (!entry.shared++) here.overlapping.push_back(i);
        if (entry.shared == here.cuts.list[i].size) return true;
        entry.shared_chance *= chances_.down[element];
        entry.shared_guide *= chances_.guide[element];
      }
    }
    return false;
  }

  // Gives the next level what the cuts before C_j still lack. Returns the chance that is omitted.
  double list_earlier_cuts(Level& here, std::size_t j, const Given& next) {
    const auto& list = here.cuts.list;
    Cuts& lacking = level(next.depth).cuts;
    lacking.clear();
    const double least = threshold_ / next.guide;
    double omitted = 0;
    for (int element : here.cuts.of(list[j])) mark_[element] = true;
    for (int i : here.overlapping) {
      Entry& entry = here.entries[i];
      if (list[i].guide >= least * entry.shared_guide) {
        lacking.add(here.cuts.of(list[i]), chances_, [&](int e) { return !mark_[e]; });
      } else if (list[i].chance > 0) {  // it underflows with several elements that never fail
        const double chance = next.chance * (list[i].chance / entry.shared_chance);
        entry.omitted += chance;
        omitted += chance;
      }
    }
    for (int element : here.cuts.of(list[j])) mark_[element] = false;
    std::size_t i = 0;
    for (; i < j && list[i].guide >= least; ++i)
      if (!here.entries[i].shared && !here.entries[i].absorbed)
        lacking.add(here.cuts.of(list[i]), chances_);
    if (i == j) return omitted;
    here.entries[i].omitted_from_here += next.chance;
    return omitted + next.chance * here.entries[i].chance_from_here;
  }

  const Chances& chances_;
  const double threshold_;
  const StopFlag& stop_;
  std::vector<char> mark_;
  std::deque<Level> levels_;
  Union result_;
};

}  // namespace netnines::scenarios
