#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "core/products.hpp"
#include "factor/decomposition.hpp"
#include "factor/schur_update.hpp"
#include "factor/step.hpp"

namespace echolu {

// The strong skeletonization of one box: section 4.1 of Sushnikova, Greengard, O'Neil and Rachh,
// whose equation numbers this folder cites. Call decompose, sparsify and eliminate in that order,
// or stop after the first.
template <class Real>
class Front {
 public:
  Front(std::shared_ptr<Workspace<Real>> workspace, Index box, Surroundings surroundings,
        std::shared_ptr<Team> team);

  // Splits the box into skeleton and redundant unknowns, by (4.6).
  void decompose(double threshold);
  [[nodiscard]] std::vector<Index> skeleton() const { return unknownsAt(split_.skeleton); }
  [[nodiscard]] std::vector<Index> redundant() const { return unknownsAt(split_.redundant); }

  // Cuts the redundant unknowns off from the far field, and thins their couplings to the neighbours
  // by at most `threshold` per redundant unknown. The first part is E A F of (4.8) and (4.9).
  void sparsify(double threshold);

  // Factors the redundant block and leaves its Schur complement to the skeleton and the neighbours,
  // by (4.10) and (4.11). What is negligible by the same threshold is left out.
  Step eliminate();

 private:
  using Entry = std::complex<Real>;
  using Part = typename Neighbourhood<Real>::Part;

  [[nodiscard]] std::vector<Index> unknownsAt(const std::vector<Index>& places) const;
  [[nodiscard]] Rounding rounding() const;
  void thinCouplings(const std::vector<Index>& rankOf);
  void sparsifyOwnBlock(const std::vector<Index>& rankOf);
  [[nodiscard]] Matrix<Real> sparsifiedCouplings(const std::vector<Index>& rankOf) const;
  [[nodiscard]] Share<Real> skeletonShare(Matrix<Entry> basis) const;
  void store(std::vector<Share<Real>>& shares, StepSide<Real> side) const;
  void shrinkBox();

  std::shared_ptr<Workspace<Real>> workspace_;
  std::shared_ptr<Team> team_;
  Index box_;
  std::vector<Index> near_;
  std::optional<Neighbourhood<Real>> neighbourhood_;
  Decomposition split_;
  double threshold_ = 0;
  // The skeleton first, and then the redundant unknowns.
  Matrix<Complex> ownBlock_;
  Matrix<Complex> skeletonUpdate_;
  std::vector<Share<Real>> rows_;
  std::vector<Share<Real>> columns_;
};

}  // namespace echolu
