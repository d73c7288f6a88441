#pragma once

#include <span>
#include <vector>

#include "core/team.hpp"
#include "equation/equation.hpp"
#include "surface/point_index.hpp"

namespace echolu {

// Sums a domain's plain kernel, with its images, over a block of densities. From afar, each cluster
// of nodes acts through its skeleton, so a target costs about the logarithm of the unknowns, and
// not their number.
class Treecode {
 public:
  // A column per density. A tolerance of 0 compresses nothing.
  Treecode(const Surface& surface, const Domain& domain, View<Complex> densities, double tolerance,
           Team& team);

  // Adds the sums to `values`, which has a row per target and a column per density.
  void add(std::span<const simd::Node> targets, View<Complex> values, Team& team) const;
  // Takes from each target's value the part of one density's sum which comes from one patch.
  void subtractPatch(std::span<const simd::Node> targets, const Patch& patch, Size density,
                     Complex* values) const;

 private:
  struct Cluster {
    std::vector<Index> unknowns;
    // For each unknown in turn, one for each density.
    std::vector<Complex> strengths;
    // False where only its children can be used.
    bool isWhole = false;
  };
  // By cluster, the nodes of its unknowns, with c and d times the strengths of one density.
  using Sources = std::vector<std::vector<simd::Node>>;

  [[nodiscard]] Sources sourcesOf(Size density) const;
  [[nodiscard]] simd::TileSums<double> sumAt(const simd::Tile& tile,
                                             const PointIndex::Branch& group,
                                             const Sources& sources) const;
  void gather(Size branch, double tolerance, Team& team);
  void compress(Cluster& cluster, const PointIndex::Branch& box, double tolerance,
                Team& team) const;
  [[nodiscard]] simd::Node sourceAt(Index unknown, Complex strength) const;

  const Domain& domain_;
  View<Complex> densities_;
  PointIndex index_;
  std::vector<Cluster> clusters_;
  // A source nearer than this is left out, so that subtracting it again loses no digits.
  double cutoff_;
};

}  // namespace echolu
