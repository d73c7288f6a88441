#pragma once

#include <memory>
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
  // `earlier` has the same kernel on a coarser surface, and lends the entries between unchanged
  // patches.
  NearProduct(const Equation& equation, double mostBytes, const NearProduct* earlier, Team& team);

  // to += corrections × from
  void add(Vectors from, Vectors to, Team& team) const;
  // Solves each patch's own block of the matrix, in place.
  void solveOwnBlocks(View<Complex> vectors, Team& team) const;

  // The bytes of all the entries, whether they are kept or not.
  static double bytesFor(const Equation& equation);

 private:
  using Values = Matrix<std::complex<Real>>;

  // A row per target, and a column per node of the patch.
  struct Block {
    std::vector<Index> targets;
    std::shared_ptr<const Values> values;
  };

  // The inverse of the patch's own block goes to `inverse`, if there is one.
  Block integrate(Size number, bool isOwnOnly, Values* inverse) const;

  // By node, the same node of the earlier product, or `unmatched`.
  [[nodiscard]] std::vector<Index> matchNodes(const NearProduct& earlier) const;
  [[nodiscard]] Block borrow(Size number, const Block& lent, std::span<const Index> matches) const;

  const Equation& equation_;
  Targets rows_;
  const PointIndex& index_;
  // The blocks of the first patches.
  std::vector<Block> kept_;
  std::vector<Values> inverses_;
};

}  // namespace echolu
