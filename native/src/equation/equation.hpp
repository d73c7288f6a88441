#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "equation/image.hpp"
#include "equation/local_blocks.hpp"
#include "simd/kernels.hpp"
#include "surface/close_rules.hpp"
#include "surface/surface.hpp"

namespace echolu {

// The kernel (a + b ∂/∂n_x)(c + d ∂/∂n_y) G on one patch, and the jump term on its diagonal.
struct Coefficients {
  Complex a, b, c, d, diagonal;

  bool operator==(const Coefficients&) const = default;
};

// The share of the matrix that one fluid's kernel has. A patch that the fluid does not touch, and
// whose rows do not use it, has coefficients of zero.
struct Domain {
  simd::Scalar wavenumber{};
  std::vector<Coefficients> coefficients;
  // By patch: +1 where the normal points into the fluid, −1 out of it, and 0 away from it.
  std::vector<double> sides;
  std::vector<Image> images;
  // The equation fills these in: every node, and those that have any coefficient.
  std::vector<simd::Node> nodes;
  std::vector<Index> members;
};

// The discrete integral equation, which is a sum over domains and their images. Rows and columns
// are scaled by √weight, so that the Euclidean norm of a vector is the L² norm of its density.
class Equation {
 public:
  Equation(std::shared_ptr<const Surface> geometry, std::vector<Domain> fluids,
           std::vector<QuadraturePlan> orderPlans, LocalBlocks blocks);

  [[nodiscard]] Size size() const { return surface->points.size(); }
  [[nodiscard]] const QuadraturePlan& plan(Size patch) const {
    return plans_[surface->patches[patch].order - 1];
  }
  // Those of the indexed targets that get accurate entries from a patch.
  [[nodiscard]] std::vector<Index> targetsNear(Size patch, const PointIndex& index) const {
    const Patch& own = surface->patches[patch];
    return index.within(own.centre, plan(patch).nearRadius * own.radius);
  }
  // The same among the rows, without those that share no domain with the patch.
  [[nodiscard]] std::vector<Index> rowsNear(Size patch) const;
  [[nodiscard]] Complex diagonal(Index node) const;
  // Whether a patch has the same entries as one of another equation, for the targets of both.
  [[nodiscard]] bool isAlike(Size patch, const Equation& other, Size its) const;
  // The jump term between two different patches of one face.
  [[nodiscard]] Complex jumpBetween(Size rowPatch, Size columnPatch) const;

  std::shared_ptr<const Surface> surface;
  // Plane waves and far fields are those of the first.
  std::vector<Domain> domains;
  LocalBlocks local;
  // The modulus of the largest. One rule serves every domain, so that their singular parts cancel.
  double largestWavenumber = 0;

 private:
  std::vector<QuadraturePlan> plans_;
  // By patch: a bit for each domain, modulo 64, in which it has rows, and in which it has columns.
  std::vector<std::uint64_t> rowDomains_;
  std::vector<std::uint64_t> columnDomains_;
};

inline bool isZero(simd::Scalar value) { return value.re == 0 && value.im == 0; }

std::vector<Point> positionsOf(std::span<const simd::Node> nodes);

// Places where the layer potentials are wanted.
struct Targets {
  // Rows of the matrix.
  static Targets onSurface(const Equation& equation, std::span<const Index> rows);
  static Targets everyRow(const Equation& equation);
  // The field itself, at x, y, z triples off the surface.
  static Targets inSpace(const Equation& equation, std::span<const double> points);

  [[nodiscard]] Size size() const { return nodes.front().size(); }

  // By domain.
  std::vector<std::vector<simd::Node>> nodes;
  // The unknown that each target is; empty off the surface.
  std::vector<Index> unknowns;
  // Their rows are to be read as fields on the surface, not integrated against a density.
  bool areSources = false;
};

}  // namespace echolu
