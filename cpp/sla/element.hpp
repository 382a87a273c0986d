// How an element fails and is repaired.
//
// Faults arrive as a Poisson process, each with a repair time. One that arrives while the element
// is down has no effect. That is an alternating renewal process to which faults can be added.
#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <vector>

#include "common/random.hpp"

namespace netnines::sla {

enum class Shape { kExponential, kLognormal, kFixed, kLogged };

constexpr double kSigma = 1;  // of the logarithm of a lognormal repair time

// The repair times of an outage log, all equally likely, and scaled to a mean of 1.
class LoggedRepairs {
 public:
  explicit LoggedRepairs(std::vector<double> times)
      : times_(std::move(times)), sum_from_(times_.size() + 1) {
    std::sort(times_.begin(), times_.end());
    for (size_t i = times_.size(); i-- > 0;) sum_from_[i] = sum_from_[i + 1] + times_[i];
    const double mean = sum_from_[0] / count();
    for (double& time : times_) time /= mean;
    for (double& sum : sum_from_) sum /= mean;
  }

  double share_longer(double time) const { return 1 - double(first_longer(time)) / count(); }
  double mean_excess(double time) const { return excess(first_longer(time), time) / count(); }

  double draw_longer(double time, Random& random) const {
    const size_t first = first_longer(time);
    return at(first + size_t(random.uniform() * double(times_.size() - first)));
  }

  // Each is weighted by how much longer it is.
  double draw_by_excess(double time, Random& random) const {
    size_t low = first_longer(time), high = times_.size();
    const double drawn = random.uniform() * excess(low, time);
    while (high - low > 1) {
      const size_t middle = low + (high - low) / 2;
      (excess(middle, time) > drawn ? low : high) = middle;
    }
    return at(low);
  }

 private:
  double count() const { return double(times_.size()); }
  double at(size_t i) const { return times_[std::min(i, times_.size() - 1)]; }
  size_t first_longer(double time) const {
    return size_t(std::upper_bound(times_.begin(), times_.end(), time) - times_.begin());
  }
  double excess(size_t first, double time) const {
    return std::max(sum_from_[first] - double(times_.size() - first) * time, 0.0);
  }

  std::vector<double> times_, sum_from_;
};

struct Element {
  double rate;  // faults an hour
  double mean;  // hours to repair
  Shape shape;
  // Under a battery, a lognormal repair shows only for what it lasts beyond `hidden` hours. The
  // rate and the mean above are then those of what shows, and these are those of all faults.
  double hidden = 0, whole_rate = rate, whole_mean = mean;
  std::shared_ptr<const LoggedRepairs> logged = {};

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
    if (shape == Shape::kLogged) return rate * logged->share_longer(hours / mean);
    return whole_rate * normal_tail(score(hours));
  }

  // The mean number of faults that cover a given stretch of `hours`: rate * E (repair - hours)+.
  double covering(double hours) const {
    if (shape == Shape::kExponential) return mean * rate_longer(hours);
    if (shape == Shape::kFixed) return (mean - hours) * rate_longer(hours);
    if (shape == Shape::kLogged) return odds() * logged->mean_excess(hours / mean);
    const double in_all = whole_rate * whole_mean * normal_tail(score(hours) - kSigma);
    return std::max(in_all - (hidden + hours) * rate_longer(hours), 0.0);
  }

  double draw_longer(double hours, Random& random) const {
    if (shape == Shape::kExponential) return hours + mean * random.exponential();
    if (shape == Shape::kFixed) return mean;
    if (shape == Shape::kLogged) return mean * logged->draw_longer(hours / mean, random);
    return at_score(random.normal_above(score(hours)));
  }

  // How far a fault that covers such a stretch reaches past each end. For a stretch of 0 these are
  // the age and the residual life of a repair that is met in the steady state.
  Span draw_covering(double hours, Random& random) const {
    if (shape == Shape::kExponential)
      return {mean * random.exponential(), mean * random.exponential()};
    double repair = mean;
    if (shape == Shape::kLogged) repair = mean * logged->draw_by_excess(hours / mean, random);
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
