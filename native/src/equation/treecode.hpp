#pragma once

#include <span>
#include <vector>

#include "core/team.hpp"
#include "equation/equation.hpp"
#include "surface/point_index.hpp"

namespace echolu {

// Sums a domain's plain kernel, with its images, over a density. From afar, each cluster of nodes
// acts through its skeleton, so a target costs about the logarithm of the unknowns, and not their
// number.
class Treecode {
 public:
  // A tolerance of 0 compresses nothing.
  Treecode(const Surface& surface, const Domain& domain, std::span<const Complex> density,
           double tolerance, Team& team);

  [[nodiscard]] std::vector<Complex> sum(std::span<const simd::Node> targets, Team& team) const;
  // The part of that sum which comes from one patch near the targets.
  [[nodiscard]] std::vector<Complex> sumOverPatch(std::span<const simd::Node> targets,
                                                  const Patch& patch) const;

 private:
  struct Cluster {
    std::vector<Index> unknowns;
    std::vector<Complex> strengths;
    // The nodes of those unknowns, with c and d times the strengths.
    std::vector<simd::Node> sources;
    // False where only its children can be used.
    bool isWhole = false;
  };

  void add(std::span<const simd::Node> targets, std::span<Complex> values, Team& team) const;
  void gather(Size branch, double tolerance, Team& team);
  void compress(Cluster& cluster, const PointIndex::Branch& box, double tolerance,
                Team& team) const;
  [[nodiscard]] simd::Node sourceAt(Index unknown, Complex strength) const;

  const Domain& domain_;
  std::span<const Complex> density_;
  PointIndex index_;
  std::vector<Cluster> clusters_;
  // A source nearer than this is left out, so that subtracting it again loses no digits.
  double cutoff_;
};

}  // namespace echolu
