#pragma once

#include <algorithm>

#include "core/point.hpp"

namespace echolu {

// A place on a triangle, and how far some point is from it.
struct Foot {
  double u = 0;
  double v = 0;
  double distance = 0;
};

// The point of the triangle corner + u·alongU + v·alongV that is nearest to the origin.
inline Foot nearestInTriangle(Point corner, Point alongU, Point alongV) {
  const auto at = [&](double u, double v) {
    return Foot{u, v, length(corner + alongU * u + alongV * v)};
  };
  const double uu = squaredLength(alongU);
  const double uv = dot(alongU, alongV);
  const double vv = squaredLength(alongV);
  const double determinant = uu * vv - uv * uv;
  const double u = (uv * dot(corner, alongV) - vv * dot(corner, alongU)) / determinant;
  const double v = (uv * dot(corner, alongU) - uu * dot(corner, alongV)) / determinant;
  if (u >= 0 && v >= 0 && u + v <= 1) return at(u, v);
  const auto share = [](Point start, Point edge) {
    return std::clamp(-dot(start, edge) / squaredLength(edge), 0.0, 1.0);
  };
  const double across = share(corner + alongU, alongV - alongU);
  return std::min(
      {at(share(corner, alongU), 0), at(0, share(corner, alongV)), at(1 - across, across)},
      [](const Foot& first, const Foot& second) { return first.distance < second.distance; });
}

}  // namespace echolu
