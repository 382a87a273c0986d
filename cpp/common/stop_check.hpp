// How long work learns that it must stop: its time is up, or its caller says so.
#pragma once

#include <cstddef>
#include <functional>
#include <limits>

#include "common/clock.hpp"

namespace netnines {

using ShouldStop = std::function<bool()>;

// For a caller that also shows progress.
struct TimeLimit {
  double seconds = std::numeric_limits<double>::infinity();
  std::function<bool(double share_done)> should_stop;
};

struct Stopped {};

// Asking the caller takes Python's lock, so it is asked only now and then. A yes is final.
// It is for one thread, and refers to the caller's function, which must outlive it.
class StopCheck {
 public:
  explicit StopCheck(const TimeLimit& limit) : seconds_(limit.seconds) {
    if (limit.should_stop) ask_ = std::cref(limit.should_stop);
  }
  // The wait before the first ask lets small work finish whatever the limit.
  explicit StopCheck(const ShouldStop& should_stop, double first_wait = kSecondsBetweenAsks)
      : last_check_(first_wait - kSecondsBetweenAsks) {
    if (should_stop) ask_ = [&should_stop](double) { return should_stop(); };
  }
  explicit StopCheck(ShouldStop&&, double = 0) = delete;

  double elapsed() const { return clock_.elapsed(); }
  bool stopped() const { return stopped_; }

  bool expired(double share_done = 0) {
    if (stopped_) return true;
    const double now = elapsed();
    if (now < seconds_ && (!ask_ || now < last_check_ + kSecondsBetweenAsks)) return false;
    last_check_ = now;
    return stopped_ = now >= seconds_ || ask_(share_done);
  }

  // For loops too quick to read the clock at each turn. `work` counts their smallest steps.
  bool expired_after(std::size_t work) {
    if ((work_ += work) < kWorkBetweenReadings) return stopped_;
    work_ = 0;
    return expired();
  }

  void throw_if_expired() {
    if (expired()) throw Stopped();
  }

  // After a stop there is a moment to add up what is known. This says that it has passed too.
  bool overdue() const { return stopped_ && elapsed() >= last_check_ + kGraceSeconds; }

 private:
  static constexpr double kSecondsBetweenAsks = 0.05, kGraceSeconds = 0.1;
  static constexpr std::size_t kWorkBetweenReadings = 1 << 16;

  Clock clock_;
  double seconds_ = std::numeric_limits<double>::infinity();
  std::function<bool(double)> ask_;
  double last_check_ = 0;
  std::size_t work_ = 0;
  bool stopped_ = false;
};

}  // namespace netnines
