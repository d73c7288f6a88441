#pragma once

#include <cmath>

namespace echolu {

struct Point {
  double x = 0;
  double y = 0;
  double z = 0;

  static Point at(const double* xyz) { return {xyz[0], xyz[1], xyz[2]}; }
  void storeTo(double* xyz) const {
    xyz[0] = x;
    xyz[1] = y;
    xyz[2] = z;
  }
};

inline Point operator+(Point a, Point b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
inline Point operator-(Point a, Point b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
inline Point operator*(Point a, double b) { return {a.x * b, a.y * b, a.z * b}; }
inline Point cross(Point a, Point b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}
inline double dot(Point a, Point b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
inline double squaredLength(Point a) { return dot(a, a); }
inline double length(Point a) { return std::sqrt(dot(a, a)); }

}  // namespace echolu
