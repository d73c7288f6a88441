#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <memory>
#include <new>
#include <vector>

namespace echolu {

// Small blocks that one thread reuses. The arena would take a lock for each, and malloc would hand
// their pages back to the system between one patch and the next.
class ThreadCache {
 public:
  static constexpr std::size_t largestBlock = std::size_t{1} << 19U;

  static ThreadCache& own() {
    thread_local ThreadCache cache;
    return cache;
  }

  void* take(std::size_t bytes) {
    std::vector<Block>& shelf = shelves_[std::bit_width(bytes)];
    if (shelf.empty()) return ::operator new(roundedUp(bytes), cacheLine);
    void* block = shelf.back().release();
    shelf.pop_back();
    keptBytes_ -= roundedUp(bytes);
    return block;
  }

  void give(void* start, std::size_t bytes) {
    Block block(start);
    if (keptBytes_ > mostKeptBytes) return;
    shelves_[std::bit_width(bytes)].push_back(std::move(block));
    keptBytes_ += roundedUp(bytes);
  }

 private:
  static constexpr std::align_val_t cacheLine{64};

  struct Free {
    void operator()(void* block) const { ::operator delete(block, cacheLine); }
  };
  using Block = std::unique_ptr<void, Free>;
  static constexpr std::size_t mostKeptBytes = std::size_t{32} << 20U;

  static std::size_t roundedUp(std::size_t bytes) {
    return std::size_t{1} << std::bit_width(bytes);
  }

  std::array<std::vector<Block>, std::bit_width(largestBlock) + 1> shelves_;
  std::size_t keptBytes_ = 0;
};

}  // namespace echolu
