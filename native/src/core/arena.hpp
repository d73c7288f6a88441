#pragma once

#include <cstddef>
#include <cstdint>
#include <list>
#include <map>
#include <mutex>
#include <set>
#include <span>
#include <string>
#include <utility>

namespace echolu {

// An allocator over pages taken straight from the system. Electron's malloc refuses
// blocks over 2 GiB, and reusing pages saves a fault for every 4 KiB of every Schur update.
class Arena {
 public:
  // There is one, so that the factors grow into the holes that the updates leave.
  static Arena& shared();

  void* allocate(std::size_t bytes);
  void release(void* block, std::size_t bytes) noexcept;
  // Maps the next chunk now if it will soon be needed, so that no box waits while its pages are
  // cleared.
  void reserve();
  // Returns free pages to the system.
  void trim();
  // Chunks past this many bytes are backed by files in the folder.
  void limit(std::size_t bytes, std::string folder);
  // Takes those chunks out of memory. Safe while other threads use them.
  void evict();
  std::size_t bytesInUse();

 private:
  // One mapping, with its holes by address and by size.
  struct Chunk {
    std::byte* start = nullptr;
    std::size_t bytes = 0;
    bool isOnDisk = false;
    // From the start, the part that has had its pages cleared.
    std::size_t clearedBytes = 0;
    std::size_t largestHole = 0;
    std::map<std::byte*, std::size_t> holes;
    std::set<std::pair<std::size_t, std::byte*>> holesBySize;

    std::span<std::byte> claimFreshPages(const std::byte* end);
    void addHole(std::byte* at, std::size_t size);
    void removeHole(std::byte* at);
  };

  [[nodiscard]] bool hasRoomFor(std::size_t bytes) const;
  std::list<Chunk>::iterator addChunk(std::byte* start, std::size_t bytes, bool isOnDisk);
  void unmapIdleChunks(std::size_t bytesToKeep);

  std::mutex mutex_;
  // From the oldest. A block goes to the first with room for it, so that the newest ones drain.
  std::list<Chunk> chunks_;
  std::map<std::byte*, Chunk*> chunksByAddress_;
  std::size_t bytesInUse_ = 0;
  bool isReserving_ = false;
  std::size_t limit_ = SIZE_MAX;
  std::string folder_;
};

}  // namespace echolu
