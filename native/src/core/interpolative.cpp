#include "core/interpolative.hpp"

#include <numeric>

#include "core/lapack.hpp"
#include "simd/dispatch.hpp"

namespace echolu {
namespace {

// The Gram matrix squares the condition number, so it resolves no smaller share of a column.
constexpr double gramResolution = 2e-7;

// Replaces the matrix by the triangular factor of its pivoted QR decomposition.
lapack::Pivoting triangulate(Matrix<double>& tall, double threshold, Team& team) {
  if (threshold < gramResolution * longestColumn(tall)) return lapack::pivotedQr(tall, threshold);

  const Size panel = tall.columns > 768 ? 128 : (tall.columns > 128 ? 64 : tall.columns);
  const Size panels = (tall.columns + panel - 1) / panel;
  Matrix<double> gram(tall.columns, tall.columns);
  team.parallelFor(panels * panels, [&](Size task) {
    const Size top = task % panels * panel;
    const Size first = task / panels * panel;
    const Size width = std::min(panel, tall.columns - first);
    const View<double> columns = tall.columnRange(first, width);
    if (top == first) lapack::gram(columns, gram.block(first, first, width, width));
    if (top >= first) return;
    lapack::multiply<double>(1, tall.columnRange(top, panel), lapack::Op::transposed, columns,
                             lapack::Op::plain, 0, gram.block(top, first, panel, width));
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
    longest = std::max(longest, simd::squaredNorm(matrix.columnRange(column, 1)));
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
