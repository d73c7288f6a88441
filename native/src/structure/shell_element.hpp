#pragma once

#include <array>
#include <span>
#include <vector>

#include "surface/surface.hpp"

namespace echolu {

struct ShellMaterial {
  // ρω², and Young's modulus with its loss.
  double inertia;
  Complex young;
  double poisson;
  // The patch is its middle.
  double thickness;
};

// Lagrange's polynomials and their derivatives at some places, with a row for each place.
struct Shapes {
  Shapes(std::span<const RulePoint> places, View<double> lagrange, Size degree);

  Matrix<double> values, alongU, alongV;
};

// A curved element of Reissner and Mindlin's shell. Each node has a displacement u and a rotation
// θ, along x, y and z, so elements may meet at any angle. At the height h, the material has moved
// by u + h θ × n. Strains are those of the solid there, under plane stress.
class ShellElement {
 public:
  static constexpr Size unknownsPerNode = 6;

  ShellElement(const Surface& surface, Size patch, const Rule& nodes,
               const ShellMaterial& material);

  // K − ω²M.
  [[nodiscard]] Matrix<Complex> dynamicStiffness(const Rule& rule, const Shapes& shapes) const;
  // Fills in how far each unknown moves the face that `direction` points out of, along it.
  void faceMotion(const Shapes& shapes, Size place, Point direction, View<double> row) const;

 private:
  // One unknown's share of the motion, and of its gradient, in the axes of the layer.
  struct Term {
    Point motion;
    double value;
    Point slope;
  };
  struct Layer {
    std::array<Point, 3> axes;
    double volume;
    std::vector<Term> terms;
  };

  [[nodiscard]] Layer layerAt(const Shapes& shapes, Size place, double height) const;

  ShellMaterial material_;
  std::vector<Point> points_;
  std::vector<Point> normals_;
};

}  // namespace echolu
