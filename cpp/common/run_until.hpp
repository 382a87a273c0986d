// Work on several threads, which the calling thread can stop.
#pragma once

#include <atomic>
#include <chrono>
#include <cstddef>
#include <functional>
#include <future>
#include <vector>

#include "common/stop_check.hpp"

namespace netnines {

using StopFlag = std::atomic<bool>;

// Runs work(thread, stop) on so many threads, while the caller only waits and asks `should_stop`.
// False if the work was stopped, by the caller or by itself.
inline bool run_until(const ShouldStop& should_stop, std::size_t threads,
                      const std::function<void(std::size_t, StopFlag&)>& work) {
  StopFlag stop = false;
  std::vector<std::future<void>> running;
  try {
    for (std::size_t thread = 0; thread < threads; ++thread)
      running.push_back(std::async(std::launch::async, [&, thread] { work(thread, stop); }));
    for (auto& each : running) {
      while (each.wait_for(std::chrono::milliseconds(5)) != std::future_status::ready)
        if (should_stop()) stop = true;
      each.get();
    }
  } catch (...) {
    stop = true;  // the futures wait for their threads as they go
    throw;
  }
  return !stop;
}

}  // namespace netnines
