#include "core/team.hpp"

#include "core/errors.hpp"

namespace echolu {

namespace {

double now() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

}  // namespace

LoopTimes& Team::threadTimes() {
  thread_local LoopTimes times;
  return times;
}

void Team::parallelFor(Size count, const std::function<void(Size)>& body) {
  const double start = now();
  Loop loop;
  loop.body = &body;
  loop.count = count;
  if (count > 1) {
    const std::lock_guard lock(mutex_);
    loops_.push_back(&loop);
    offered_.notify_all();
  }
  runIterations(loop);
  if (count > 1) {
    std::unique_lock lock(mutex_);
    loops_.erase(std::find(loops_.begin(), loops_.end(), &loop));
    finished_.wait(lock, [&] { return loop.assistants == 0; });
  }
  LoopTimes& times = threadTimes();
  times = {times.wall + now() - start, times.work + loop.times.work, times.span + loop.times.span};
  if (loop.failure) std::rethrow_exception(loop.failure);
}

void Team::parallelRanges(Size count, Size grain, const std::function<void(Size, Size)>& body) {
  parallelFor((count + grain - 1) / grain,
              [&](Size range) { body(range * grain, std::min(grain, count - range * grain)); });
}

void Team::assist(std::chrono::microseconds timeout) {
  std::unique_lock lock(mutex_);
  Loop* open = nullptr;
  offered_.wait_for(lock, timeout, [&] {
    const auto found = std::find_if(loops_.begin(), loops_.end(),
                                    [](const Loop* loop) { return loop->next < loop->count; });
    open = found == loops_.end() ? nullptr : *found;
    return open != nullptr;
  });
  if (open == nullptr) return;
  ++open->assistants;
  lock.unlock();
  runIterations(*open);
  lock.lock();
  --open->assistants;
  finished_.notify_all();
}

void Team::throwIfCancelled() const {
  if (cancelled_) throw Cancelled();
}

void Team::runIterations(Loop& loop) {
  const LoopTimes outer = threadTimes();
  LoopTimes own;
  std::exception_ptr failure;
  try {
    for (Size iteration = loop.next++; iteration < loop.count; iteration = loop.next++) {
      throwIfCancelled();
      // An iteration may offer loops of its own.
      LoopTimes& inner = threadTimes() = {};
      const double start = now();
      (*loop.body)(iteration);
      const double serial = now() - start - inner.wall;
      own.work += serial + inner.work;
      own.span = std::max(own.span, serial + inner.span);
    }
  } catch (...) {
    loop.next = loop.count;
    failure = std::current_exception();
  }
  threadTimes() = outer;
  const std::lock_guard lock(mutex_);
  loop.times = {0, loop.times.work + own.work, std::max(loop.times.span, own.span)};
  if (!loop.failure) loop.failure = failure;
}

}  // namespace echolu
