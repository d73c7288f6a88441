#pragma once

#include <span>
#include <vector>

#include "equation/equation.hpp"
#include "simd/dispatch.hpp"

namespace echolu {

template <class Real>
struct ChargeList {
  std::vector<simd::Charge<Real>> list;
  Point origin;
  bool hasMonopoles = false;
};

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
    auto entries = Matrix<Real>::temporary(2 * lanes, sources.size());
    const simd::Sources chosen{domain_.nodes.data(), cores_.data(), sources.data(), sources.size()};
    simd::kernelsIn<Real>().boundedEntries(tile, chosen, domain_.wavenumber, lanes, entries.data);
    return entries;
  }

  // The sources with one density each, placed relative to `origin`.
  template <class Real>
  [[nodiscard]] ChargeList<Real> charges(std::span<const Index> sources,
                                         const std::complex<Real>* densities, Point origin) const {
    ChargeList<Real> charges{std::vector<simd::Charge<Real>>(sources.size()), origin};
    for (Size at = 0; at < sources.size(); ++at) {
      const simd::Node& node = domain_.nodes[sources[at]];
      const Point place = Point::at(node.position) - origin;
      const auto monopole =
          static_cast<std::complex<Real>>(simd::toComplex(node.c)) * densities[at];
      const auto dipole = static_cast<std::complex<Real>>(simd::toComplex(node.d)) * densities[at];
      const auto narrow = [](double value) { return static_cast<Real>(value); };
      charges.list[at] = {{narrow(place.x), narrow(place.y), narrow(place.z)},
                          {narrow(node.normal[0]), narrow(node.normal[1]), narrow(node.normal[2])},
                          narrow(cores_[sources[at]] * cores_[sources[at]]),
                          {monopole.real(), monopole.imag()},
                          {dipole.real(), dipole.imag()}};
      charges.hasMonopoles = charges.hasMonopoles || !isZero(node.c);
    }
    return charges;
  }

  template <class Real>
  void addField(const simd::Tile& tile, const ChargeList<Real>& charges,
                simd::TileSums<Real>& sums) const {
    const auto& [list, origin, hasMonopoles] = charges;
    simd::kernelsIn<Real>().addCharges(
        tile, {list.data(), list.size(), {origin.x, origin.y, origin.z}, hasMonopoles},
        domain_.wavenumber, sums);
  }

 private:
  const Domain& domain_;
  std::vector<double> cores_;
};

}  // namespace echolu
