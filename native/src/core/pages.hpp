#pragma once

#include <cstddef>
#include <string>

// Memory from the system, by whole pages.
namespace echolu::pages {

constexpr std::size_t hugeBytes = std::size_t{2} << 20U;

std::byte* map(std::size_t bytes);
// Backed by a nameless file in `folder`, so that they need not stay in memory.
std::byte* mapOnDisk(std::size_t bytes, const std::string& folder);
void unmap(std::byte* start, std::size_t bytes, bool isOnDisk);
// Frees the whole huge pages of a range, whose contents are lost.
void forget(std::byte* start, std::size_t bytes);
// Takes pages of `mapOnDisk` out of the process. They come back, unchanged, when touched.
void evict(std::byte* start, std::size_t bytes);
// Takes the page faults now, where the system can.
void populate(std::byte* start, std::size_t bytes);

}  // namespace echolu::pages
