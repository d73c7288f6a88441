#pragma once

#include <span>
#include <vector>

#include "core/errors.hpp"
#include "core/lapack.hpp"
#include "simd/kernels.hpp"
#include "surface/gauss.hpp"

// Polynomials on the triangle (0,0), (1,0), (0,1): see simd::Chart.
namespace echolu {

using simd::RulePoint;
using Rule = std::vector<RulePoint>;

constexpr double centroid = 1.0 / 3;

inline Size polynomialCount(Size degree) { return (degree + 1) * (degree + 2) / 2; }

// A row per point. With `alongU` or `alongV` of 1, their derivatives.
inline Matrix<double> monomialsAt(std::span<const RulePoint> points, Size degree, Size alongU = 0,
                                  Size alongV = 0) {
  const auto term = [](double base, Size power, Size derivative) {
    double value = derivative == 0 ? 1 : static_cast<double>(power);
    for (Size factor = derivative; factor < power; ++factor) value *= base - centroid;
    return value;
  };
  Matrix<double> values(points.size(), polynomialCount(degree));
  for (Size point = 0; point < points.size(); ++point) {
    Size monomial = 0;
    for (Size j = 0; j <= degree; ++j) {
      for (Size i = 0; i + j <= degree; ++i)
        values(point, monomial++) =
            term(points[point].u, i, alongU) * term(points[point].v, j, alongV);
    }
  }
  return values;
}

// A Gauss product rule on the square, collapsed onto the triangle.
inline Rule collapsedGauss(Size pointsPerSide) {
  Rule rule;
  for (const GaussPoint& across : gaussRule(pointsPerSide)) {
    for (const GaussPoint& along : gaussRule(pointsPerSide)) {
      rule.push_back({along.node * across.node, along.node * (1 - across.node),
                      along.node * along.weight * across.weight});
    }
  }
  return rule;
}

// Interpolation at `nodes` in centred monomials. Solving with LU, not with an explicit inverse,
// keeps the interpolant accurate though its coefficients are ill-conditioned.
class Interpolation {
 public:
  Interpolation(const Rule& nodes, Size degree) : vandermonde_(monomialsAt(nodes, degree)) {
    require(nodes.size() == polynomialCount(degree), "The nodes do not fit the degree");
    pivots_ = lapack::factorLu<double>(vandermonde_);
  }

  void toCoefficients(View<double> values) const {
    lapack::solveLu<double>(vandermonde_, pivots_, values);
  }

  // Column j has the coefficients of the polynomial that is 1 at node j alone.
  [[nodiscard]] Matrix<double> lagrange() const {
    auto inverse = Matrix<double>::zeros(vandermonde_.rows, vandermonde_.rows);
    for (Size node = 0; node < inverse.rows; ++node) inverse(node, node) = 1;
    toCoefficients(inverse);
    return inverse;
  }

 private:
  Matrix<double> vandermonde_;
  std::vector<int> pivots_;
};

}  // namespace echolu
