#pragma once

#include <any>
#include <cstdint>
#include <memory>
#include <mutex>
#include <unordered_map>

#include "core/errors.hpp"

namespace echolu::bindings {

// Numbers for native objects, which any thread of the process may use. An object outlives its
// handle while a call still uses it.
class Handles {
 public:
  static Handles& table() {
    // Never destroyed: a worker may still use it while the process exits.
    static Handles& handles = *new Handles();
    return handles;
  }

  template <class T>
  std::uint32_t add(std::shared_ptr<T> object) {
    const std::lock_guard lock(mutex_);
    objects_.emplace(++last_, std::move(object));
    return last_;
  }

  // Null where the handle is of another type.
  template <class T>
  std::shared_ptr<T> find(std::uint32_t handle) {
    const std::lock_guard lock(mutex_);
    const auto found = objects_.find(handle);
    require(found != objects_.end(), "A native object was used after its release");
    const auto* object = std::any_cast<std::shared_ptr<T>>(&found->second);
    return object != nullptr ? *object : nullptr;
  }

  void release(std::uint32_t handle) {
    std::unique_lock lock(mutex_);
    const auto removed = objects_.extract(handle);
    lock.unlock();
  }

 private:
  std::mutex mutex_;
  std::unordered_map<std::uint32_t, std::any> objects_;
  std::uint32_t last_ = 0;
};

}  // namespace echolu::bindings
