// A forward pass over a sweep of Levels: every level's chance and outage frequency at once.
//
// Beside its weight a state carries its flow, the sum over the elements of (failures an hour) x
// (the weight's derivative by the element's unavailability). The flows of the states below a level
// add up to the frequency of falling below it. Flows have both signs, so they are Wide.
//
// A dropped state ends between its floor and its ceiling. For a level in between it adds at most
// its weight to the chance, and to the frequency a part of its flow, plus at most its weight times
// the frequencies of the elements not yet decided.
#pragma once

#include <map>
#include <optional>

#include "capacity/levels.hpp"
#include "sweep/core/limits.hpp"
#include "sweep/passes/importance.hpp"

namespace netnines {

struct Level {
  Amount level;
  Interval exactly;
  double at_least, below, undecided;
  Interval frequency;
};

class DistributionPass {
 public:
  DistributionPass(const Levels& rule, const Diagram& diagram, const Settings& settings)
      : rule_(rule), diagram_(diagram), stop_(settings) {}

  // The `most` likeliest levels that were reached, lowest first, and whether there were more.
  // `frequencies` are the elements' failures an hour. Nothing if time ran out.
  std::optional<std::pair<std::vector<Level>, bool>> run(const std::vector<double>& frequencies,
                                                         size_t most) {
    choose_levels(most);
    if (!stopped_) add_up(frequencies);
    if (stopped_) return std::nullopt;
    return std::pair(summarise(), thinned_);
  }

 private:
  struct Mass {
    Wide weight, flow;

    void operator+=(const Mass& other) { *this = {weight + other.weight, flow + other.flow}; }
  };

  // What dropped states may add to the chance, take from the frequency, and add to it.
  struct Doubt {
    Wide weight, outflow, inflow, later;

    void operator+=(const Doubt& other) {
      *this = {weight + other.weight, outflow + other.outflow, inflow + other.inflow,
               later + other.later};
    }
  };

  // Bin i holds the states whose floor, or ceiling, is at or above exactly i of the levels.
  struct Bin {
    Mass floors, ceilings;
    Doubt floor_doubt, ceiling_doubt;
    double exactly = 0;
  };

  enum Side { kUp, kDown, kEither };
  static constexpr size_t kStatesAPoll = 16384;

  // Rebuilds the states layer by layer. Calls begin(step, states in the next layer), then for each
  // state dropped(index, state), or for its children followed(index, side, child, the child's state
  // if it has ended).
  template <class Begin, class Dropped, class Followed>
  void walk(Begin begin, Dropped dropped, Followed followed) {
    const size_t words = rule_.words();
    std::vector<Word> here(words), next, up(words), down(words);
    std::vector<bool> rebuilt;
    rule_.start(here.data());
    Levels::Cursor cursor = rule_.cursor();
    for (size_t step = 0; step < diagram_.layers.size(); ++step) {
      const StoredLayer& layer = diagram_.layers[step];
      const Chance chance = diagram_.chances[size_t(diagram_.elements[step])];
      const size_t following =
          step + 1 < diagram_.layers.size() ? diagram_.layers[step + 1].size : 0;
      next.resize(following * words);
      rebuilt.assign(kFirstState + following, false);
      cursor.move_to(step);
      begin(step, following);
      for (size_t index = 0; index < layer.size; ++index) {
        if (index % kStatesAPoll == kStatesAPoll - 1 || (index == 0 && step % 16 == 15))
          if ((stopped_ = stop_.expired(double(step) / double(diagram_.layers.size())))) return;
        const Word* state = &here[index * words];
        const Child up_child = layer.children[2 * index],
                    down_child = layer.children[2 * index + 1];
        if (up_child == kDropped) {
          dropped(index, state);
          continue;
        }
        if (rebuilt[up_child] && rebuilt[down_child]) {
          followed(index, up_child == down_child ? kEither : kUp, up_child, nullptr);
          if (up_child != down_child) followed(index, kDown, down_child, nullptr);
          continue;
        }
        auto follow = [&](Side side, const std::vector<Word>& written) {
          const Child child = side == kDown ? down_child : up_child;
          if (child >= kFirstState) {
            for (size_t i = 0; i < words; ++i) next[(child - kFirstState) * words + i] = written[i];
            rebuilt[child] = true;
          }
          followed(index, side, child, written.data());
        };
        if (cursor.branch<0>(state, up.data(), down.data()).same || chance.up == 0) {
          follow(kEither, down);
        } else if (chance.down == 0) {
          follow(kEither, up);
        } else {
          follow(kUp, up);
          follow(kDown, down);
        }
      }
      std::swap(here, next);
    }
  }

  void choose_levels(size_t most) {
    std::vector<Word> whole(rule_.words());
    rule_.start(whole.data());
    std::map<Amount, double> reached = {{rule_.ceiling(whole.data()), 2.0}};  // always listed
    const double* weights = nullptr;
    Chance chance{};
    walk(
        [&](size_t step, size_t) {
          weights = diagram_.layers[step].weights.get();
          chance = diagram_.chances[size_t(diagram_.elements[step])];
        },
        [](size_t, const Word*) {},
        [&](size_t index, Side side, Child child, const Word* state) {
          if (child >= kFirstState) return;
          const double share = side == kUp ? chance.up : side == kDown ? chance.down : 1;
          reached[rule_.ceiling(state)] += weights[index] * share;
          if (reached.size() > 8 * most) keep_likeliest(reached, 2 * most);
        });
    keep_likeliest(reached, most);
    for (const auto& [level, weight] : reached) levels_.push_back(level);
  }

  void keep_likeliest(std::map<Amount, double>& reached, size_t kept) {
    if (reached.size() <= kept) return;
    thinned_ = true;
    reached.begin()->second = 2;  // the curve keeps its lower end
    std::vector<std::pair<Amount, double>> all(reached.begin(), reached.end());
    const auto cut = all.begin() + std::ptrdiff_t(kept);
    std::nth_element(all.begin(), cut, all.end(),
                     [](auto& a, auto& b) { return a.second > b.second; });
    reached = {all.begin(), cut};
  }

  void add_up(const std::vector<double>& frequencies) {
    std::vector<double> from_step(diagram_.elements.size() + 1);
    for (size_t step = diagram_.elements.size(); step-- > 0;)
      from_step[step] = from_step[step + 1] + frequencies.at(size_t(diagram_.elements[step]));
    bins_.resize(levels_.size() + 1);
    std::vector<Mass> here, next = {{{1, 0}, {}}};
    size_t now = 0;
    walk(
        [&](size_t step, size_t following) {
          now = step;
          std::swap(here, next);
          next.assign(following, {});
        },
        [&](size_t index, const Word* state) {
          record(here[index], rule_.floor(state, now), rule_.ceiling(state), from_step[now]);
        },
        [&](size_t index, Side side, Child child, const Word* state) {
          const size_t element = size_t(diagram_.elements[now]);
          const Mass mass =
              part(here[index], side, diagram_.chances[element], frequencies[element]);
          if (child >= kFirstState)
            next[child - kFirstState] += mass;
          else
            record(mass, rule_.ceiling(state), rule_.ceiling(state), 0);
        });
  }

  // The likelier side is the rest of the other, so that the two add up to the whole in all digits.
  static Mass part(const Mass& whole, Side side, Chance chance, double frequency) {
    if (side == kEither) return whole;
    const Side rare = chance.down <= chance.up ? kDown : kUp;
    const double share = std::min(chance.down, chance.up);
    const Mass small = {
        share * whole.weight,
        share * whole.flow + (rare == kDown ? frequency : -frequency) * whole.weight};
    return side == rare ? small : Mass{whole.weight - small.weight, whole.flow - small.flow};
  }

  size_t bin_of(Amount level) const {
    return size_t(std::upper_bound(levels_.begin(), levels_.end(), level) - levels_.begin());
  }

  void record(const Mass& mass, Amount floor, Amount ceiling, double later_frequency) {
    const size_t top = bin_of(ceiling), bottom = floor == ceiling ? top : bin_of(floor);
    bins_[bottom].floors += mass;
    bins_[top].ceilings += mass;
    if (floor == ceiling) {
      if (top && levels_[top - 1] == ceiling) bins_[top].exactly += mass.weight.high;
      return;
    }
    const Doubt doubt = {mass.weight,
                         {std::max(-mass.flow.high, 0.0), 0},
                         {std::max(mass.flow.high, 0.0), 0},
                         {mass.weight.high * later_frequency, 0}};
    bins_[bottom].floor_doubt += doubt;
    bins_[top].ceiling_doubt += doubt;
  }

  std::vector<Level> summarise() const {
    std::vector<Mass> above(bins_.size());
    for (size_t i = levels_.size(); i-- > 0;) (above[i] = above[i + 1]) += bins_[i + 1].floors;
    auto excess = [](Wide a, Wide b) { return std::max((a - b).high, 0.0); };
    std::vector<Level> rows;
    Mass below;
    Doubt opened, closed;
    for (size_t i = 0; i < levels_.size(); ++i) {
      below += bins_[i].ceilings;
      opened += bins_[i].floor_doubt;
      closed += bins_[i].ceiling_doubt;
      const double outflow = excess(opened.outflow, closed.outflow);
      const double inflow = excess(opened.inflow, closed.inflow);
      // All flows sum to 0, so either side gives the frequency; the lighter keeps more digits.
      const double least = below.weight.high <= above[i].weight.high ? below.flow.high - outflow
                                                                     : -above[i].flow.high - inflow;
      const double most = least + outflow + inflow + excess(opened.later, closed.later);
      const double exactly = bins_[i + 1].exactly;
      const double perhaps = excess(opened.weight + bins_[i + 1].floor_doubt.weight, closed.weight);
      rows.push_back({levels_[i],
                      {exactly, exactly + perhaps},
                      above[i].weight.high,
                      below.weight.high,
                      excess(opened.weight, closed.weight),
                      {std::max(least, 0.0), std::max(most, 0.0)}});
    }
    return rows;
  }

  const Levels& rule_;
  const Diagram& diagram_;
  StopCheck stop_;
  std::vector<Amount> levels_;
  std::vector<Bin> bins_;
  bool thinned_ = false, stopped_ = false;
};

}  // namespace netnines
