#pragma once

#include <vector>

#include "core/team.hpp"

namespace echolu {

// A(:, redundant) ≈ A(:, skeleton) T, with each list in increasing order.
struct Decomposition {
  std::vector<Index> skeleton;
  std::vector<Index> redundant;
  // T is real. Regular waves span their own conjugates, so that costs no rank.
  Matrix<double> interpolation;
};

double longestColumn(View<double> matrix);

// No redundant column is missed by more than `threshold`. There must be no fewer rows than columns.
Decomposition decomposeColumns(Matrix<double> tall, double threshold, Team& team);

}  // namespace echolu
