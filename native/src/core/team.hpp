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

// In seconds: as it passed, added up over the turns, and along the longest turn of each loop.
struct LoopTimes {
  double wall = 0;
  double work = 0;
  double span = 0;
};

// The pool's threads that work on one job. The addon starts no threads: a worker inside a long
// operation offers its loops here, and workers with nothing of their own to do take turns of them.
class Team {
 public:
  // Runs body(0) … body(count − 1) in any order. Throws Cancelled between turns.
  void parallelFor(Size count, const std::function<void(Size)>& body);
  // The same over ranges of at most `grain`: body(first, size).
  // Two independent pieces of work.
  void both(const std::function<void()>& first, const std::function<void()>& second) {
    parallelFor(2, [&](Size which) { which == 0 ? first() : second(); });
  }
  void parallelRanges(Size count, Size grain, const std::function<void(Size, Size)>& body);

  // Takes turns of one loop on offer, waiting a little for one if there is none.
  void assist(std::chrono::microseconds patience);

  // Of the loops that the calling thread has offered.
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

  void takeTurns(Loop& loop);

  std::mutex mutex_;
  std::condition_variable offered_;
  std::condition_variable finished_;
  std::vector<Loop*> loops_;
  std::atomic<bool> cancelled_ = false;
  std::atomic<double> progress_ = 0;
};

}  // namespace echolu
