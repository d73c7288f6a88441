#include "surface/surface.hpp"

#include "core/errors.hpp"
#include "core/lapack.hpp"
#include "simd/dispatch.hpp"

namespace echolu {
namespace {

// lagrange × mass⁻¹ × diag(weights), where `mass` has the inner products of the Lagrange basis.
Matrix<double> projectionOf(const Rule& nodes, View<double> lagrange, Size degree) {
  using lapack::Op;
  const Rule exact = collapsedGauss(degree + 1);
  const Size count = nodes.size();
  const Matrix<double> basis(exact.size(), count);
  lapack::multiply<double>(1, monomialsAt(exact, degree), Op::plain, lagrange, Op::plain, 0, basis);
  const auto weights = Matrix<double>::zeros(count, count);
  for (Size node = 0; node < count; ++node) {
    weights(node, node) = nodes[node].weight;
    for (Size point = 0; point < exact.size(); ++point) {
      basis(point, node) *= std::sqrt(exact[point].weight);
    }
  }
  const Matrix<double> mass(count, count);
  lapack::multiply<double>(1, basis, Op::transposed, basis, Op::plain, 0, mass);
  lapack::solveLu<double>(mass, lapack::factorLu<double>(mass), weights);
  Matrix<double> projection(count, count);
  lapack::multiply<double>(1, lagrange, Op::plain, weights, Op::plain, 0, projection);
  return projection;
}

}  // namespace

Surface::Surface(std::span<const double> controlPoints, const Rule& geometryNodes,
                 std::span<const std::uint8_t> orders, std::span<const Index> faces,
                 std::vector<Rule> nodeRules)
    : patches(orders.size()), nodeRules_(std::move(nodeRules)) {
  require(controlPoints.size() == 3 * geometryNodes.size() * orders.size(),
          "The control points do not fit the patches");
  require(faces.size() == orders.size(), "Each patch needs its face");
  for (const Rule& rule : nodeRules_) {
    Matrix<double> inverse = Interpolation(rule, lagrange_.size()).lagrange();
    projection_.push_back(projectionOf(rule, inverse, lagrange_.size()));
    lagrange_.push_back(std::move(inverse));
  }
  fitCharts(controlPoints, geometryNodes);
  for (Size patch = 0; patch < patches.size(); ++patch) {
    require(orders[patch] >= 1 && orders[patch] <= nodeRules_.size(), "An order is out of range");
    patches[patch].order = orders[patch];
    placeNodes(patch);
    layOnFace(patch, faces[patch]);
  }
}

void Surface::layOnFace(Size patch, Size face) {
  Patch& own = patches[patch];
  own.face = face;
  if (face > patch || patches[face].face != face || patches[face].order != own.order ||
      length(patches[face].centre - own.centre) > 0) {
    throw InputError("The patches of one face do not coincide");
  }
  if (face != patch) own.isShared = patches[face].isShared = true;
}

void Surface::fitCharts(std::span<const double> controlPoints, const Rule& geometryNodes) {
  const Size count = geometryNodes.size();
  while (polynomialCount(degree_) < count) ++degree_;
  require(degree_ <= simd::highestChartDegree, "The degree of the patches is out of range");
  const Interpolation interpolation(geometryNodes, degree_);
  charts_ = Matrix<double>(3 * count, patches.size());
  const Matrix<double> values(count, 3);
  for (Size patch = 0; patch < patches.size(); ++patch) {
    const double* control = &controlPoints[3 * count * patch];
    for (Size node = 0; node < count; ++node) {
      for (Size axis = 0; axis < 3; ++axis) {
        values(node, axis) = control[3 * node + axis] - control[axis];
      }
    }
    interpolation.toCoefficients(values);
    const Point centre = Point::at(control) + Point{values(0, 0), values(0, 1), values(0, 2)};
    patches[patch].centre = centre;
    for (Size node = 0; node < count; ++node) {
      for (Size axis = 0; axis < 3; ++axis) {
        charts_(3 * node + axis, patch) = node == 0 ? 0 : values(node, axis);
      }
      patches[patch].radius =
          std::max(patches[patch].radius, length(Point::at(control + 3 * node) - centre));
    }
  }
}

void Surface::placeNodes(Size patch) {
  const Rule& rule = nodeRule(patches[patch].order);
  patches[patch].firstNode = points.size();
  patches[patch].nodeCount = rule.size();
  for (const RulePoint& node : rule) {
    const Frame there = frame(patch, node.u, node.v);
    const Point normal = cross(there.alongU, there.alongV);
    const double weight = node.weight * length(normal);
    if (!(weight > 0 && std::isfinite(weight))) throw InputError("A patch has no area");
    points.push_back(patches[patch].centre + there.position);
    normals.push_back(normal * (1 / length(normal)));
    weights.push_back(weight);
    patchOfNode.push_back(static_cast<Index>(patch));
  }
}

Frame Surface::frame(Size patch, double u, double v) const {
  Frame result;
  const double* coefficient = charts_.column(patch) + charts_.rows;
  for (Size terms = 1; terms <= degree_ + 1; ++terms) {
    Point value;
    Point slope;
    for (Size term = 0; term < terms; ++term) {
      coefficient -= 3;
      slope = slope * (u - centroid) + value;
      value = value * (u - centroid) + Point::at(coefficient);
    }
    result.alongV = result.alongV * (v - centroid) + result.position;
    result.alongU = result.alongU * (v - centroid) + slope;
    result.position = result.position * (v - centroid) + value;
  }
  return result;
}

const PointIndex& Surface::index() const {
  std::call_once(indexing_, [&] { index_ = PointIndex(points); });
  return index_;
}

template <class Real>
Matrix<Real> Surface::sample(Size patch, std::span<const RulePoint> rule) const {
  const simd::KernelsIn<Real>& kernels = simd::kernelsIn<Real>();
  auto blocks = Matrix<Real>::temporary(
      kernels.width * (simd::geometryRows + polynomialCount(patches[patch].order - 1)),
      (rule.size() + kernels.width - 1) / kernels.width);
  kernels.samplePatch({charts_.column(patch), degree_}, rule.data(), rule.size(),
                      patches[patch].order, blocks.data);
  return blocks;
}

template Matrix<float> Surface::sample(Size, std::span<const RulePoint>) const;
template Matrix<double> Surface::sample(Size, std::span<const RulePoint>) const;

}  // namespace echolu
