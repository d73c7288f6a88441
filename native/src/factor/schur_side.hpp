#pragma once

#include <algorithm>
#include <vector>

#include "factor/strengths.hpp"

namespace echolu {

// Consecutive shares, with their terms from the strongest down.
struct Band {
  Size firstShare = 0;
  Size lastShare = 0;
  std::vector<Index> terms;
};

// What the product with another share needs of one share.
struct Needed {
  // The terms, as places in their band.
  std::vector<Index> ranks;
  // In the cell.
  std::vector<Index> places;
};

// One direction of a Schur update. A band has one share at least, and more up to `bandWidth` terms.
template <class Real>
struct SchurSide {
  SchurSide(const Workspace<Real>& workspace, Index box, SchurFactor<Real> factor, Size bandWidth,
            Team& team)
      : strengths(strengthsOf(workspace, factor, team)),
        rankOf(strengths.size()),
        shares(std::move(factor.shares)) {
    for (Size index = 0; index < shares.size(); ++index) {
      const Share<Real>& share = shares[index];
      if (bands.empty() || shares[index - 1].cell == box ||
          bands.back().terms.size() + share.width >= bandWidth) {
        bands.push_back({index, index, {}});
      }
      bands.back().lastShare = index + 1;
      float most = 0;
      for (auto term = static_cast<Index>(share.first); term < share.first + share.width; ++term) {
        bands.back().terms.push_back(term);
        most = std::max(most, strengths[term]);
      }
      strongest.push_back(most);
    }
    team.parallelFor(bands.size(), [&](Size band) {
      std::vector<Index>& terms = bands[band].terms;
      std::ranges::stable_sort(terms, std::greater{}, [&](Index term) { return strengths[term]; });
      for (Index rank = 0; rank < terms.size(); ++rank) rankOf[terms[rank]] = rank;
    });
  }

  // The number of shares, if the cell has none.
  [[nodiscard]] Size shareOf(Index cell) const {
    return static_cast<Size>(std::ranges::find(shares, cell, &Share<Real>::cell) - shares.begin());
  }

  [[nodiscard]] Needed neededOf(Size index, float partner, float negligible) const {
    const Share<Real>& share = shares[index];
    Needed needed{{}, share.hasLowRank() ? share.places : std::vector<Index>()};
    for (Size term = 0; term < share.width; ++term) {
      if (strengths[share.first + term] * partner <= negligible) continue;
      needed.ranks.push_back(rankOf[share.first + term]);
      if (!share.hasLowRank()) needed.places.push_back(share.places[term]);
    }
    return needed;
  }

  std::vector<float> strengths;
  // Per term, its place in its band.
  std::vector<Index> rankOf;
  std::vector<Share<Real>> shares;
  // Per share.
  std::vector<float> strongest;
  std::vector<Band> bands;
};

}  // namespace echolu
