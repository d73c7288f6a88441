#pragma once

#include <vector>

#include "factor/couplings.hpp"
#include "factor/workspace.hpp"

namespace echolu {

// The shares of one direction, with their bases side by side.
template <class Real>
struct SchurFactor {
  View<std::complex<Real>> bases;
  const std::vector<Share<Real>>& shares;
};

// Subtracts lowerᵀ upper from the blocks between the cells, except from `box` to itself.
// This is the Schur complement update of (4.4), with the redundant block as the pivot.
// The weighted error is about `threshold` per redundant unknown, in the root mean square.
template <class Real>
void subtractSchurComplement(Workspace<Real>& workspace, Index box, SchurFactor<Real> lower,
                             SchurFactor<Real> upper, double threshold, Team& team);

}  // namespace echolu
