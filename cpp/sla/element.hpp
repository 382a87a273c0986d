// How an element fails and is repaired.
//
// Faults arrive as a Poisson process, each with a repair time. One that arrives while the element
// is down has no effect. That is an alternating renewal process to which faults can be added.
#pragma once

#include <cmath>

#include "common/random.hpp"

namespace netnines::sla {

enum class Shape { kExponential, kLognormal, kFixed };

constexpr double kSigma = 1;  // of the logarithm of a lognormal repair time

struct Element {
  double rate;  // faults an hour
  double mean;  // hours to repair
  Shape shape;
  // Under a battery, a lognormal repair shows only for what it lasts beyond `hidden` hours. The
  // rate and the mean above are then those of what shows, and these are those of all faults.
  double hidden = 0, whole_rate = rate, whole_mean = mean;

  // The element whose faults have no effect for their first `hours`. Its rate may come out as 0.
  Element behind_battery(double hours) const {
    const double showing = rate_longer(hours);
    return {showing, showing > 0 ? covering(hours) / showing : mean, shape, hours, rate, mean};
  }

  struct Span {
    double before, after;
  };

  double odds() const { return rate * mean; }

  // The rate of faults that last longer than `hours`.
  double rate_longer(double hours) const {
    if (shape == Shape::kExponential) return rate * std::exp(-hours / mean);
    if (shape == Shape::kFixed) return hours < mean ? rate : 0;
    return whole_rate * normal_tail(score(hours));
  }

  // The mean number of faults that cover a given stretch of `hours`: rate * E (repair - hours)+.
  double covering(double hours) const {
    if (shape == Shape::kExponential) return mean * rate_longer(hours);
    if (shape == Shape::kFixed) return (mean - hours) * rate_longer(hours);
    const double in_all = whole_rate * whole_mean * normal_tail(score(hours) - kSigma);
    return std::max(in_all - (hidden + hours) * rate_longer(hours), 0.0);
  }

  double draw_longer(double hours, Random& random) const {
    if (shape == Shape::kExponential) return hours + mean * random.exponential();
    if (shape == Shape::kFixed) return mean;
    return at_score(random.normal_above(score(hours)));
  }

  // How far a fault that covers such a stretch reaches past each end. For a stretch of 0 these are
  // the age and the residual life of a repair that is met in the steady state.
  Span draw_covering(double hours, Random& random) const {
    if (shape == Shape::kExponential)
      return {mean * random.exponential(), mean * random.exponential()};
    double repair = mean;
    if (shape == Shape::kLognormal) {
      do {  // weighting a lognormal by its length shifts its score by sigma
        repair = at_score(kSigma + random.normal_above(score(hours) - kSigma));
      } while (random.uniform() * (hidden + repair) < hidden + hours);
    }
    const double before = (repair - hours) * random.uniform();
    return {before, repair - hours - before};
  }

 private:
  static double normal_tail(double z) { return 0.5 * std::erfc(z / std::sqrt(2.0)); }
  double score(double hours) const {
    return std::log((hidden + hours) / whole_mean) / kSigma + kSigma / 2;
  }
  double at_score(double z) const {
    return whole_mean * std::exp(kSigma * (z - kSigma / 2)) - hidden;
  }
};

}  // namespace netnines::sla
