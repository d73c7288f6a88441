#pragma once

#include <array>
#include <cmath>
#include <mutex>
#include <numbers>
#include <utility>
#include <vector>

#include "core/matrix.hpp"

namespace echolu {

// A Gauss–Legendre node on [0, 1].
struct GaussPoint {
  double node = 0;
  double weight = 0;
  // For F = g/t² with g smooth: Σ finitePart·F is Hadamard's finite part of ∫F, and Σ residue·F
  // is g′(0).
  double finitePart = 0;
  double residue = 0;
};

constexpr Size largestGaussRule = 128;

inline std::vector<GaussPoint> makeGaussRule(Size count) {
  std::vector<GaussPoint> rule(count);
  const auto n = static_cast<double>(count);
  for (Size index = 0; index < count; ++index) {
    double x = -std::cos(std::numbers::pi * (static_cast<double>(index) + 0.75) / (n + 0.5));
    double slope = 1;
    for (int iteration = 0; iteration < 8; ++iteration) {
      double value = 1;
      double previous = 0;
      for (Size degree = 1; degree <= count; ++degree) {
        const auto m = static_cast<double>(degree);
        previous = std::exchange(value, ((2 * m - 1) * x * value - (m - 1) * previous) / m);
      }
      slope = n * (x * value - previous) / (x * x - 1);
      x -= value / slope;
    }
    rule[index] = {(1 + x) / 2, 1 / ((1 - x * x) * slope * slope), 0, 0};
  }

  // Gauss integrates (ℓ(t) − ℓ(0) − ℓ′(0) t)/t² exactly for each Lagrange polynomial ℓ.
  double overSquare = 1;
  double overNode = 0;
  for (const GaussPoint& point : rule) {
    overSquare += point.weight / (point.node * point.node);
    overNode += point.weight / point.node;
  }
  for (GaussPoint& point : rule) {
    double atZero = point.node * point.node;
    double logSlope = 0;
    for (const GaussPoint& other : rule) {
      if (&other == &point) continue;
      atZero *= other.node / (other.node - point.node);
      logSlope -= 1 / other.node;
    }
    point.residue = atZero * logSlope;
    point.finitePart = point.weight - atZero * overSquare - point.residue * overNode;
  }
  return rule;
}

inline const std::vector<GaussPoint>& gaussRule(Size count) {
  static std::array<std::vector<GaussPoint>, largestGaussRule + 1> rules;
  static std::array<std::once_flag, largestGaussRule + 1> made;
  const Size size = std::min(count, largestGaussRule);
  std::call_once(made[size], [size] { rules[size] = makeGaussRule(size); });
  return rules[size];
}

}  // namespace echolu
