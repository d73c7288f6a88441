#pragma once

#include "factor/schur_factor.hpp"
#include "factor/workspace.hpp"

namespace echolu {

// Subtracts lowerᵀ upper from the blocks between the cells, except from `box` to itself.
// This is the Schur complement update of (4.4), with the redundant block as the pivot.
// The weighted error is about `threshold` per redundant unknown, in the root mean square.
// A workspace that defers its updates gets this one to keep. The bases are copied either way.
template <class Real>
void subtractSchurComplement(Workspace<Real>& workspace, Index box, SchurFactor<Real> lower,
                             SchurFactor<Real> upper, double threshold, Team& team);

}  // namespace echolu
