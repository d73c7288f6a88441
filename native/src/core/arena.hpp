#pragma once

#include <cstddef>
#include <map>
#include <mutex>
#include <set>
#include <utility>

namespace echolu {

// A best-fit allocator over pages taken straight from the system. Electron's malloc refuses
// blocks over 2 GiB, and reusing pages saves a fault for every 4 KiB of every Schur update.
class Arena {
 public:
  // Short-lived and long-lived blocks are kept apart, so that the first can be returned whole.
  static Arena& scratch();
  static Arena& stored();

  void* allocate(std::size_t bytes);
  void release(void* block, std::size_t bytes) noexcept;
  // Returns every wholly free chunk to the system.
  void trim();
  std::size_t bytesInUse();

 private:
  using Holes = std::map<std::byte*, std::size_t>;

  void addHole(std::byte* start, std::size_t bytes);
  void removeHole(Holes::iterator hole);
  void unmapIdleChunks(std::size_t bytesToKeep);

  std::mutex mutex_;
  std::map<std::byte*, std::size_t> chunks_;
  Holes holes_;
  std::set<std::pair<std::size_t, std::byte*>> holesBySize_;
  std::size_t bytesInUse_ = 0;
};

}  // namespace echolu
