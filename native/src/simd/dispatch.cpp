#include "simd/dispatch.hpp"

#include <atomic>
#include <stdexcept>

#ifdef _WIN32
#include <windows.h>
#endif

namespace echolu::simd {
namespace {

std::atomic<const Kernels*>& selected() {
  static std::atomic<const Kernels*> current = supportedKernels().front();
  return current;
}

}  // namespace

std::vector<const Kernels*> supportedKernels() {
  std::vector<const Kernels*> sets;
#if defined(__x86_64__) && defined(_WIN32)
  // Clang's own test needs a run-time library that Visual Studio does not link.
  if (IsProcessorFeaturePresent(PF_AVX512F_INSTRUCTIONS_AVAILABLE))
    sets.push_back(&avx512Kernels());
  if (IsProcessorFeaturePresent(PF_AVX2_INSTRUCTIONS_AVAILABLE)) sets.push_back(&avx2Kernels());
#elif defined(__x86_64__)
  if (__builtin_cpu_supports("fma") && __builtin_cpu_supports("avx2")) {
    if (__builtin_cpu_supports("avx512f")) sets.push_back(&avx512Kernels());
    sets.push_back(&avx2Kernels());
  }
#endif
  sets.push_back(&baselineKernels());
  return sets;
}

const Kernels& kernels() { return *selected().load(std::memory_order_relaxed); }

void selectKernels(const std::string& name) {
  for (const Kernels* set : supportedKernels()) {
    if (name == set->name) {
      selected() = set;
      return;
    }
  }
  throw std::invalid_argument("This processor cannot run the " + name + " kernels");
}

void append(Tile& tile, const Node& node) {
  const Size lane = tile.count++;
  for (Size axis = 0; axis < 3; ++axis) {
    tile.position[axis][lane] = node.position[axis];
    tile.normal[axis][lane] = node.normal[axis];
  }
  const auto put = [lane](auto& parts, Scalar value) {
    parts[0][lane] = value.re;
    parts[1][lane] = value.im;
  };
  put(tile.a, node.a);
  put(tile.b, node.b);
  put(tile.c, node.c);
  put(tile.d, node.d);
}

Tile tileOf(std::span<const Node> nodes) {
  Tile tile{};
  for (const Node& node : nodes) append(tile, node);
  return tile;
}

}  // namespace echolu::simd
