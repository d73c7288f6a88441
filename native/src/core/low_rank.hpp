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

// basis × coefficients within 1 of the block in the Frobenius norm, unless that saves too little.
template <class Real>
std::optional<LowRank<Real>> compress(Matrix<std::complex<Real>> block, Team& team);

}  // namespace echolu
