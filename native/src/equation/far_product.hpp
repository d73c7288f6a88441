#pragma once

#include <array>
#include <vector>

#include "equation/bounded_kernel.hpp"
#include "equation/skeleton.hpp"

namespace echolu {

// A domain's bounded kernel between all its nodes, times many vectors at once: a fast multipole
// method whose expansions are nested skeletons (Martinsson and Rokhlin, 2007). Only the
// interpolation matrices are stored; the entries between skeletons are computed anew for each
// product.
template <class Real>
class FarProduct {
 public:
  // A row per vector and a column per unknown.
  using Vectors = View<std::complex<Real>>;

  FarProduct(const Surface& surface, const BoundedKernel& kernel, double tolerance, Team& team);

  // to += A from
  void add(Vectors from, Vectors to, Team& team) const;

 private:
  // The nodes that stand for a cluster in one role. Its candidates are a leaf's own nodes, or else
  // the skeletons of its two halves.
  struct Skeleton {
    std::vector<Index> unknowns;
    // Places among the candidates.
    std::vector<Index> kept;
    std::vector<Index> redundant;
    Matrix<Real> interpolation;
  };
  // A cluster of sources, as one image of the targets sees it.
  struct Partner {
    Index image;
    Index branch;
  };
  struct Cluster {
    // Sources that are far from this cluster and not from its parent, and leaves that are not far.
    std::vector<Partner> far;
    std::vector<Partner> near;
    bool needsSkeleton = false;
    Skeleton asSource;
    Skeleton asTarget;
  };
  using Values = std::vector<Matrix<std::complex<Real>>>;

  void pairUp(Index image);
  [[nodiscard]] Skeleton compress(Size branch, Role role, double tolerance, Team& team) const;
  [[nodiscard]] Matrix<std::complex<Real>> gather(Size branch, const Values& nodal,
                                                  const Values& skeletal) const;
  void spread(Size branch, Values& nodal, Values& skeletal) const;
  void addBlocks(std::span<const Index> targets, bool isFar, Size branch, const Values& strengths,
                 Vectors fields, Team& team) const;

  const BoundedKernel& kernel_;
  PointIndex index_;
  std::vector<Size> generations_;
  std::vector<Cluster> clusters_;
};

}  // namespace echolu
