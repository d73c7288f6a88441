#pragma once

#include <span>
#include <string>
#include <type_traits>
#include <vector>

#include "core/matrix.hpp"
#include "simd/kernels.hpp"

namespace echolu::simd {

// Every set that this processor can run, the fastest first.
std::vector<const Kernels*> supportedKernels();
// The fastest set, unless another was selected.
const Kernels& kernels();
void selectKernels(const std::string& name);

template <class Real>
const KernelsIn<Real>& kernelsIn() {
  if constexpr (std::is_same_v<Real, float>) {
    return kernels().inSingle;
  } else {
    return kernels().inDouble;
  }
}

template <class Real>
double squaredNorm(View<Real> matrix) {
  double total = 0;
  for (Size column = 0; column < matrix.columns; ++column)
    total += kernelsIn<Real>().sumSquares(matrix.column(column), nullptr, matrix.rows);
  return total;
}

template <class Real>
double squaredNorm(View<std::complex<Real>> matrix) {
  return squaredNorm(asReal(matrix));
}

inline Size padded(Size count) { return (count + padding - 1) / padding * padding; }
inline Size paddedForSingle(Size count) {
  return (count + singlePadding - 1) / singlePadding * singlePadding;
}
inline Scalar toScalar(Complex value) { return {value.real(), value.imag()}; }
inline Complex toComplex(Scalar value) { return {value.re, value.im}; }

// Puts a node in the tile's next lane. A tile starts as Tile{}.
void append(Tile& tile, const Node& node);
Tile tileOf(std::span<const Node> nodes);

}  // namespace echolu::simd
