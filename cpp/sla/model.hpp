// What is simulated, and how often a cut of it is down for a given time.
#pragma once

#include <functional>
#include <vector>

#include "common/stop_check.hpp"
#include "sla/element.hpp"
#include "sla/service.hpp"

namespace netnines::sla {

using Cut = std::vector<int>;

struct Model {
  Service service;
  std::vector<Element> elements;
  double period;               // hours
  std::vector<double> levels;  // the downtimes whose chances are asked for
};

// The rate at which the rest of a cut stops being down together.
inline double ending_rate(const Model& model, const Cut& cut, int but) {
  double rate = 0;
  for (int element : cut) rate += element == but ? 0 : 1 / model.elements[element].mean;
  return rate;
}

// For exponential repairs, running sums of the rates at which each element interrupts an outage of
// the cut: it is repaired, and fails again before another is.
inline std::vector<double> interruption_rates(const Model& model, const Cut& cut) {
  std::vector<double> sums;
  for (int each : cut) {
    const Element& element = model.elements[each];
    accumulate(sums, element.rate / (element.mean * ending_rate(model, cut, each)));
  }
  return sums;
}

// The overlaps of one fault from each element of a cut that take more than `hours` of the period.
class Overlaps {
 public:
  Overlaps(const Model& model, double hours) : hours(hours), room_(model.period - hours) {
    for (const Element& element : model.elements) {
      covering_.push_back(element.covering(hours));
      // The odds that the element's fault begins the overlap, against its being there at the start.
      begins_.push_back(covering_.back() > 0 ? room_ * element.rate_longer(hours) / covering_.back()
                                             : 0);
    }
  }

  double mean_count(const Cut& cut) const {
    double at_start = 1, ways = 1;
    for (int element : cut) at_start *= covering_[element], ways += begins_[element];
    return at_start * ways;
  }

  // The element whose fault begins such an overlap, or -1 if it is there when the period starts.
  int draw_last(const Cut& cut, Random& random) const {
    double ways = 1;
    for (int element : cut) ways += begins_[element];
    double mark = ways * random.uniform();
    for (int element : cut)
      if ((mark -= begins_[element]) < 0) return element;
    return -1;
  }

  double hours;

 private:
  double room_;
  std::vector<double> covering_, begins_;
};

// The last of some rising lengths, of which the first is 0, that is below `hours`.
inline size_t last_below(const std::vector<Overlaps>& lengths, double hours) {
  const auto below = [&](const Overlaps& each) { return each.hours < hours; };
  return std::partition_point(lengths.begin() + 1, lengths.end(), below) - lengths.begin() - 1;
}

constexpr double kLargestExponent = 600;

inline double bounded_exp(double exponent) {
  return std::exp(std::min(exponent, kLargestExponent));
}

// The largest tilt whose mean downtime falls short, or 0 if none does. `scale` is one over the
// shortest time that it is applied to.
inline double largest_tilt(const std::function<bool(double)>& falls_short, double scale) {
  if (!falls_short(0)) return 0;
  double low = 1e-9 * scale, high = kLargestExponent * scale;
  while (high > 1.001 * low) {
    const double middle = std::sqrt(low * high);
    (falls_short(middle) ? low : high) = middle;
  }
  return low;
}

}  // namespace netnines::sla
