#pragma once

#include <vector>

#include "factor/workspace.hpp"

namespace echolu {

// The rows or columns of a step that belong to one cell.
struct Share {
  Index cell = 0;
  // Where they start in the step's list.
  Size first = 0;
  // Their places in the cell, in increasing order.
  std::vector<Index> places;
};

// Subtracts lowerᵀ upper from the blocks between the cells, except from `box` to itself.
template <class Real>
void subtractSchurComplement(Workspace<Real>& workspace, Index box, View<std::complex<Real>> lower,
                             const std::vector<Share>& rows, View<std::complex<Real>> upper,
                             const std::vector<Share>& columns, Team& team);

}  // namespace echolu
