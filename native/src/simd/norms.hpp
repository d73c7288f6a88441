#pragma once

#include "simd/pack.hpp"

// Sums of squares, and a sketch that is taken in the same pass.
namespace echolu::simd {
namespace {  // NOLINT(cert-dcl59-cpp, google-build-namespaces)

template <class Real>
Real sumSquares(const Real* values, const Real* weights, size_t count) {
  constexpr size_t width = lanesOf<Real>;
  const auto sum = [&](const auto& pack, const auto& single) {
    PackOf<Real> even{};
    PackOf<Real> odd{};
    size_t at = 0;
    for (; at + 2 * width <= count; at += 2 * width) {
      even += pack(at) * pack(at);
      odd += pack(at + width) * pack(at + width);
    }
    if (at + width <= count) {
      even += pack(at) * pack(at);
      at += width;
    }
    Real total = sumOfLanes<Real>(even + odd);
    for (; at < count; ++at) total += single(at) * single(at);
    return total;
  };
  return weights == nullptr ? sum([&](size_t at) { return load(values + at); },
                                  [&](size_t at) { return values[at]; })
                            : sum([&](size_t at) { return load(values + at) * load(weights + at); },
                                  [&](size_t at) { return values[at] * weights[at]; });
}

template <class Real>
Real foldColumn(const Real* values, const Real* signs, size_t count, Real* folded) {
  constexpr size_t width = lanesOf<Real>;
  constexpr size_t packs = foldLength / width;
  PackOf<Real> sums[packs]{};
  PackOf<Real> squares[2]{};
  size_t at = 0;
  for (; at + foldLength <= count; at += foldLength) {
    for (size_t pack = 0; pack < packs; ++pack) {
      const auto value = load(values + at + pack * width);
      sums[pack] += value * load(signs + at + pack * width);
      squares[pack % 2] += value * value;
    }
  }
  for (size_t pack = 0; pack < packs; ++pack) {
    if (at + width <= count) {
      sums[pack] += load(values + at) * load(signs + at);
      squares[0] += load(values + at) * load(values + at);
      at += width;
    }
    store(folded + pack * width, sums[pack]);
  }
  Real total = sumOfLanes<Real>(squares[0] + squares[1]);
  for (; at < count; ++at) {
    folded[at % foldLength] += values[at] * signs[at];
    total += values[at] * values[at];
  }
  return total;
}

}  // namespace
}  // namespace echolu::simd
