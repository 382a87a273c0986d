// The distribution of the customers who are cut off, by one pass back over a diagram of guesses.
//
// Each state gets a row: for each sum that the sites still to come can make, the chance that the
// guesses from there on are right and cut off just so many. Its slope goes with it.
#pragma once

#include <optional>
#include <span>

#include "customers/served_sites.hpp"
#include "sweep/core/diagram.hpp"
#include "sweep/core/limits.hpp"
#include "sweep/passes/slopes.hpp"

namespace netnines {

// The sums that some sites make, rising; and where each sum of those before the last one went.
struct Sums {
  std::vector<double> values{0};
  std::vector<size_t> if_served, if_cut_off;

  void add_site(double customers) {
    constexpr double kSame = 1 + 1e-15;  // sums that differ by rounding alone are one
    const std::vector<double> old = std::exchange(values, {});
    if_served.clear();
    if_cut_off.clear();
    while (if_cut_off.size() < old.size()) {
      const double with = old[if_cut_off.size()] + customers;
      const bool served = if_served.size() < old.size() && old[if_served.size()] <= with;
      const double sum = served ? old[if_served.size()] : with;
      if (values.empty() || sum > values.back() * kSame) values.push_back(sum);
      (served ? if_served : if_cut_off).push_back(values.size() - 1);
    }
  }
};

struct OutageSizes {
  std::vector<double> customers, chances, slopes;
};

class SizesPass {
 public:
  // `customers` is by node, and `frequencies` by element. The diagram must be complete.
  SizesPass(const ServedSites& rule, const Diagram& diagram, const std::vector<double>& customers,
            const std::vector<double>& frequencies)
      : rule_(rule), diagram_(diagram), customers_(customers), frequencies_(frequencies) {}

  // Nothing, if it would fill more than so many cells or pass a limit.
  std::optional<OutageSizes> run(double most_cells, const Settings& settings) {
    if (!fits(most_cells, settings.memory)) return {};
    StopCheck stop(settings);
    next_ = {{0, kNoRow, kNoRow}, {{1, 0}}, 1};
    for (size_t step = diagram_.layers.size(); step-- > 0;) {
      if (stop.expired(1 - double(step) / double(diagram_.layers.size()))) return {};
      go_back(step);
    }
    OutageSizes sizes{sums_.values, {}, {}};
    for (const Sloped& cell : next_.row(kFirstState)) {
      sizes.chances.push_back(cell.value);
      sizes.slopes.push_back(cell.slope);
    }
    return sizes;
  }

 private:
  static constexpr size_t kNoRow = ~size_t(0);

  // A child from which no guesses are right has no row.
  struct Rows {
    std::vector<size_t> starts;
    std::vector<Sloped> cells;
    size_t width = 0;

    std::span<const Sloped> row(Child child) const {
      if (starts[child] == kNoRow) return {};
      return {cells.data() + starts[child], width};
    }
  };

  bool fits(double most_cells, size_t memory) const {
    Sums sums;
    for (size_t step = diagram_.layers.size(); step-- > 0;) {
      if (const int node = rule_.guessed_at(step); node >= 0) sums.add_site(customers_.at(node));
      const double cells = double(sums.values.size()) * double(diagram_.layers[step].size + 2);
      if ((most_cells -= cells) < 0 || 4 * cells * sizeof(Sloped) > double(memory)) return false;
    }
    return true;
  }

  void go_back(size_t step) {
    const StoredLayer& layer = diagram_.layers[step];
    const size_t element = size_t(diagram_.elements[step]);
    const int node = rule_.guessed_at(step);
    if (node >= 0) sums_.add_site(customers_[size_t(node)]);
    here_.width = sums_.values.size();
    here_.starts.assign(kFirstState + layer.size, kNoRow);
    here_.cells.resize(std::max(here_.cells.size(), layer.size * here_.width));
    size_t start = 0;
    for (size_t state = 0; state < layer.size; ++state) {
      const Child up_child = layer.children[2 * state], down_child = layer.children[2 * state + 1];
      const auto up = next_.row(up_child), down = next_.row(down_child);
      if (up.empty() && down.empty()) continue;
      Sloped* const row = here_.cells.data() + (here_.starts[kFirstState + state] = start);
      start += here_.width;
      if (node < 0 && up_child == down_child) {
        std::copy(up.begin(), up.end(), row);
        continue;
      }
      std::fill_n(row, here_.width, Sloped{});
      if (node >= 0) {
        for (size_t i = 0; i < up.size(); ++i) row[sums_.if_served[i]] += up[i];
        for (size_t i = 0; i < down.size(); ++i) row[sums_.if_cut_off[i]] += down[i];
        continue;
      }
      const Sloped works{diagram_.chances[element].up, -frequencies_.at(element)};
      const Sloped fails{diagram_.chances[element].down, frequencies_[element]};
      for (size_t i = 0; i < up.size(); ++i) row[i] = works * up[i];
      for (size_t i = 0; i < down.size(); ++i) row[i] += fails * down[i];
    }
    std::swap(here_, next_);
  }

  const ServedSites& rule_;
  const Diagram& diagram_;
  const std::vector<double>&customers_, &frequencies_;
  Sums sums_;
  Rows here_, next_;
};

}  // namespace netnines
