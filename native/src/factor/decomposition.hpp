#pragma once

#include "core/interpolative.hpp"
#include "factor/neighbourhood.hpp"

namespace echolu {

// A(far, redundant) ≈ A(far, skeleton) T and A(redundant, far) ≈ Tᵀ A(skeleton, far), by places in
// the box: equation (4.6). A proxy sphere stands for the distant rows as in (4.18).
// No redundant row and column, weighted by influence, keeps a far part longer than `threshold`.
template <class Real>
Decomposition decompose(const Neighbourhood<Real>& neighbourhood, double threshold, Team& team);

}  // namespace echolu
