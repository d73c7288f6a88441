#include "core/interpolative.hpp"

#include <numeric>

#include "core/lapack.hpp"

namespace echolu {
namespace {

// The Gram matrix squares the condition number, so it resolves no smaller share of a column.
constexpr double gramResolution = 2e-7;

// Replaces the matrix by the triangular factor of its pivoted QR decomposition.
lapack::Pivoting triangulate(Matrix<double>& tall, double threshold, Team& team) {
  if (threshold < gramResolution * longestColumn(tall)) return lapack::pivotedQr(tall, threshold);

  const Size panel = tall.columns > 512 ? 128 : 48;
  Matrix<double> gram(tall.columns, tall.columns);
  team.parallelRanges(tall.columns, panel, [&](Size first, Size width) {
    const View<double> columns = tall.columnRange(first, width);
    lapack::gram(columns, gram.block(first, first, width, width));
    lapack::multiply<double>(1, tall.columnRange(0, first), lapack::Op::transposed, columns,
                             lapack::Op::plain, 0, gram.block(0, first, first, width));
  });
  tall = std::move(gram);
  return lapack::pivotedCholesky(tall, threshold);
}

// The positions first … last − 1 of a pivot order, sorted by the place that each holds.
std::vector<Index> byPlace(const std::vector<Index>& order, Size first, Size last) {
  std::vector<Index> positions(last - first);
  std::iota(positions.begin(), positions.end(), first);
  std::sort(positions.begin(), positions.end(),
            [&](Index a, Index b) { return order[a] < order[b]; });
  return positions;
}

}  // namespace

double longestColumn(View<double> matrix) {
  double longest = 0;
  for (Size column = 0; column < matrix.columns; ++column) {
    const double* values = matrix.column(column);
    longest = std::max(longest, std::transform_reduce(values, values + matrix.rows, values, 0.0));
  }
  return std::sqrt(longest);
}

Decomposition decomposeColumns(Matrix<double> tall, double threshold, Team& team) {
  Matrix<double> triangle = std::move(tall);
  const Size size = triangle.columns;
  const lapack::Pivoting pivoting = triangulate(triangle, threshold, team);
  const std::vector<Index>& order = pivoting.order;
  const Size rank = pivoting.rank;
  team.parallelRanges(size - rank, size > 512 ? 128 : 48, [&](Size first, Size width) {
    lapack::solveUpper(triangle.block(0, 0, rank, rank),
                       triangle.block(0, rank + first, rank, width));
  });

  const std::vector<Index> rows = byPlace(order, 0, rank);
  const std::vector<Index> columns = byPlace(order, rank, size);
  Decomposition result{{}, {}, Matrix<double>(rank, size - rank)};
  for (const Index row : rows) result.skeleton.push_back(order[row]);
  for (const Index column : columns) result.redundant.push_back(order[column]);
  for (Size column = 0; column < columns.size(); ++column) {
    for (Size row = 0; row < rank; ++row) {
      result.interpolation(row, column) = triangle(rows[row], columns[column]);
    }
  }
  return result;
}

}  // namespace echolu
