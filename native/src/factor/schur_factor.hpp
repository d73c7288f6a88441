#pragma once

#include <vector>

#include "factor/couplings.hpp"

namespace echolu {

// The shares of one direction, with their bases side by side.
template <class Real>
struct SchurFactor {
  View<std::complex<Real>> bases;
  std::vector<Share<Real>> shares;
};

}  // namespace echolu
