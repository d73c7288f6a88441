#pragma once

#include "core/lapack.hpp"
#include "core/team.hpp"

// Dense algebra that a team shares.
namespace echolu {

// Whether a large product of doubles may be formed in floats.
enum class Rounding : std::uint8_t { exact, rough };

// c = alpha a b + beta c, by columns. beta is 0 or 1.
template <class T>
void multiplyTogether(double alpha, View<T> a, View<T> b, double beta, View<T> c, Rounding rounding,
                      Team& team) {
  using Single = std::conditional_t<std::is_same_v<T, double>, float, std::complex<float>>;
  constexpr auto plain = lapack::Op::plain;
  // Each range packs `a` anew, so ranges are narrow only where there would be too few to share.
  const bool isHeavy = c.rows * b.rows > Size{64} * 64;
  const Size grain =
      isHeavy && c.columns <= 512 ? (c.columns <= 192 ? 24 : 32) : (c.rows > 256 ? 128 : 256);
  if (rounding == Rounding::exact || std::min(b.rows, c.columns) < 64) {
    team.parallelRanges(c.columns, grain, [&](Size first, Size width) {
      lapack::multiply<T>(alpha, a, plain, b.columnRange(first, width), plain, beta,
                          c.columnRange(first, width));
    });
    return;
  }
  const auto left = Matrix<Single>::copyOf(a);
  team.parallelRanges(c.columns, 2 * grain, [&](Size first, Size width) {
    const auto product = Matrix<Single>::temporary(c.rows, width);
    lapack::multiply<Single>(
        alpha, left, plain, Matrix<Single>::copyOf(b.columnRange(first, width)), plain, 0, product);
    for (Size column = 0; column < width; ++column) {
      T* to = c.column(first + column);
      for (Size row = 0; row < c.rows; ++row)
        to[row] = (beta == 0 ? T{} : to[row]) + T{product(row, column)};
    }
  });
}

// In precision To.
template <class To, class From>
Matrix<To> transposeTogether(View<From> from, Team& team) {
  Matrix<To> to(from.columns, from.rows);
  team.parallelRanges(from.rows, 48, [&](Size first, Size count) {
    transposeInto(from.rowRange(first, count), to.columnRange(first, count));
  });
  return to;
}

// Inverts in place by halves, so that nearly all the work is products. Like the elimination that it
// serves, it pivots only inside small blocks. Returns ln det.
inline Complex invertTogether(View<Complex> matrix, Rounding rounding, Team& team) {
  if (matrix.rows <= 64) return lapack::invert(matrix);
  const Size top = matrix.rows / 2;
  const Size rest = matrix.rows - top;
  const View<Complex> a = matrix.block(0, 0, top, top);
  const View<Complex> b = matrix.block(0, top, top, rest);
  const View<Complex> c = matrix.block(top, 0, rest, top);
  const View<Complex> d = matrix.block(top, top, rest, rest);
  Complex logDeterminant = invertTogether(a, rounding, team);
  const Matrix<Complex> right(top, rest);
  const Matrix<Complex> left(rest, top);
  team.both([&] { multiplyTogether<Complex>(1, a, b, 0, right, rounding, team); },
            [&] { multiplyTogether<Complex>(1, c, a, 0, left, rounding, team); });
  multiplyTogether<Complex>(-1, c, right, 1, d, rounding, team);
  logDeterminant += invertTogether(d, rounding, team);
  team.both([&] { multiplyTogether<Complex>(-1, right, d, 0, b, rounding, team); },
            [&] { multiplyTogether<Complex>(-1, d, left, 0, c, rounding, team); });
  multiplyTogether<Complex>(-1, b, left, 1, a, rounding, team);
  return logDeterminant;
}

}  // namespace echolu
