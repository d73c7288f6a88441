#pragma once

#include <algorithm>
#include <array>
#include <span>

#include "simd/dispatch.hpp"

namespace echolu {

// entries += the plain entries of one term of a kernel, between a tile and the others.
template <class Real>
void addPairEntries(const simd::Tile& tile, std::span<const simd::Node> others,
                    simd::Scalar wavenumber, simd::TileEntries<Real>* entries,
                    simd::PairEntries<Real> pairEntries = simd::kernelsIn<Real>().pairEntries) {
  constexpr Size batch = 16;
  std::array<simd::TileEntries<Real>, batch> terms;  // NOLINT(*-member-init): filled below
  const Size lanes = simd::padded(tile.count);
  for (Size first = 0; first < others.size(); first += batch) {
    const Size count = std::min(batch, others.size() - first);
    pairEntries(tile, &others[first], count, wavenumber, terms.data());
    for (const simd::TileEntries<Real>& term : std::span(terms).first(count)) {
      for (Size part = 0; part < 2; ++part) {
        for (Size lane = 0; lane < lanes; ++lane) {
          entries->incoming[part][lane] += term.incoming[part][lane];
          entries->outgoing[part][lane] += term.outgoing[part][lane];
        }
      }
      ++entries;
    }
  }
}

}  // namespace echolu
