// One stored sweep, evaluated for every way to set a few of its elements surely up or surely down.
//
// A pass from each end carries, for each state, one number for every setting of the switches that
// it has met. They stop at the layer where meeting is cheapest, so each pays for about the square
// root of all settings, and a matrix product joins them. Every term is positive.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "sweep/core/diagram.hpp"
#include "sweep/core/limits.hpp"
#include "sweep/core/vectors.hpp"

namespace netnines {

class Choices {
 public:
  // Bit i of a setting tells whether the element switches[i] is up; -1 is an element not here.
  Choices(const Diagram& diagram, const std::vector<int>& switches, const Settings& settings)
      : diagram_(diagram), bits_(switches.size()), settings_(settings), stop_(settings) {
    for (size_t step = 0; step < diagram.layers.size(); ++step) {
      const auto found = std::find(switches.begin(), switches.end(), diagram.elements[step]);
      bit_at_.push_back(found == switches.end() ? -1 : int(found - switches.begin()));
    }
  }

  // Writes the chances to work, to fail and to be dropped, as three rows of 2^switches entries.
  // Returns false if the time or the memory is too short.
  bool evaluate(double* table) {
    const size_t meeting = cheapest_meeting();
    if (meeting > bit_at_.size()) return false;
    Pass ahead = forward(meeting), behind = backward(meeting);
    std::vector<double> product(ahead.width * behind.width);
    for (size_t row = 0; row < rows(meeting) && !stopped(); row += kRowsAtOnce)
      multiply(ahead, behind, row, std::min(row + kRowsAtOnce, rows(meeting)), product.data());
    if (stopped()) return false;

    const size_t settings = size_t(1) << bits_;
    std::vector<size_t> step_of(bits_), places = {0};
    for (size_t i = 0; i < ahead.bits.size(); ++i) step_of[ahead.bits[i]] = behind.width << i;
    for (size_t i = 0; i < behind.bits.size(); ++i) step_of[behind.bits[i]] = size_t(3) << i;
    places.reserve(settings);
    for (size_t step : step_of)
      for (size_t i = 0, count = places.size(); i < count; ++i) places.push_back(places[i] + step);
    for (size_t setting = 0; setting < settings; ++setting)
      for (size_t outcome = 0; outcome < 3; ++outcome)
        table[outcome * settings + setting] = product[places[setting] + outcome];
    return true;
  }

 private:
  static constexpr size_t kRowsAtOnce = 32;

  // A row for each child of a layer. Each switch met doubles the width, as the highest bit.
  struct Pass {
    size_t width;
    std::vector<double> values;
    std::vector<size_t> bits;

    double* row(size_t child) { return values.data() + child * width; }
  };

  size_t rows(size_t step) const {
    return kFirstState + (step < bit_at_.size() ? diagram_.layers[step].size : 0);
  }

  Chance chance_at(size_t step) const { return diagram_.chances[size_t(diagram_.elements[step])]; }

  bool stopped() { return stop_.expired(1); }

  // Beyond the last layer if no meeting fits in the memory.
  size_t cheapest_meeting() const {
    const size_t steps = bit_at_.size();
    std::vector<double> work(steps + 2), peak(steps + 2);
    double width = 3;
    for (size_t step = steps + 1; step-- > 0;) {
      if (step < steps && bit_at_[step] >= 0) width *= 2;
      work[step] = work[step + 1] + width * double(rows(step));
      peak[step] = std::max(peak[step + 1], width * double(rows(step)));
    }
    const double all = width;
    size_t best = steps + 1;
    double least = INFINITY, work_ahead = 0, peak_ahead = 0;
    width = 1;
    for (size_t step = 0; step <= steps; ++step) {
      work_ahead += width * double(rows(step));
      peak_ahead = std::max(peak_ahead, width * double(rows(step)));
      // The product runs in the cache, and about four times as fast as the passes.
      const double total = work_ahead + work[step] + all * double(rows(step)) / 4;
      const double bytes = sizeof(double) * (2 * peak_ahead + 2 * peak[step] + all);
      if (total < least && bytes <= double(settings_.memory)) least = total, best = step;
      if (step < steps && bit_at_[step] >= 0) width *= 2;
    }
    return best;
  }

  static void add(double* to, double factor, const double* from, size_t count) {
    for (size_t i = 0; i < count; ++i) to[i] += factor * from[i];
  }

  NETNINES_VECTORISED void step_forward(size_t step, Pass& here, Pass& next) const {
    const bool is_switch = bit_at_[step] >= 0;
    const Chance chance = is_switch ? Chance{1, 1} : chance_at(step);
    const size_t width = here.width, up_half = is_switch ? width : 0;
    const Child* children = diagram_.layers[step].children.get();
    for (size_t end = 0; end < kFirstState; ++end) {
      std::copy_n(here.row(end), width, next.row(end));
      std::copy_n(here.row(end), width, next.row(end) + up_half);
    }
    for (size_t row = kFirstState; row < rows(step); ++row, children += 2) {
      add(next.row(children[0]) + up_half, chance.up, here.row(row), width);
      add(next.row(children[1]), chance.down, here.row(row), width);
    }
  }

  NETNINES_VECTORISED void step_back(size_t step, Pass& next, Pass& here) const {
    const Chance chance = chance_at(step);
    const size_t width = next.width;
    const Child* children = diagram_.layers[step].children.get();
    for (size_t row = 0; row < rows(step); ++row) {
      const bool ended = row < kFirstState;
      const double* up = next.row(ended ? row : children[2 * (row - kFirstState)]);
      const double* down = next.row(ended ? row : children[2 * (row - kFirstState) + 1]);
      double* to = here.row(row);
      if (bit_at_[step] >= 0)
        std::copy_n(up, width, std::copy_n(down, width, to));
      else if (up == down)
        std::copy_n(up, width, to);
      else
        for (size_t i = 0; i < width; ++i) to[i] = chance.up * up[i] + chance.down * down[i];
    }
  }

  // Makes `to` ready to take the layer that `from` reaches by crossing the step.
  void cross(size_t step, const Pass& from, Pass& to, size_t row_count) const {
    to.bits = from.bits;
    if (bit_at_[step] >= 0) to.bits.push_back(size_t(bit_at_[step]));
    to.width = from.width << (bit_at_[step] >= 0);
    to.values.assign(row_count * to.width, 0);
  }

  Pass forward(size_t meeting) {
    Pass here{1, {0, 0, 0, 1}, {}}, next = here;
    for (size_t step = 0; step < meeting && !stopped(); ++step) {
      cross(step, here, next, rows(step + 1));
      step_forward(step, here, next);
      std::swap(here, next);
    }
    return here;
  }

  Pass backward(size_t meeting) {
    Pass next{3, {1, 0, 0, 0, 1, 0, 0, 0, 1}, {}}, here = next;
    for (size_t step = bit_at_.size(); step-- > meeting && !stopped();) {
      cross(step, next, here, rows(step));
      step_back(step, next, here);
      std::swap(here, next);
    }
    return next;
  }

  NETNINES_VECTORISED static void multiply(Pass& ahead, Pass& behind, size_t first, size_t last,
                                           double* product) {
    for (size_t setting = 0; setting < ahead.width; ++setting)
      for (size_t row = first; row < last; ++row)
        if (const double weight = ahead.row(row)[setting]; weight > 0)
          add(product + setting * behind.width, weight, behind.row(row), behind.width);
  }

  const Diagram& diagram_;
  const size_t bits_;
  const Settings& settings_;
  StopCheck stop_;
  std::vector<int> bit_at_;  // by step; -1 where the element is no switch
};

}  // namespace netnines
