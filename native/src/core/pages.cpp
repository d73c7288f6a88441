#include "core/pages.hpp"

#include <memory>
#include <new>

#include "core/errors.hpp"

#ifdef _WIN32
#define NOMINMAX
#include <windows.h>

#include <filesystem>
#else
#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cstdlib>
#endif

namespace echolu::pages {
namespace {

[[noreturn]] void refuseDisk(const std::string& folder) {
  throw InputError("There is no room in " + folder +
                   " for the part of the job that memory cannot hold");
}

bool alignInward(void*& start, std::size_t& bytes) {
  if (std::align(hugeBytes, hugeBytes, start, bytes) == nullptr) return false;
  bytes = bytes / hugeBytes * hugeBytes;
  return true;
}

}  // namespace

#ifdef _WIN32

std::byte* map(std::size_t bytes) {
  void* start = VirtualAlloc(nullptr, bytes, MEM_RESERVE | MEM_COMMIT, PAGE_READWRITE);
  if (start == nullptr) throw std::bad_alloc();
  return static_cast<std::byte*>(start);
}

std::byte* mapOnDisk(std::size_t bytes, const std::string& folder) {
  const std::filesystem::path wide(std::u8string(folder.begin(), folder.end()));
  wchar_t name[MAX_PATH];
  if (GetTempFileNameW(wide.c_str(), L"elu", 0, name) == 0) refuseDisk(folder);
  HANDLE file = CreateFileW(name, GENERIC_READ | GENERIC_WRITE, 0, nullptr, CREATE_ALWAYS,
                            FILE_FLAG_DELETE_ON_CLOSE, nullptr);
  if (file == INVALID_HANDLE_VALUE) refuseDisk(folder);
  HANDLE mapping =
      CreateFileMappingW(file, nullptr, PAGE_READWRITE, static_cast<DWORD>(bytes >> 32U),
                         static_cast<DWORD>(bytes), nullptr);
  void* start = mapping ? MapViewOfFile(mapping, FILE_MAP_WRITE, 0, 0, bytes) : nullptr;
  if (mapping) CloseHandle(mapping);
  CloseHandle(file);
  if (start == nullptr) refuseDisk(folder);
  return static_cast<std::byte*>(start);
}

void unmap(std::byte* start, std::size_t /*bytes*/, bool isOnDisk) {
  isOnDisk ? UnmapViewOfFile(start) : VirtualFree(start, 0, MEM_RELEASE);
}

void forget(std::byte* start, std::size_t bytes) {
  if (void* first = start; alignInward(first, bytes))
    VirtualAlloc(first, bytes, MEM_RESET, PAGE_READWRITE);
}

void populate(std::byte* /*start*/, std::size_t /*bytes*/) {}

// Unlocking pages that are not locked takes them out of the working set.
void evict(std::byte* start, std::size_t bytes) { VirtualUnlock(start, bytes); }

#else

std::byte* map(std::size_t bytes) {
  void* start = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (start == MAP_FAILED) throw std::bad_alloc();  // NOLINT(performance-no-int-to-ptr)
#ifdef MADV_HUGEPAGE
  madvise(start, bytes, MADV_HUGEPAGE);
#endif
  return static_cast<std::byte*>(start);
}

std::byte* mapOnDisk(std::size_t bytes, const std::string& folder) {
  std::string name = folder + "/.echolu-pages-XXXXXX";
  const int file = mkstemp(name.data());
  if (file < 0) refuseDisk(folder);
  unlink(name.c_str());
#ifdef __APPLE__
  const int failure = ftruncate(file, static_cast<off_t>(bytes));
#else
  // Claims the blocks now: a full disk would later be a bus error.
  const int failure = posix_fallocate(file, 0, static_cast<off_t>(bytes));
#endif
  void* start =
      failure == 0 ? mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0) : nullptr;
  close(file);
  if (start == nullptr || start == MAP_FAILED)
    refuseDisk(folder);  // NOLINT(performance-no-int-to-ptr)
  return static_cast<std::byte*>(start);
}

void unmap(std::byte* start, std::size_t bytes, bool /*isOnDisk*/) { munmap(start, bytes); }

void forget(std::byte* start, std::size_t bytes) {
  if (void* first = start; alignInward(first, bytes)) madvise(first, bytes, MADV_DONTNEED);
}

void populate([[maybe_unused]] std::byte* start, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_POPULATE_WRITE
  madvise(start, bytes, MADV_POPULATE_WRITE);
#endif
}

void evict(std::byte* start, std::size_t bytes) { madvise(start, bytes, MADV_DONTNEED); }

#endif

}  // namespace echolu::pages
