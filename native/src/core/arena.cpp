#include "core/arena.hpp"

#include <algorithm>
#include <new>

#include "core/pages.hpp"

namespace echolu {
namespace {

constexpr std::size_t alignment = 64;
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

}  // namespace

// Never destroyed: a worker may still hold matrices while the process exits.
Arena& Arena::shared() {
  static Arena& arena = *new Arena();
  return arena;
}

void* Arena::allocate(std::size_t bytes) {
  std::unique_lock lock(mutex_);
  const std::size_t rounded = roundUp(bytes, alignment);
  if (bypassed) {
    bytesInUse_ += rounded;
    return ::operator new (bytes, std::align_val_t{alignment});
  }
  auto chunk = std::find_if(chunks_.begin(), chunks_.end(),
                            [&](const Chunk& each) { return each.largestHole >= rounded; });
  if (chunk == chunks_.end()) {
    unmapIdleChunks(std::min(bytesInUse_ / 8, limit_ / 8));
    const std::size_t size = std::max(chunkBytes, roundUp(rounded, pages::hugeBytes));
    const bool isOnDisk = !hasRoomFor(size);
    chunk = addChunk(isOnDisk ? pages::mapOnDisk(size, folder_) : pages::map(size), size, isOnDisk);
  }
  const auto [size, start] = *chunk->holesBySize.lower_bound({rounded, nullptr});
  chunk->removeHole(start);
  if (size > rounded) chunk->addHole(start + rounded, size - rounded);
  bytesInUse_ += rounded;
  // Threads that fault on one huge page together each clear a page, and all but one throw it away.
  // So one thread clears the pages of a small block, and the next page too. A large block is left
  // to the threads that fill it, which would otherwise all wait.
  const std::span<std::byte> fresh = chunk->claimFreshPages(start + rounded);
  lock.unlock();
  if (!fresh.empty() && fresh.size() <= 2 * pages::hugeBytes)
    pages::populate(fresh.data(), fresh.size());
  return start;
}

void Arena::release(void* block, std::size_t bytes) noexcept {
  const std::lock_guard lock(mutex_);
  std::size_t size = roundUp(bytes, alignment);
  bytesInUse_ -= size;
  if (bypassed) {
    ::operator delete (block, std::align_val_t{alignment});
    return;
  }
  auto* start = static_cast<std::byte*>(block);
  Chunk& chunk = *std::prev(chunksByAddress_.upper_bound(start))->second;
  if (const auto next = chunk.holes.find(start + size); next != chunk.holes.end()) {
    size += next->second;
    chunk.removeHole(next->first);
  }
  if (const auto after = chunk.holes.lower_bound(start); after != chunk.holes.begin()) {
    const auto [previous, previousSize] = *std::prev(after);
    if (previous + previousSize == start) {
      start = previous;
      size += previousSize;
      chunk.removeHole(previous);
    }
  }
  chunk.addHole(start, size);
  if (size == chunk.bytes) unmapIdleChunks(std::max(4 * chunkBytes, bytesInUse_));
}

void Arena::reserve() {
  std::unique_lock lock(mutex_);
  if (bypassed || isReserving_ || bytesInUse_ < chunkBytes) return;
  const auto isRoomy = [](const Chunk& each) {
    return each.largestHole >= chunkBytes / 2 && each.clearedBytes == each.bytes;
  };
  if (!hasRoomFor(4 * chunkBytes) || std::ranges::any_of(chunks_, isRoomy)) return;
  Chunk& newest = chunks_.back();
  const std::span<std::byte> rest = newest.claimFreshPages(newest.start + newest.bytes);
  const auto fresh = rest.empty() ? std::span(pages::map(chunkBytes), chunkBytes) : rest;
  isReserving_ = true;
  lock.unlock();
  pages::populate(fresh.data(), fresh.size());
  lock.lock();
  isReserving_ = false;
  if (rest.empty()) addChunk(fresh.data(), chunkBytes, false)->clearedBytes = chunkBytes;
}

bool Arena::hasRoomFor(std::size_t bytes) const {
  for (const Chunk& each : chunks_) bytes += each.isOnDisk ? 0 : each.bytes;
  return bytes <= limit_;
}

auto Arena::addChunk(std::byte* start, std::size_t bytes, bool isOnDisk)
    -> std::list<Chunk>::iterator {
  const auto chunk = chunks_.insert(chunks_.end(), {start, bytes, isOnDisk, 0, 0, {}, {}});
  chunksByAddress_.emplace(start, &*chunk);
  chunk->addHole(start, bytes);
  return chunk;
}

void Arena::trim() {
  const std::lock_guard lock(mutex_);
  unmapIdleChunks(0);
  for (const Chunk& chunk : chunks_) {
    for (const auto& [start, bytes] : chunk.holes) pages::forget(start, bytes);
  }
}

void Arena::limit(std::size_t bytes, std::string folder) {
  const std::lock_guard lock(mutex_);
  limit_ = bytes;
  folder_ = std::move(folder);
}

void Arena::evict() {
  const std::lock_guard lock(mutex_);
  for (const Chunk& chunk : chunks_) {
    if (chunk.isOnDisk) pages::evict(chunk.start, chunk.bytes);
  }
}

std::size_t Arena::bytesInUse() {
  const std::lock_guard lock(mutex_);
  return bytesInUse_;
}

std::span<std::byte> Arena::Chunk::claimFreshPages(const std::byte* end) {
  const std::size_t wanted = std::min(
      bytes, roundUp(static_cast<std::size_t>(end - start), pages::hugeBytes) + pages::hugeBytes);
  if (isOnDisk || wanted <= clearedBytes) return {};
  const std::size_t first = std::exchange(clearedBytes, wanted);
  return {start + first, wanted - first};
}

void Arena::Chunk::addHole(std::byte* at, std::size_t size) {
  holes.emplace(at, size);
  holesBySize.emplace(size, at);
  largestHole = std::max(largestHole, size);
}

void Arena::Chunk::removeHole(std::byte* at) {
  holesBySize.erase({holes.extract(at).mapped(), at});
  largestHole = holesBySize.empty() ? 0 : holesBySize.rbegin()->first;
}

void Arena::unmapIdleChunks(std::size_t bytesToKeep) {
  if (isReserving_) return;
  chunks_.remove_if([&](const Chunk& chunk) {
    if (chunk.largestHole < chunk.bytes) return false;
    if (chunk.bytes <= bytesToKeep) {
      bytesToKeep -= chunk.bytes;
      return false;
    }
    chunksByAddress_.erase(chunk.start);
    pages::unmap(chunk.start, chunk.bytes, chunk.isOnDisk);
    return true;
  });
}

}  // namespace echolu
