#pragma once

#include <vector>

#include "factor/neighbourhood.hpp"

namespace echolu {

// A(far, redundant) ≈ A(far, skeleton) T, and A(redundant, far) ≈ Tᵀ A(skeleton, far).
struct Decomposition {
  // Places in the box, each list in increasing order.
  std::vector<Index> skeleton;
  std::vector<Index> redundant;
  // T is real. Regular waves span their own conjugates, so that costs no rank.
  Matrix<double> interpolation;
};

// No redundant row and column, weighted by influence, keeps a far part longer than `threshold`.
template <class Real>
Decomposition decompose(const Neighbourhood<Real>& neighbourhood, double threshold, Team& team);

}  // namespace echolu
