#pragma once

#include "core/lapack.hpp"
#include "core/team.hpp"

// Dense algebra that a team shares.
namespace echolu {

// c = alpha op(a) b + beta c, by columns.
template <class T>
void multiplyTogether(double alpha, View<T> a, lapack::Op op, View<T> b, double beta, View<T> c,
                      Team& team) {
  // Each range packs `a` anew, so ranges are narrow only where there would be too few to share.
  const bool isHeavy = c.rows * b.rows > Size{64} * 64;
  const Size grain =
      isHeavy && c.columns <= 512 ? (c.columns <= 192 ? 24 : 32) : (c.rows > 256 ? 128 : 256);
  team.parallelRanges(c.columns, grain, [&](Size first, Size width) {
    lapack::multiply<T>(alpha, a, op, b.columnRange(first, width), lapack::Op::plain, beta,
                        c.columnRange(first, width));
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
inline Complex invertTogether(View<Complex> matrix, Team& team) {
  constexpr auto plain = lapack::Op::plain;
  if (matrix.rows <= 64) return lapack::invert(matrix);
  const Size top = matrix.rows / 2;
  const Size rest = matrix.rows - top;
  const View<Complex> a = matrix.block(0, 0, top, top);
  const View<Complex> b = matrix.block(0, top, top, rest);
  const View<Complex> c = matrix.block(top, 0, rest, top);
  const View<Complex> d = matrix.block(top, top, rest, rest);
  Complex logDeterminant = invertTogether(a, team);
  const Matrix<Complex> right(top, rest);
  const Matrix<Complex> left(rest, top);
  team.both([&] { multiplyTogether<Complex>(1, a, plain, b, 0, right, team); },
            [&] { multiplyTogether<Complex>(1, c, plain, a, 0, left, team); });
  multiplyTogether<Complex>(-1, c, plain, right, 1, d, team);
  logDeterminant += invertTogether(d, team);
  team.both([&] { multiplyTogether<Complex>(-1, right, plain, d, 0, b, team); },
            [&] { multiplyTogether<Complex>(-1, d, plain, left, 0, c, team); });
  multiplyTogether<Complex>(-1, b, plain, left, 1, a, team);
  return logDeterminant;
}

}  // namespace echolu
