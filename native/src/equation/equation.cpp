#include "equation/equation.hpp"

#include <numeric>

#include "core/errors.hpp"
#include "simd/dispatch.hpp"
#include "surface/gauss.hpp"

namespace echolu {

Equation::Equation(std::shared_ptr<const Surface> geometry, double k,
                   std::vector<Coefficients> patchCoefficients,
                   std::vector<QuadraturePlan> orderPlans)
    : surface(std::move(geometry)),
      wavenumber(k),
      coefficients(std::move(patchCoefficients)),
      nodes(surface->points.size()),
      plans_(std::move(orderPlans)) {
  require(coefficients.size() == surface->patches.size(), "Each patch needs its coefficients");
  for (const Patch& patch : surface->patches) {
    require(patch.order <= plans_.size(), "An order has no quadrature plan");
    // A rule takes up to a point for each radian of the wave.
    if (!(wavenumber * patch.radius <= largestGaussRule)) {
      throw InputError("A patch is too many wavelengths wide to integrate. Refine the surface");
    }
  }
  for (Size index = 0; index < nodes.size(); ++index) {
    const Coefficients& patch = coefficients[surface->patchOfNode[index]];
    const double scale = std::sqrt(surface->weights[index]);
    simd::Node& node = nodes[index];
    surface->points[index].storeTo(node.position);
    surface->normals[index].storeTo(node.normal);
    node.a = simd::toScalar(patch.a * scale);
    node.b = simd::toScalar(patch.b * scale);
    node.c = simd::toScalar(patch.c * scale);
    node.d = simd::toScalar(patch.d * scale);
  }
}

std::vector<Point> positionsOf(std::span<const simd::Node> nodes) {
  std::vector<Point> points;
  points.reserve(nodes.size());
  for (const simd::Node& node : nodes) points.push_back(Point::at(node.position));
  return points;
}

Targets Targets::onSurface(const Equation& equation, std::span<const Index> rows) {
  Targets targets;
  targets.unknowns.assign(rows.begin(), rows.end());
  targets.nodes.reserve(rows.size());
  for (const Index row : rows) {
    require(row < equation.size(), "A row is out of range");
    targets.nodes.push_back(equation.nodes[row]);
  }
  return targets;
}

Targets Targets::everyRow(const Equation& equation) {
  std::vector<Index> rows(equation.size());
  std::iota(rows.begin(), rows.end(), 0);
  return onSurface(equation, rows);
}

Targets Targets::inSpace(std::span<const double> points) {
  Targets targets;
  targets.nodes.resize(points.size() / 3);
  for (Size index = 0; index < targets.nodes.size(); ++index) {
    Point::at(&points[3 * index]).storeTo(targets.nodes[index].position);
    targets.nodes[index].a = {1, 0};
  }
  return targets;
}

}  // namespace echolu
