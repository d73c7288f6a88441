#pragma once

#include <span>
#include <string>
#include <vector>

#include "core/matrix.hpp"
#include "simd/kernels.hpp"

namespace echolu::simd {

// Every set that this processor can run, the fastest first.
std::vector<const Kernels*> supportedKernels();
// The fastest set, unless another was selected.
const Kernels& kernels();
void selectKernels(const std::string& name);

inline Size padded(Size count) { return (count + padding - 1) / padding * padding; }
inline Scalar toScalar(Complex value) { return {value.real(), value.imag()}; }
inline Complex toComplex(Scalar value) { return {value.re, value.im}; }

// Puts a node in the tile's next lane. A tile starts as Tile{}.
void append(Tile& tile, const Node& node);
Tile tileOf(std::span<const Node> nodes);

}  // namespace echolu::simd
