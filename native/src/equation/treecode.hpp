#pragma once

#include <span>
#include <vector>

#include "core/team.hpp"
#include "equation/bounded_kernel.hpp"
#include "surface/point_index.hpp"

namespace echolu {

// Sums a domain's bounded kernel, with its images, over a block of densities. From afar, each
// cluster of nodes acts through its skeleton, so a target costs about the logarithm of the
// unknowns, and not their number.
class Treecode {
 public:
  // A column per density. A tolerance of 0 compresses nothing.
  Treecode(const Surface& surface, const Domain& domain, View<Complex> densities, double tolerance,
           Team& team);

  // Adds the sums to `values`, which has a row per target and a column per density.
  template <class Real>
  void add(std::span<const simd::Node> targets, View<Complex> values, Team& team) const;

 private:
  struct Cluster {
    std::vector<Index> unknowns;
    // For each unknown in turn, one for each density.
    std::vector<Complex> strengths;
    // False where only its children can be used.
    bool isWhole = false;
  };

  // By cluster, its unknowns with the strengths of one density.
  template <class Real>
  [[nodiscard]] std::vector<ChargeList<Real>> chargesOf(Size density) const;
  template <class Real>
  [[nodiscard]] simd::TileSums<Real> sumAt(const simd::Tile& tile, const PointIndex::Branch& group,
                                           const std::vector<ChargeList<Real>>& charges) const;
  void gather(Size branch, double tolerance, Team& team);
  void compress(Cluster& cluster, const PointIndex::Branch& box, double tolerance,
                Team& team) const;

  const Domain& domain_;
  View<Complex> densities_;
  PointIndex index_;
  std::vector<Cluster> clusters_;
  std::vector<double> cores_;
};

}  // namespace echolu
