#include "core/arena.hpp"

#include <algorithm>
#include <new>

#ifdef _WIN32
#define NOMINMAX
#include <windows.h>
#else
#include <sys/mman.h>
#endif

namespace echolu {
namespace {

constexpr std::size_t alignment = 64;
constexpr std::size_t hugePageBytes = std::size_t{2} << 20U;
constexpr std::size_t chunkBytes = std::size_t{64} << 20U;

// AddressSanitizer can only watch blocks that it allocated itself.
#ifdef __SANITIZE_ADDRESS__
constexpr bool bypassed = true;
#else
constexpr bool bypassed = false;
#endif

std::size_t roundUp(std::size_t bytes, std::size_t unit) {
  return (bytes + unit - 1) / unit * unit;
}

std::byte* mapPages(std::size_t bytes) {
#ifdef _WIN32
  void* pages = VirtualAlloc(nullptr, bytes, MEM_RESERVE | MEM_COMMIT, PAGE_READWRITE);
  if (pages == nullptr) throw std::bad_alloc();
#else
  void* pages = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (pages == MAP_FAILED) throw std::bad_alloc();  // NOLINT(performance-no-int-to-ptr)
#ifdef MADV_HUGEPAGE
  madvise(pages, bytes, MADV_HUGEPAGE);
#endif
#endif
  return static_cast<std::byte*>(pages);
}

void unmapPages(std::byte* pages, [[maybe_unused]] std::size_t bytes) {
#ifdef _WIN32
  VirtualFree(pages, 0, MEM_RELEASE);
#else
  munmap(pages, bytes);
#endif
}

}  // namespace

// Never destroyed: a worker may still hold matrices while the process exits.
Arena& Arena::scratch() {
  static Arena& arena = *new Arena();
  return arena;
}

Arena& Arena::stored() {
  static Arena& arena = *new Arena();
  return arena;
}

void* Arena::allocate(std::size_t bytes) {
  const std::lock_guard lock(mutex_);
  const std::size_t rounded = roundUp(bytes, alignment);
  if (bypassed) {
    bytesInUse_ += rounded;
    return ::operator new(bytes, std::align_val_t{alignment});
  }
  auto fit = holesBySize_.lower_bound({rounded, nullptr});
  if (fit == holesBySize_.end()) {
    unmapIdleChunks(0);
    const std::size_t size = std::max(chunkBytes, roundUp(rounded, hugePageBytes));
    std::byte* chunk = mapPages(size);
    chunks_.emplace(chunk, size);
    addHole(chunk, size);
    fit = holesBySize_.lower_bound({rounded, nullptr});
  }
  const auto [size, start] = *fit;
  removeHole(holes_.find(start));
  if (size > rounded) addHole(start + rounded, size - rounded);
  bytesInUse_ += rounded;
  return start;
}

void Arena::release(void* block, std::size_t bytes) noexcept {
  const std::lock_guard lock(mutex_);
  std::size_t size = roundUp(bytes, alignment);
  bytesInUse_ -= size;
  if (bypassed) {
    ::operator delete(block, std::align_val_t{alignment});
    return;
  }
  auto* start = static_cast<std::byte*>(block);
  const auto [chunk, chunkSize] = *std::prev(chunks_.upper_bound(start));
  if (const auto next = holes_.find(start + size);
      next != holes_.end() && next->first < chunk + chunkSize) {
    size += next->second;
    removeHole(next);
  }
  if (auto previous = holes_.lower_bound(start); previous != holes_.begin() && start > chunk) {
    --previous;
    if (previous->first + previous->second == start) {
      start = previous->first;
      size += previous->second;
      removeHole(previous);
    }
  }
  addHole(start, size);
  if (size == chunkSize) unmapIdleChunks(2 * chunkBytes);
}

void Arena::trim() {
  const std::lock_guard lock(mutex_);
  unmapIdleChunks(0);
}

std::size_t Arena::bytesInUse() {
  const std::lock_guard lock(mutex_);
  return bytesInUse_;
}

void Arena::addHole(std::byte* start, std::size_t bytes) {
  holes_.emplace(start, bytes);
  holesBySize_.emplace(bytes, start);
}

void Arena::removeHole(Holes::iterator hole) {
  holesBySize_.erase({hole->second, hole->first});
  holes_.erase(hole);
}

void Arena::unmapIdleChunks(std::size_t bytesToKeep) {
  for (auto chunk = chunks_.begin(); chunk != chunks_.end();) {
    const auto hole = holes_.find(chunk->first);
    const bool idle = hole != holes_.end() && hole->second == chunk->second;
    if (idle && chunk->second > bytesToKeep) {
      removeHole(hole);
      unmapPages(chunk->first, chunk->second);
      chunk = chunks_.erase(chunk);
    } else {
      if (idle) bytesToKeep -= chunk->second;
      ++chunk;
    }
  }
}

}  // namespace echolu
