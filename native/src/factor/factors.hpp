#pragma once

#include <vector>

#include "core/team.hpp"
#include "factor/step.hpp"

namespace echolu {

// The steps of a factorization, in the order of elimination. Vectors have a row per right-hand
// side and a column per unknown, so that gathering an unknown copies one run of memory.
class Factors {
 public:
  Factors(Size unknowns, Size stepCount) : unknowns_(unknowns), steps_(stepCount) {}

  [[nodiscard]] Size unknowns() const { return unknowns_; }
  // Threads may fill different steps at once.
  Step& step(Size index) { return steps_.at(index); }

  // vectors = A⁻¹ vectors
  template <class Real>
  void solve(View<std::complex<Real>> vectors, const Team& team) const;
  // vectors = A vectors
  void apply(View<Complex> vectors, const Team& team) const;
  // The imaginary part is in (−π, π].
  [[nodiscard]] Complex logDeterminant() const;

 private:
  Size unknowns_;
  std::vector<Step> steps_;
};

}  // namespace echolu
