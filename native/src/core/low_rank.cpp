#include "core/low_rank.hpp"

#include <array>
#include <cmath>
#include <numeric>
#include <vector>

#include "core/lapack.hpp"
#include "core/panels.hpp"
#include "core/scramble.hpp"

namespace echolu {
namespace {

using lapack::Op;

// The two factors may take at most this share of the block's entries.
constexpr double largestShare = 0.95;
// Terms are dropped again while the squared error stays under this share of what is allowed.
constexpr double trimmedShare = 0.8;
constexpr Size panelEntries = 12'000;

// Gram–Schmidt, twice over. A column with nothing new becomes zero or noise, and does no harm.
template <class Real>
void orthonormalise(View<std::complex<Real>> columns) {
  const auto overlaps = Matrix<std::complex<Real>>::temporary(columns.columns, 1);
  for (Size index = 0; index < columns.columns; ++index) {
    const auto earlier = columns.columnRange(0, index);
    const auto column = columns.columnRange(index, 1);
    for (int pass = 0; pass < 2; ++pass) {
      lapack::multiply(1, earlier, Op::adjoint, column, Op::plain, 0, overlaps.rowRange(0, index));
      lapack::multiply(-1, earlier, Op::plain, overlaps.rowRange(0, index), Op::plain, 1, column);
      const double length = std::sqrt(simd::squaredNorm(column));
      const auto scale = static_cast<Real>(length > 1e-18 ? 1 / length : 0);
      for (Size row = 0; row < column.rows; ++row) column(row, 0) *= scale;
    }
  }
}

// A sign for each row, for its real and its imaginary part.
template <class Real>
void drawSigns(std::span<Real> signs, Size seed) {
  std::uint64_t bits = 0;
  for (Size row = 0; 2 * row < signs.size(); ++row, bits >>= 1U) {
    if (row % 64 == 0) bits = scramble(seed * signs.size() + row);
    signs[2 * row] = signs[2 * row + 1] = (bits & 1U) != 0 ? 1 : -1;
  }
}

// Adds the rows, with their signs, to those of the sketch in turn. Returns the squared norm.
template <class Real>
double sketchRows(View<std::complex<Real>> block, const std::vector<Real>& signs,
                  View<std::complex<Real>> sketch) {
  const View<Real> parts = asReal(block);
  const View<Real> sums = asReal(sketch);
  std::array<Real, simd::foldLength> folded{};
  double total = 0;
  for (Size column = 0; column < block.columns; ++column) {
    total += simd::kernelsIn<Real>().foldColumn(parts.column(column), signs.data(), parts.rows,
                                                folded.data());
    if (sums.rows <= 16)
      std::transform(&folded[0], &folded[16], &folded[16], &folded[0], std::plus{});
    if (sums.rows <= 8) std::transform(&folded[0], &folded[8], &folded[8], &folded[0], std::plus{});
    std::copy_n(folded.begin(), sums.rows, sums.column(column));
  }
  return total;
}

}  // namespace

// Randomized range finding, by B Bᴴ times a sparse matrix: the square brings the rank near its
// least. `block` holds what is left, so the error is known and not estimated.
template <class Real>
std::optional<LowRank<Real>> compress(Matrix<std::complex<Real>> block, Team& team) {
  using Entry = std::complex<Real>;
  const Size batch = std::min(block.rows, block.columns) < 96
                         ? 4
                         : (std::min(block.rows, block.columns) < 256 ? 8 : 16);
  const auto limit =
      static_cast<Size>(largestShare * static_cast<double>(block.rows * block.columns) /
                        static_cast<double>(block.rows + block.columns));
  const auto basis = Matrix<Entry>::temporary(block.rows, limit);
  const auto coefficients = Matrix<Entry>::temporary(limit, block.columns);
  const auto sketch = Matrix<Entry>::temporary(batch, block.columns);
  std::vector<Real> signs(2 * block.rows);
  const Size panel = std::max<Size>(panelEntries / block.rows / 6 * 6, 24);
  std::vector<double> squares((block.columns + panel - 1) / panel);
  // Each panel is changed, measured and sketched while it is in the cache.
  const auto pass = [&](Size rank, const auto& change) {
    drawSigns<Real>(signs, rank);
    team.parallelRanges(block.columns, panel, [&](Size first, Size width) {
      change(first, width);
      squares[first / panel] =
          sketchRows(block.columnRange(first, width), signs, sketch.columnRange(first, width));
    });
    return std::reduce(squares.begin(), squares.end());
  };
  const double whole = pass(0, [](Size /*first*/, Size /*width*/) {});
  double left = whole;
  for (Size rank = 0; rank + batch <= limit;) {
    const View<Entry> found = basis.columnRange(rank, batch);
    const View<Entry> weights = coefficients.rowRange(rank, batch);
    team.parallelRanges(block.rows, std::max<Size>(2 * panelEntries / block.columns / 32 * 32, 64),
                        [&](Size first, Size height) {
                          lapack::multiply<Entry>(1 / std::max(left, 1.0),
                                                  block.rowRange(first, height), Op::plain, sketch,
                                                  Op::adjoint, 0, found.rowRange(first, height));
                        });
    orthonormalise(found);
    const Panels<Real> adjoint(Selection<Real>(found).transposed(), {1, -1});
    const Panels<Real> plain(found);
    rank += batch;
    left = pass(rank, [&](Size first, Size width) {
      adjoint.multiply(block.columnRange(first, width), weights.columnRange(first, width));
      plain.subtractProduct(weights.columnRange(first, width), block.columnRange(first, width));
    });

    if (left <= 1) {
      // The last batch may have gone further than it had to.
      while (rank > 1 &&
             (left += simd::squaredNorm(coefficients.rowRange(rank - 1, 1))) <= trimmedShare)
        --rank;
      return LowRank<Real>{Matrix<Entry>::copyOf(basis.columnRange(0, rank)),
                           Matrix<Entry>::copyOf(coefficients.rowRange(0, rank))};
    }
    // At the pace so far it would not get there.
    const double pace = std::log(whole / left) / static_cast<double>(rank);
    if (3 * rank >= limit && pace * static_cast<double>(limit) < 0.8 * std::log(whole)) break;
  }
  return std::nullopt;
}

template std::optional<LowRank<float>> compress(Matrix<std::complex<float>>, Team&);
template std::optional<LowRank<double>> compress(Matrix<Complex>, Team&);

}  // namespace echolu
