#pragma once

#include <mutex>
#include <span>
#include <vector>

#include "core/matrix.hpp"
#include "core/point.hpp"
#include "simd/kernels.hpp"
#include "surface/point_index.hpp"
#include "surface/polynomials.hpp"

namespace echolu {

struct Patch {
  // The chart gives positions relative to the centre, which keeps digits on a small patch.
  Point centre;
  double radius = 0;
  Size order = 0;
  Size firstNode = 0;
  Size nodeCount = 0;
  // The first of the patches that lie here. A place has one patch for each unknown of its nodes.
  Size face = 0;
  // Another patch has the same face.
  bool isShared = false;
};

// A point of a patch relative to its centre, and the derivatives there.
struct Frame {
  Point position;
  Point alongU;
  Point alongV;
};

// Curved triangles with their Nyström nodes.
class Surface {
 public:
  // controlPoints has x, y, z at each of geometryNodes, per patch. nodeRules[p − 1] is order p.
  // `faces` has each patch's `face`.
  Surface(std::span<const double> controlPoints, const Rule& geometryNodes,
          std::span<const std::uint8_t> orders, std::span<const Index> faces,
          std::vector<Rule> nodeRules);

  [[nodiscard]] Frame frame(Size patch, double u, double v) const;
  // The rule's points on the patch, a column per block: see simd::geometryRows.
  template <class Real>
  [[nodiscard]] Matrix<Real> sample(Size patch, std::span<const RulePoint> rule) const;
  [[nodiscard]] const Rule& nodeRule(Size order) const { return nodeRules_[order - 1]; }
  // Column j has the monomial coefficients of the polynomial that is 1 at node j alone.
  [[nodiscard]] View<double> lagrange(Size order) const { return lagrange_[order - 1]; }
  // The same for the polynomial whose integral against a function is node j's weight times the
  // value there of that function's L² projection.
  [[nodiscard]] View<double> projection(Size order) const { return projection_[order - 1]; }
  // Of the nodes. It is made when it is first needed.
  [[nodiscard]] const PointIndex& index() const;

  std::vector<Patch> patches;
  // Per node.
  std::vector<Point> points;
  std::vector<Point> normals;
  std::vector<double> weights;
  std::vector<Index> patchOfNode;

 private:
  void fitCharts(std::span<const double> controlPoints, const Rule& geometryNodes);
  void placeNodes(Size patch);
  void layOnFace(Size patch, Size face);

  Size degree_ = 0;
  Matrix<double> charts_;
  std::vector<Rule> nodeRules_;
  std::vector<Matrix<double>> lagrange_;
  std::vector<Matrix<double>> projection_;
  mutable std::once_flag indexing_;
  mutable PointIndex index_{std::vector<Point>()};
};

}  // namespace echolu
