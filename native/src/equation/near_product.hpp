#pragma once

#include <vector>

#include "core/team.hpp"
#include "equation/equation.hpp"
#include "surface/point_index.hpp"

namespace echolu {

// What the matrix has beyond the bounded kernel: the accurate entries near each patch and the jump
// term, less the bounded entries there.
template <class Real>
class NearProduct {
 public:
  // A row per vector and a column per unknown.
  using Vectors = View<std::complex<Real>>;

  // Entries past `mostBytes` are not kept, and are integrated again for each product.
  NearProduct(const Equation& equation, double mostBytes, Team& team);

  // to += corrections × from
  void add(Vectors from, Vectors to, Team& team) const;
  // Solves each patch's own block of the matrix, in place.
  void solveOwnBlocks(View<Complex> vectors, Team& team) const;

  // The bytes of all the entries, whether they are kept or not.
  static double bytesFor(const Equation& equation);

 private:
  // A row per target, and a column per node of the patch.
  struct Block {
    std::vector<Index> targets;
    Matrix<std::complex<Real>> values;
  };

  // The inverse of the patch's own block goes to `inverse`, if there is one.
  Block integrate(Size number, bool isOwnOnly, Matrix<std::complex<Real>>* inverse) const;

  const Equation& equation_;
  Targets rows_;
  PointIndex index_;
  // The blocks of the first patches.
  std::vector<Block> kept_;
  std::vector<Matrix<std::complex<Real>>> inverses_;
};

}  // namespace echolu
