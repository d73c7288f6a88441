#pragma once

#include "simd/pack.hpp"

namespace echolu::simd {
namespace {  // NOLINT(cert-dcl59-cpp, google-build-namespaces)

inline constexpr double pi = 3.14159265358979323846;
inline constexpr size_t seriesLength = 13;

// Coefficients in x = t², from the lowest.
struct Series {
  double terms[seriesLength];
};

// √2 sin(πt) / t or √2 cos(πt) for |t| ≤ ½. It is Taylor's series, brought down to this degree in x
// by taking out multiples of x times Chebyshev's polynomials, which leaves the value at 0 exact.
constexpr Series halfTurnSeries(bool isSine, size_t degree) {
  Series series{{1.41421356237309504880 * (isSine ? pi : 1)}};
  Series chebyshev[seriesLength] = {{{1}}, {{-1, 8}}};
  for (size_t power = 1; power < seriesLength; ++power) {
    const auto last = static_cast<double>(2 * power + (isSine ? 1 : 0));
    series.terms[power] = -series.terms[power - 1] * pi * pi / (last * (last - 1));
    for (size_t term = 0; power > 1 && term <= power; ++term) {
      const double* before = chebyshev[power - 1].terms;
      chebyshev[power].terms[term] = (term > 0 ? 16 * before[term - 1] : 0) - 2 * before[term] -
                                     chebyshev[power - 2].terms[term];
    }
  }
  for (size_t top = seriesLength - 1; top > degree; --top) {
    const double multiple = series.terms[top] / chebyshev[top - 1].terms[top - 1];
    for (size_t term = 0; term < top; ++term)
      series.terms[term + 1] -= multiple * chebyshev[top - 1].terms[term];
  }
  return series;
}

template <class Real, bool IsSine, size_t Degree>
[[gnu::always_inline]] inline PackOf<Real> halfTurn(PackOf<Real> square) {
  constexpr Series series = halfTurnSeries(IsSine, Degree);
  return [&]<size_t... Step>(std::index_sequence<Step...>) {
    PackOf<Real> sum = broadcast(static_cast<Real>(series.terms[Degree]));
    ((sum = sum * square + static_cast<Real>(series.terms[Degree - 1 - Step])), ...);
    return sum;
  }
  (std::make_index_sequence<Degree>{});
}

// size × exp(2πi turns), from the sine and cosine of half the reduced angle.
template <class Real>
[[gnu::always_inline]] inline ComplexLanes<Real> polar(PackOf<Real> size, PackOf<Real> turns) {
  constexpr bool isDouble = sizeof(Real) == sizeof(double);
  constexpr auto roundingShift = static_cast<Real>(isDouble ? 0x1.8p52 : 0x1.8p23);
  constexpr size_t degree = isDouble ? 7 : 4;
  const PackOf<Real> reduced = turns - ((turns + roundingShift) - roundingShift);
  const PackOf<Real> square = reduced * reduced;
  const PackOf<Real> sine = halfTurn<Real, true, degree>(square) * reduced;
  const PackOf<Real> scaled = sine * size;
  return {size - scaled * sine, scaled * halfTurn<Real, false, degree + 1>(square)};
}

// exp(−x) for x ≥ 0, to the rounding of 1: the series of exp(−x/64) − 1, doubled six times.
template <class Real>
inline PackOf<Real> decay(PackOf<Real> x) {
  const PackOf<Real> step = (x < 40 ? x : broadcast(Real{40})) * static_cast<Real>(-1.0 / 64);
  PackOf<Real> less{};
  for (int term = sizeof(Real) == sizeof(double) ? 12 : 7; term > 0; --term) {
    less = (less + 1) * step * static_cast<Real>(1.0 / term);
  }
  for (int doubling = 0; doubling < 6; ++doubling) less *= less + 2;
  return less + 1;
}

}  // namespace
}  // namespace echolu::simd
