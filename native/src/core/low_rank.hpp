#pragma once

#include <optional>

#include "core/matrix.hpp"
#include "core/team.hpp"

namespace echolu {

template <class Real>
struct LowRank {
  Matrix<std::complex<Real>> basis;
  Matrix<std::complex<Real>> coefficients;
};

// basis × coefficients within `tolerance` in the Frobenius norm, unless that saves too little.
template <class Real>
std::optional<LowRank<Real>> compress(Matrix<std::complex<Real>> block, double tolerance,
                                      Team& team);

}  // namespace echolu
