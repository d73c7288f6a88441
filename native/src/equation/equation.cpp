#include "equation/equation.hpp"

#include <array>
#include <bit>
#include <numeric>

#include "core/errors.hpp"
#include "simd/dispatch.hpp"
#include "surface/gauss.hpp"

namespace echolu {

Equation::Equation(std::shared_ptr<const Surface> geometry, std::vector<Domain> fluids,
                   std::vector<QuadraturePlan> orderPlans, LocalBlocks blocks)
    : surface(std::move(geometry)),
      domains(std::move(fluids)),
      local(std::move(blocks)),
      plans_(std::move(orderPlans)),
      rowDomains_(surface->patches.size()),
      columnDomains_(surface->patches.size()) {
  require(!domains.empty(), "An equation needs a domain");
  std::uint64_t bit = 1;
  for (Domain& domain : domains) {
    require(domain.coefficients.size() == surface->patches.size() &&
                domain.sides.size() == surface->patches.size(),
            "Each patch needs its coefficients");
    largestWavenumber = std::max(std::abs(simd::toComplex(domain.wavenumber)), largestWavenumber);
    for (Size patch = 0; patch < domain.coefficients.size(); ++patch) {
      const Coefficients& own = domain.coefficients[patch];
      if (own.a != 0.0 || own.b != 0.0) rowDomains_[patch] |= bit;
      if (own.c != 0.0 || own.d != 0.0) columnDomains_[patch] |= bit;
    }
    bit = std::rotl(bit, 1);
    domain.nodes.resize(size());
    for (Index index = 0; index < size(); ++index) {
      const Coefficients& patch = domain.coefficients[surface->patchOfNode[index]];
      const double scale = std::sqrt(surface->weights[index]);
      simd::Node& node = domain.nodes[index];
      surface->points[index].storeTo(node.position);
      surface->normals[index].storeTo(node.normal);
      node.a = simd::toScalar(patch.a * scale);
      node.b = simd::toScalar(patch.b * scale);
      node.c = simd::toScalar(patch.c * scale);
      node.d = simd::toScalar(patch.d * scale);
      // A quarter of the node spacing is under half the radius of any patch.
      node.core = scale / 4;
      if (!std::ranges::all_of(std::array{node.a, node.b, node.c, node.d}, isZero))
        domain.members.push_back(index);
    }
  }
  for (const Patch& patch : surface->patches) {
    require(patch.order <= plans_.size(), "An order has no quadrature plan");
    // A rule takes up to a point for each radian of the wave.
    if (!(largestWavenumber * patch.radius <= largestGaussRule)) {
      throw InputError("A patch is too many wavelengths wide to integrate. Refine the surface");
    }
  }
}

// Rows that lie on the patch stay, since the plain kernel would overflow there.
std::vector<Index> Equation::rowsNear(Size patch) const {
  const Patch& own = surface->patches[patch];
  std::vector<Index> rows = targetsNear(patch, surface->index());
  std::erase_if(rows, [&](Index row) {
    return (rowDomains_[surface->patchOfNode[row]] & columnDomains_[patch]) == 0 &&
           length(surface->points[row] - own.centre) > own.radius * (1 + 1e-6);
  });
  return rows;
}

Complex Equation::diagonal(Index node) const {
  Complex sum;
  for (const Domain& domain : domains)
    sum += domain.coefficients[surface->patchOfNode[node]].diagonal;
  return sum;
}

bool Equation::isAlike(Size patch, const Equation& other, Size its) const {
  const auto pointsOf = [](const Surface& of, Size number) {
    return std::span(of.points).subspan(of.patches[number].firstNode, of.patches[number].nodeCount);
  };
  // Another radius only changes which targets are near, unless it takes in their images too.
  QuadraturePlan lent = other.plan(its);
  if (std::ranges::all_of(domains, [](const Domain& each) { return each.images.size() == 1; }))
    lent.nearRadius = plan(patch).nearRadius;
  return plan(patch) == lent &&
         std::ranges::equal(pointsOf(*surface, patch), pointsOf(*other.surface, its),
                            [](Point a, Point b) { return squaredLength(a - b) == 0; }) &&
         std::ranges::equal(domains, other.domains, [&](const Domain& a, const Domain& b) {
           return a.coefficients[patch] == b.coefficients[its];
         });
}

// Each row takes the limit from outside its fluid, where D loses ½ and S′ gains it.
Complex Equation::jumpBetween(Size rowPatch, Size columnPatch) const {
  Complex sum;
  for (const Domain& domain : domains) {
    const Coefficients& row = domain.coefficients[rowPatch];
    const Coefficients& column = domain.coefficients[columnPatch];
    sum += domain.sides[columnPatch] / 2 * (row.b * column.c - row.a * column.d);
  }
  return sum;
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
  for (const Domain& domain : equation.domains) {
    std::vector<simd::Node>& nodes = targets.nodes.emplace_back();
    nodes.reserve(rows.size());
    for (const Index row : rows) {
      require(row < equation.size(), "A row is out of range");
      nodes.push_back(domain.nodes[row]);
    }
  }
  return targets;
}

Targets Targets::everyRow(const Equation& equation) {
  std::vector<Index> rows(equation.size());
  std::iota(rows.begin(), rows.end(), 0);
  return onSurface(equation, rows);
}

Targets Targets::inSpace(const Equation& equation, std::span<const double> points) {
  require(equation.domains.size() == 1, "A field is that of one domain");
  Targets targets;
  std::vector<simd::Node>& nodes = targets.nodes.emplace_back(points.size() / 3);
  for (Size index = 0; index < nodes.size(); ++index) {
    Point::at(&points[3 * index]).storeTo(nodes[index].position);
    nodes[index].a = {1, 0};
  }
  return targets;
}

}  // namespace echolu
