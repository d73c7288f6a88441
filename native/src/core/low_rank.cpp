#include "core/low_rank.hpp"

#include <cmath>
#include <numeric>
#include <vector>

#include "core/lapack.hpp"
#include "core/scramble.hpp"

namespace echolu {
namespace {

using lapack::Op;

// The two factors may take at most this share of the block's entries.
constexpr double largestShare = 0.95;
// Terms are dropped again while the squared error stays under this share of what is allowed.
constexpr double trimmedShare = 0.8;
constexpr Size panelEntries = 24'000;

template <class Real>
double squaredNorm(View<std::complex<Real>> matrix) {
  const View<Real> parts = asReal(matrix);
  double total = 0;
  for (Size column = 0; column < parts.columns; ++column) {
    const Real* values = parts.column(column);
    Real sum = 0;
#pragma omp simd reduction(+ : sum)
    for (Size row = 0; row < parts.rows; ++row) sum += values[row] * values[row];
    total += sum;
  }
  return total;
}

// Gram–Schmidt, twice over. A column with nothing new becomes zero or noise, and does no harm.
template <class Real>
void orthonormalise(View<std::complex<Real>> columns) {
  const auto overlaps = Matrix<std::complex<Real>>::brief(columns.columns, 1);
  for (Size index = 0; index < columns.columns; ++index) {
    const auto earlier = columns.columnRange(0, index);
    const auto column = columns.columnRange(index, 1);
    for (int pass = 0; pass < 2; ++pass) {
      lapack::multiply(1, earlier, Op::adjoint, column, Op::plain, 0, overlaps.rowRange(0, index));
      lapack::multiply(-1, earlier, Op::plain, overlaps.rowRange(0, index), Op::plain, 1, column);
      const double length = std::sqrt(squaredNorm(column));
      const auto scale = static_cast<Real>(length > 1e-15 ? 1 / length : 0);
      for (Size row = 0; row < column.rows; ++row) column(row, 0) *= scale;
    }
  }
}

}  // namespace

// Randomized range finding. `block` holds what is left, so the error is known and not estimated.
template <class Real>
std::optional<LowRank<Real>> compress(Matrix<std::complex<Real>> block, double tolerance,
                                      Team& team) {
  using Entry = std::complex<Real>;
  const Size batch = std::min(block.rows, block.columns) < 96
                         ? 4
                         : (std::min(block.rows, block.columns) < 256 ? 8 : 16);
  const auto limit =
      static_cast<Size>(largestShare * static_cast<double>(block.rows * block.columns) /
                        static_cast<double>(block.rows + block.columns));
  // In units of the tolerance, where single precision neither underflows nor overflows.
  const View<Real> parts = asReal(block.view());
  std::for_each_n(parts.data, parts.rows * parts.columns,
                  [scale = static_cast<Real>(1 / tolerance)](Real& part) { part *= scale; });
  const auto basis = Matrix<Entry>::brief(block.rows, limit);
  const auto coefficients = Matrix<Entry>::brief(limit, block.columns);
  const auto signs = Matrix<Real>::brief(block.columns, batch);
  const double whole = squaredNorm(block.view());
  const Size panel = std::max<Size>(panelEntries / block.rows, 32);
  std::vector<double> squares((block.columns + panel - 1) / panel);
  for (Size rank = 0; rank + batch <= limit;) {
    for (Size row = 0; row < signs.rows; ++row) {
      const std::uint64_t bits = scramble(rank * signs.rows + row);
      for (Size column = 0; column < batch; ++column) {
        signs(row, column) = static_cast<Real>((bits >> column) & 1U) - Real{0.5};
      }
    }
    const View<Entry> found = basis.columnRange(rank, batch);
    const View<Entry> weights = coefficients.rowRange(rank, batch);
    lapack::multiply<Real>(1, parts, Op::plain, signs, Op::plain, 0, asReal(found));
    orthonormalise(found);
    // Each panel is projected, reduced and measured while it is in the cache.
    team.parallelRanges(block.columns, panel, [&](Size first, Size width) {
      const View<Entry> part = block.columnRange(first, width);
      lapack::multiply<Entry>(1, found, Op::adjoint, part, Op::plain, 0,
                              weights.columnRange(first, width));
      lapack::multiply<Entry>(-1, found, Op::plain, weights.columnRange(first, width), Op::plain, 1,
                              part);
      squares[first / panel] = squaredNorm(part);
    });
    rank += batch;

    double left = std::reduce(squares.begin(), squares.end());
    if (left <= 1) {
      // The last batch may have gone further than it had to.
      while (rank > 1 && (left += squaredNorm(coefficients.rowRange(rank - 1, 1))) <= trimmedShare)
        --rank;
      LowRank<Real> result{Matrix<Entry>::copyOf(basis.columnRange(0, rank)),
                           Matrix<Entry>::copyOf(coefficients.rowRange(0, rank))};
      std::for_each_n(result.coefficients.data, rank * block.columns,
                      [&](Entry& entry) { entry *= static_cast<Real>(tolerance); });
      return result;
    }
    // At the pace so far it would not get there.
    const double pace = std::log(whole / left) / static_cast<double>(rank);
    if (3 * rank >= limit && pace * static_cast<double>(limit) < 0.8 * std::log(whole)) break;
  }
  return std::nullopt;
}

template std::optional<LowRank<float>> compress(Matrix<std::complex<float>>, double, Team&);
template std::optional<LowRank<double>> compress(Matrix<Complex>, double, Team&);

}  // namespace echolu
