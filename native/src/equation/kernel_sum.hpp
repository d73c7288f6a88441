#pragma once

#include <algorithm>
#include <span>

#include "simd/dispatch.hpp"

namespace echolu {

// entries += the plain entries of one term of a kernel, between a tile and the others.
inline void addPairEntries(const simd::Tile& tile, std::span<const simd::Node> others,
                           simd::Scalar wavenumber, simd::TileEntries* entries) {
  simd::TileEntries term;  // NOLINT(*-member-init): filled below
  const Size lanes = simd::padded(tile.count);
  for (const simd::Node& other : others) {
    simd::kernels().pairEntries(tile, &other, 1, wavenumber, &term);
    for (Size part = 0; part < 2; ++part) {
      for (Size lane = 0; lane < lanes; ++lane) {
        entries->incoming[part][lane] += term.incoming[part][lane];
        entries->outgoing[part][lane] += term.outgoing[part][lane];
      }
    }
    ++entries;
  }
}

}  // namespace echolu
