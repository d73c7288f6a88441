#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "factor/decomposition.hpp"
#include "factor/schur_update.hpp"
#include "factor/step.hpp"

namespace echolu {

// One box on its way out. Call decompose, sparsify and eliminate in turn, or stop after the first.
template <class Real>
class Front {
 public:
  Front(std::shared_ptr<Workspace<Real>> workspace, Index box, Surroundings surroundings,
        std::shared_ptr<Team> team);

  // Splits the box into skeleton and redundant unknowns.
  void decompose(double threshold);
  [[nodiscard]] std::vector<Index> skeleton() const { return unknownsAt(split_.skeleton); }
  [[nodiscard]] std::vector<Index> redundant() const { return unknownsAt(split_.redundant); }

  // Cuts the redundant unknowns off from the far field, and from those neighbours whose couplings
  // to them are together no longer than `threshold` per redundant unknown.
  void sparsify(double threshold);

  // Factors the redundant block and leaves its Schur complement to the skeleton and the neighbours.
  Step eliminate();

 private:
  using Entry = std::complex<Real>;
  using Part = typename Neighbourhood<Real>::Part;

  [[nodiscard]] std::vector<Index> unknownsAt(const std::vector<Index>& places) const;
  void sparsifyOwnBlock(const std::vector<Index>& rankOf);
  void sparsifyCouplings(const std::vector<Index>& rankOf);
  [[nodiscard]] std::vector<Index> significantCouplings(Size direction, double threshold) const;
  void packCouplings(Size direction, const std::vector<Index>& kept, View<Entry> to) const;
  std::vector<Share> listShares(const std::vector<Index>& kept, std::span<Index> unknowns) const;
  void shrinkBox();

  std::shared_ptr<Workspace<Real>> workspace_;
  std::shared_ptr<Team> team_;
  Index box_;
  std::vector<Index> near_;
  std::optional<Neighbourhood<Real>> neighbourhood_;
  Decomposition split_;
  // Both have the skeleton first and then the redundant unknowns. A neighbour has four columns of
  // couplings: the real and imaginary parts of its column, and then of its row.
  Matrix<Complex> ownBlock_;
  Matrix<Real> couplings_;
  Matrix<Complex> skeletonUpdate_;
  std::vector<Index> keptRows_;
  std::vector<Index> keptColumns_;
};

}  // namespace echolu
