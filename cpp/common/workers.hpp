// A few threads that share numbered tasks with the thread that calls them.
#pragma once

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <cstddef>
#include <exception>
#include <functional>
#include <mutex>
#include <system_error>
#include <thread>
#include <utility>
#include <vector>

namespace netnines {

class Workers {
 public:
  using Task = std::function<void(std::size_t task, std::size_t worker)>;

  explicit Workers(std::size_t count) : count_(std::max<std::size_t>(count, 1)) {}

  ~Workers() {
    {
      std::lock_guard lock(mutex_);
      closing_ = true;
    }
    posted_.notify_all();
    for (auto& thread : threads_) thread.join();
  }

  std::size_t count() const { return count_; }

  // Runs tasks 0..tasks-1 and waits for them. The caller is worker 0.
  void run(std::size_t tasks, const Task& task) {
    if (tasks <= 1 || count_ == 1) {
      for (std::size_t i = 0; i < tasks; ++i) task(i, 0);
      return;
    }
    hire(std::min(count_, tasks) - 1);
    {
      std::lock_guard lock(mutex_);
      task_ = &task;
      tasks_ = tasks;
      next_ = 0;
      ++round_;
    }
    posted_.notify_all();
    drain(0);
    spin_until([&] { return busy_ == 0; });
    std::unique_lock lock(mutex_);
    idle_.wait(lock, [&] { return busy_ == 0; });
    task_ = nullptr;
    if (error_) std::rethrow_exception(std::exchange(error_, nullptr));
  }

 private:
  // Threads start on first need: most sweeps are too small to want any.
  void hire(std::size_t wanted) {
    try {
      while (threads_.size() < wanted)
        threads_.emplace_back([this, worker = threads_.size() + 1] { serve(worker); });
    } catch (const std::system_error&) {  // the system has no more threads: use those we have
    }
  }

  // A layer takes about a millisecond, so falling asleep between two would cost a good part of it.
  template <class Ready>
  static void spin_until(Ready ready) {
    for (int turn = 0; turn < 200 && !ready(); ++turn) std::this_thread::yield();
  }

  void serve(std::size_t worker) {
    for (std::size_t seen = 0;;) {
      spin_until([&] { return round_ != seen; });
      {
        std::unique_lock lock(mutex_);
        posted_.wait(lock, [&] { return closing_ || round_ != seen; });
        if (closing_) return;
        seen = round_;
        if (!task_) continue;
        ++busy_;
      }
      drain(worker);
      std::lock_guard lock(mutex_);
      if (--busy_ == 0) idle_.notify_one();
    }
  }

  void drain(std::size_t worker) {
    try {
      for (std::size_t i; (i = next_++) < tasks_;) (*task_)(i, worker);
    } catch (...) {
      next_ = tasks_;
      std::lock_guard lock(mutex_);
      error_ = std::current_exception();
    }
  }

  const std::size_t count_;
  std::vector<std::thread> threads_;
  std::mutex mutex_;
  std::condition_variable posted_, idle_;
  const Task* task_ = nullptr;
  std::size_t tasks_ = 0;
  std::atomic<std::size_t> next_ = 0, round_ = 0, busy_ = 0;
  std::exception_ptr error_;
  bool closing_ = false;
};

}  // namespace netnines
