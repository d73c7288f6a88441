#pragma once

#include <span>
#include <vector>

#include "core/team.hpp"

namespace echolu {

// What the redundant unknowns of a box stay coupled to in one cell, in one direction:
// basis × coefficients, or the basis alone where there are none.
template <class Real>
struct Share {
  // True once `width` is set, even after the coefficients have moved on.
  [[nodiscard]] bool hasLowRank() const { return width < places.size(); }

  Index cell = 0;
  // In the cell, in increasing order.
  std::vector<Index> places;
  // A row per redundant unknown. Once the step holds it, `first` is its first column there.
  Matrix<std::complex<Real>> basis;
  Size first = 0;
  Size width = 0;
  Matrix<std::complex<Real>> coefficients;
};

// The couplings in one direction between the redundant unknowns and all the neighbours.
template <class Real>
struct Couplings {
  // A column per neighbour.
  View<Real> real;
  View<Real> imaginary;
  // The influence of each row and each column.
  std::span<const float> rowWeights;
  std::span<const float> columnWeights;
  // The columns belong to these cells in turn: each with its number of them.
  std::span<const std::pair<Index, Size>> cells;
};

// Drops the weakest neighbours, and gives a low rank to the cells that have one. The weighted error
// is at most `threshold` per row, in the root mean square.
template <class Real>
std::vector<Share<Real>> thin(const Couplings<Real>& couplings, double threshold, Team& team);

}  // namespace echolu
