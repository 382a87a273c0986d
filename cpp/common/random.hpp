// Random numbers. The standard fixes its engines but not its distributions, so those are here.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <random>
#include <vector>

namespace netnines {

// A number in [0, 1), from the top bits.
inline double fraction_of(uint64_t word) { return double(word >> 11) * 0x1p-53; }

// Steele, Lea and Flood's SplitMix64: a random-looking word for each word.
inline uint64_t scramble(uint64_t word) {
  word += 0x9e3779b97f4a7c15;
  word = (word ^ (word >> 30)) * 0xbf58476d1ce4e5b9;
  word = (word ^ (word >> 27)) * 0x94d049bb133111eb;
  return word ^ (word >> 31);
}

class Random {
 public:
  explicit Random(uint64_t seed) : engine_(seed) {}

  uint64_t bits() { return engine_(); }
  double fraction() { return fraction_of(bits()); }                   // may be 0
  double uniform() { return (double(bits() >> 12) + 0.5) * 0x1p-52; }  // never 0 or 1
  double exponential() { return -std::log(uniform()); }

  // A standard normal given that it is above `least`, which may be minus infinity.
  double normal_above(double least) {
    for (;;) {
      if (least < 1) {
        const double radius = std::sqrt(2 * exponential());
        const double z = radius * std::cos(6.283185307179586 * uniform());
        if (z > least) return z;
      } else {  // Marsaglia's method for the tail
        const double z = std::sqrt(least * least + 2 * exponential());
        if (z * uniform() < least) return z;
      }
    }
  }

  // An index, in proportion to the weights whose running sums are given.
  int pick(const std::vector<double>& sums) {
    const double mark = uniform() * sums.back();
    return int(std::lower_bound(sums.begin(), sums.end() - 1, mark) - sums.begin());
  }

 private:
  std::mt19937_64 engine_;
};

inline void accumulate(std::vector<double>& sums, double weight) {
  sums.push_back(weight + (sums.empty() ? 0 : sums.back()));
}

}  // namespace netnines
