#pragma once

#include <vector>

#include "factor/schur_factor.hpp"
#include "factor/workspace.hpp"

// A Schur update is a sum over pairs of terms, a column of each direction's bases. The strengths of
// the two bound what a pair adds, and most pairs of weak terms can be left out.
namespace echolu {

// For each column of the bases, with the influence of the unknowns that it reaches. Within a share
// of low rank they do not increase.
template <class Real>
std::vector<float> strengthsOf(const Workspace<Real>& workspace, const SchurFactor<Real>& factor,
                               Team& team);

// The largest bound such that the squares of all the products under it add up to `allowance` at
// most.
float negligibleProduct(std::vector<float> lower, std::vector<float> upper, double allowance);

}  // namespace echolu
