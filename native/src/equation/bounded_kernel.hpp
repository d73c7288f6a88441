#pragma once

#include <span>
#include <type_traits>
#include <vector>

#include "equation/equation.hpp"
#include "simd/dispatch.hpp"

namespace echolu {

// The plain kernel, held finite within a core about each source. The cores lie inside the near
// radius, so a product can add these entries and subtract them again without losing digits.
class BoundedKernel {
 public:
  BoundedKernel(const Surface& surface, const Domain& domain) : domain_(domain) {
    cores_.reserve(surface.weights.size());
    // A quarter of the node spacing is under half the radius of any patch.
    for (const double weight : surface.weights) cores_.push_back(std::sqrt(weight) / 4);
  }

  static Size lanesFor(Size targets) {
    return (targets + simd::singlePadding - 1) / simd::singlePadding * simd::singlePadding;
  }

  [[nodiscard]] const Domain& domain() const { return domain_; }
  [[nodiscard]] double core(Index source) const { return cores_[source]; }

  [[nodiscard]] simd::Tile tileOf(std::span<const Index> targets, const Image& image) const {
    simd::Tile tile{};
    for (const Index target : targets) simd::append(tile, image.of(domain_.nodes[target]));
    return tile;
  }

  // A column per source, with the real parts above the imaginary parts, each padded to its lanes.
  template <class Real>
  [[nodiscard]] Matrix<Real> block(const simd::Tile& tile, std::span<const Index> sources) const {
    const Size lanes = lanesFor(tile.count);
    auto entries = Matrix<Real>::brief(2 * lanes, sources.size());
    const simd::Sources chosen{domain_.nodes.data(), cores_.data(), sources.data(), sources.size()};
    if constexpr (std::is_same_v<Real, float>) {
      simd::kernels().boundedSingle(tile, chosen, domain_.wavenumber, lanes, entries.data);
    } else {
      simd::kernels().boundedDouble(tile, chosen, domain_.wavenumber, lanes, entries.data);
    }
    return entries;
  }

 private:
  const Domain& domain_;
  std::vector<double> cores_;
};

}  // namespace echolu
