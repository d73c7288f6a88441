#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <exception>
#include <functional>
#include <mutex>
#include <vector>

#include "core/matrix.hpp"

namespace echolu {

// In seconds: the elapsed time, the sum over all iterations, and the longest iteration of each
// loop.
struct LoopTimes {
  double wall = 0;
  double work = 0;
  double span = 0;
};

// The pool's threads that work on one job. The addon starts no threads: idle workers help with the
// large loops of busy ones, through this shared parallel-for.
class Team {
 public:
  // Runs body(0) … body(count − 1) in any order. Throws Cancelled between iterations.
  void parallelFor(Size count, const std::function<void(Size)>& body);
  // Runs two independent pieces of work.
  void both(const std::function<void()>& first, const std::function<void()>& second) {
    parallelFor(2, [&](Size which) { which == 0 ? first() : second(); });
  }
  // A parallel-for over ranges of at most `grain`: body(first, size).
  void parallelRanges(Size count, Size grain, const std::function<void(Size, Size)>& body);

  // Runs iterations of another thread's loop, and waits up to `timeout` if there is none.
  void assist(std::chrono::microseconds timeout);

  // The times of the loops that the calling thread has offered.
  static LoopTimes& threadTimes();

  void cancel() { cancelled_ = true; }
  void throwIfCancelled() const;

  // The fraction done of the current long operation, polled by the thread that shows progress.
  void report(double fraction) { progress_ = fraction; }
  [[nodiscard]] double progress() const { return progress_; }

 private:
  struct Loop {
    const std::function<void(Size)>* body = nullptr;
    Size count = 0;
    std::atomic<Size> next = 0;
    Size assistants = 0;
    std::exception_ptr failure;
    LoopTimes times;
  };

  void runIterations(Loop& loop);

  std::mutex mutex_;
  std::condition_variable offered_;
  std::condition_variable finished_;
  std::vector<Loop*> loops_;
  std::atomic<bool> cancelled_ = false;
  std::atomic<double> progress_ = 0;
};

}  // namespace echolu
