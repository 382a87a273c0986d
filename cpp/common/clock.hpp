// The kernel's one clock.
#pragma once

#include <chrono>

namespace netnines {

class Clock {
 public:
  // Seconds since it was made.
  double elapsed() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

}  // namespace netnines
