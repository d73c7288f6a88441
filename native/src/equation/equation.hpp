#pragma once

#include <memory>
#include <span>
#include <vector>

#include "simd/kernels.hpp"
#include "surface/surface.hpp"

namespace echolu {

// The kernel (a + b ∂/∂n_x)(c + d ∂/∂n_y) G on one patch, and the jump term on its diagonal.
struct Coefficients {
  Complex a, b, c, d, diagonal;
};

// How patches of one order are integrated.
struct QuadraturePlan {
  // Targets within this many patch radii of the centre get corrected entries.
  double nearRadius = 0;
  // A piece of a patch is integrated whole once the target is this many of its radii away.
  double separation = 0;
  // Gauss points along each side of a piece, along a ray, and per unit of the sinh map.
  Size piecePoints = 0;
  Size radialPoints = 0;
  double angularDensity = 0;
};

// The discrete integral equation. Rows and columns are scaled by √weight, so that the Euclidean
// norm of a vector is the L² norm of its density.
class Equation {
 public:
  Equation(std::shared_ptr<const Surface> geometry, double k,
           std::vector<Coefficients> patchCoefficients, std::vector<QuadraturePlan> orderPlans);

  [[nodiscard]] Size size() const { return nodes.size(); }
  [[nodiscard]] const QuadraturePlan& plan(Size patch) const {
    return plans_[surface->patches[patch].order - 1];
  }
  [[nodiscard]] Complex diagonal(Index node) const {
    return coefficients[surface->patchOfNode[node]].diagonal;
  }

  std::shared_ptr<const Surface> surface;
  double wavenumber;
  std::vector<Coefficients> coefficients;
  std::vector<simd::Node> nodes;

 private:
  std::vector<QuadraturePlan> plans_;
};

std::vector<Point> positionsOf(std::span<const simd::Node> nodes);

// Places where the layer potentials are wanted.
struct Targets {
  // Rows of the matrix.
  static Targets onSurface(const Equation& equation, std::span<const Index> rows);
  static Targets everyRow(const Equation& equation);
  // The field itself, at x, y, z triples off the surface.
  static Targets inSpace(std::span<const double> points);

  std::vector<simd::Node> nodes;
  // The unknown that each target is; empty off the surface.
  std::vector<Index> unknowns;
  // Their rows are to be read as fields on the surface, not integrated against a density.
  bool areSources = false;
};

}  // namespace echolu
