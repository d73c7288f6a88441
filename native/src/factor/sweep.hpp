#pragma once

#include "factor/step.hpp"

namespace echolu {

// A = L U, where L is a product of one factor per step in the order of elimination, and U in the
// reverse order. A step's two factors are those of (4.13).
enum class Sweep : std::uint8_t {
  solveLower,
  solveUpper,
  applyUpper,
  applyLower,
  solveUpperTransposed,
  solveLowerTransposed
};

// Acts with one step's factor, or with its inverse. Vectors have a row per right-hand side and a
// column per unknown, so that gathering an unknown copies one run of memory.
template <class Real>
void sweep(const Step& step, Sweep kind, View<std::complex<Real>> vectors);

}  // namespace echolu
