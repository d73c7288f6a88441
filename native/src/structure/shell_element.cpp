#include "structure/shell_element.hpp"

namespace echolu {
namespace {

constexpr double shearFactor = 5.0 / 6;
// Of the shear modulus. It ties the rotation about the normal to that of the material, which
// nothing else would on a smooth shell (Hughes and Brezzi, 1989).
constexpr double drillingFactor = 1e-3;
constexpr Size strainsPerPoint = 6;
constexpr std::array<Point, 3> units{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};

Point unit(Point vector) { return vector * (1 / length(vector)); }

Point inAxes(const std::array<Point, 3>& axes, Point vector) {
  return {dot(axes[0], vector), dot(axes[1], vector), dot(axes[2], vector)};
}

Matrix<double> times(const Matrix<double>& monomials, View<double> lagrange) {
  Matrix<double> values(monomials.rows, lagrange.columns);
  lapack::multiply<double>(1, monomials, lapack::Op::plain, lagrange, lapack::Op::plain, 0, values);
  return values;
}

}  // namespace

Shapes::Shapes(std::span<const RulePoint> places, View<double> lagrange, Size degree)
    : values(times(monomialsAt(places, degree), lagrange)),
      alongU(times(monomialsAt(places, degree, 1, 0), lagrange)),
      alongV(times(monomialsAt(places, degree, 0, 1), lagrange)) {}

ShellElement::ShellElement(const Surface& surface, Size patch, const Rule& nodes,
                           const ShellMaterial& material)
    : material_(material) {
  for (const RulePoint& node : nodes) {
    const Frame frame = surface.frame(patch, node.u, node.v);
    points_.push_back(frame.position);
    normals_.push_back(unit(cross(frame.alongU, frame.alongV)));
  }
}

auto ShellElement::layerAt(const Shapes& shapes, Size place, double height) const -> Layer {
  Point alongU;
  Point alongV;
  Point up;
  for (Size node = 0; node < points_.size(); ++node) {
    const Point point = points_[node] + normals_[node] * height;
    alongU = alongU + point * shapes.alongU(place, node);
    alongV = alongV + point * shapes.alongV(place, node);
    up = up + normals_[node] * shapes.values(place, node);
  }
  const Point across = cross(alongU, alongV);
  Layer layer{{unit(alongU), unit(cross(across, alongU)), unit(across)}, dot(across, up), {}};
  if (!(layer.volume > 0))
    throw InputError(
        "A shell is thicker than the radius of one of its bends, so its inner face folds");
  const auto dual = [&](Point normal) { return inAxes(layer.axes, normal * (1 / layer.volume)); };
  const Point perU = dual(cross(alongV, up));
  const Point perV = dual(cross(up, alongU));
  const Point perHeight = dual(across);
  layer.terms.reserve(unknownsPerNode * points_.size());
  for (Size node = 0; node < points_.size(); ++node) {
    const double value = shapes.values(place, node);
    const Point slope = perU * shapes.alongU(place, node) + perV * shapes.alongV(place, node);
    for (const Point& axis : units) layer.terms.push_back({inAxes(layer.axes, axis), value, slope});
    for (const Point& axis : units) {
      layer.terms.push_back({inAxes(layer.axes, cross(axis, normals_[node])), height * value,
                             slope * height + perHeight * value});
    }
  }
  return layer;
}

Matrix<Complex> ShellElement::dynamicStiffness(const Rule& rule, const Shapes& shapes) const {
  const auto& [inertia, young, poisson, thickness] = material_;
  const Size count = unknownsPerNode * points_.size();
  const std::vector<GaussPoint>& heights = gaussRule(2);
  // Each row is weighted so that the sum of their squares is the energy, over E and over ρω².
  const Matrix<double> strains(strainsPerPoint * heights.size() * rule.size(), count);
  const Matrix<double> motions(3 * heights.size() * rule.size(), count);
  const double ofArea = std::sqrt(0.5 / (1 - poisson));
  const double ofShear = std::sqrt(0.5 / (1 + poisson));
  for (Size point = 0; point < heights.size() * rule.size(); ++point) {
    const Size place = point / heights.size();
    const GaussPoint& through = heights[point % heights.size()];
    const Layer layer = layerAt(shapes, place, (through.node - 0.5) * thickness);
    const double root = std::sqrt(layer.volume * rule[place].weight * through.weight * thickness);
    for (Size unknown = 0; unknown < count; ++unknown) {
      const auto& [u, value, d] = layer.terms[unknown];
      const Size part = unknown % unknownsPerNode;
      const double turn = part < 3 ? 0
                                   : dot(units[part - 3], layer.axes[2]) *
                                         shapes.values(place, unknown / unknownsPerNode);
      double* strain = &strains(strainsPerPoint * point, unknown);
      strain[0] = root * ofArea * (u.x * d.x + u.y * d.y);
      strain[1] = root * ofShear * (u.x * d.x - u.y * d.y);
      strain[2] = root * ofShear * (u.x * d.y + u.y * d.x);
      strain[3] = root * ofShear * std::sqrt(shearFactor) * (u.x * d.z + u.z * d.x);
      strain[4] = root * ofShear * std::sqrt(shearFactor) * (u.y * d.z + u.z * d.y);
      strain[5] = root * ofShear * std::sqrt(drillingFactor) * (2 * turn - u.y * d.x + u.x * d.y);
      (u * (root * value)).storeTo(&motions(3 * point, unknown));
    }
  }
  const Matrix<double> stiffness(count, count);
  const Matrix<double> mass(count, count);
  lapack::gram(strains, stiffness);
  lapack::gram(motions, mass);
  Matrix<Complex> matrix(count, count);
  for (Size column = 0; column < count; ++column) {
    for (Size row = 0; row <= column; ++row)
      matrix(row, column) = matrix(column, row) =
          young * stiffness(row, column) - inertia * mass(row, column);
  }
  return matrix;
}

// A stretched shell thins, which moves each face toward the middle. In a shell 2 % of its radius
// thick, that is 1 % of the motion.
void ShellElement::faceMotion(const Shapes& shapes, Size place, Point direction,
                              View<double> row) const {
  const auto& [inertia, young, poisson, thickness] = material_;
  const Layer middle = layerAt(shapes, place, 0);
  const Point along = inAxes(middle.axes, direction);
  const double half = std::copysign(thickness / 2, along.z);
  const Layer face = layerAt(shapes, place, half);
  const Point alongFace = inAxes(face.axes, direction);
  for (Size unknown = 0; unknown < row.rows; ++unknown) {
    const auto& [u, value, d] = middle.terms[unknown];
    row(unknown, 0) = dot(alongFace, face.terms[unknown].motion) * face.terms[unknown].value -
                      along.z * half * poisson / (1 - poisson) * (u.x * d.x + u.y * d.y);
  }
}

}  // namespace echolu
