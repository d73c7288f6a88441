#pragma once

#include <cstdint>
#include <span>

#include "equation/close_quadrature.hpp"

namespace echolu {

enum class Entries : std::uint8_t {
  whole,
  // Less those of the bounded kernel, which a fast sum has added. Only near images are then left.
  beyondBounded
};

// Accurate matrix entries from one patch's nodes to targets on it or near it, without the
// diagonal's jump term. Most targets are far enough for one rule to serve them all, a tile at a
// time.
template <class Real>
class PatchQuadrature {
 public:
  using Block = Matrix<std::complex<Real>>;

  PatchQuadrature(const Equation& equation, Size patch, const Targets& targets);

  // A row per target, and a column per node of the patch.
  Block integrate(std::span<const Index> targets, Entries kind, Life life = Life::temporary);
  // Adds the entries of the bounded kernel, with every image.
  void addBounded(std::span<const Index> targets, View<std::complex<Real>> entries);

 private:
  // Some rows of a block of entries, for one image of their targets.
  struct Rows {
    std::span<const Index> targets;
    View<std::complex<Real>> entries;
    Size image = 0;
    std::vector<Index> places;
  };

  void addClose(const Rows& rows);
  // The patch's one rule if `isIntegrated`, and the bounded entries times `boundedShare`.
  void addSums(const Rows& rows, bool isIntegrated, double boundedShare);
  template <class Work>
  void addSumsIn(const Rows& rows, bool isIntegrated, double boundedShare);
  void makeRule();
  void addJumps(std::span<const Index> targets, View<std::complex<Real>> entries) const;

  const Equation& equation_;
  const Targets& targets_;
  const Surface& surface_;
  Size index_;
  const Patch& patch_;
  bool isSingle_;
  CloseQuadrature close_;
  // From the integrals of the monomials to the entries of the nodes.
  Matrix<double> momentsToEntries_;
  // The points of the one rule as sources, and a row for each with its weight for every node.
  std::vector<simd::Node> points_;
  Matrix<double> weights_;
};

}  // namespace echolu
