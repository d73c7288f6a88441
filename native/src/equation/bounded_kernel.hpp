#pragma once

#include <span>
#include <vector>

#include "equation/equation.hpp"
#include "simd/dispatch.hpp"

// The plain kernel, held finite within a core about each source. The cores lie inside the near
// radius, so a sum can add these entries and subtract them again without losing digits.
namespace echolu {

// A column per source, with the real parts above the imaginary parts, each padded to its lanes. The
// sources are the `chosen` among the nodes, or else all of them.
template <class Real>
Matrix<Real> boundedBlock(const simd::Tile& tile, const Domain& domain,
                          std::span<const simd::Node> nodes, std::span<const Index> chosen = {}) {
  const Size lanes = simd::paddedForSingle(tile.count);
  const Size count = chosen.empty() ? nodes.size() : chosen.size();
  auto entries = Matrix<Real>::temporary(2 * lanes, count);
  simd::kernelsIn<Real>().boundedEntries(
      tile, {nodes.data(), chosen.empty() ? nullptr : chosen.data(), count}, domain.wavenumber,
      lanes, entries.data);
  return entries;
}

// Sources with one density each, placed relative to an origin nearby.
template <class Real>
class ChargeList {
 public:
  explicit ChargeList(Point origin = {}) : origin_(origin) {}

  void reserve(Size count) { list_.reserve(count); }

  void append(const simd::Node& node, Complex density) {
    const Point place = Point::at(node.position) - origin_;
    const Complex monopole = simd::toComplex(node.c) * density;
    const Complex dipole = simd::toComplex(node.d) * density;
    const auto narrow = [](double value) { return static_cast<Real>(value); };
    list_.push_back({{narrow(place.x), narrow(place.y), narrow(place.z)},
                     {narrow(node.normal[0]), narrow(node.normal[1]), narrow(node.normal[2])},
                     narrow(node.core * node.core),
                     {narrow(monopole.real()), narrow(monopole.imag())},
                     {narrow(dipole.real()), narrow(dipole.imag())}});
    hasMonopoles_ = hasMonopoles_ || !isZero(node.c);
  }

  void addField(const simd::Tile& tile, simd::Scalar wavenumber, simd::TileSums<Real>& sums) const {
    if (list_.empty()) return;
    simd::kernelsIn<Real>().addCharges(
        tile, {list_.data(), list_.size(), {origin_.x, origin_.y, origin_.z}, hasMonopoles_},
        wavenumber, sums);
  }

 private:
  std::vector<simd::Charge<Real>> list_;
  Point origin_;
  bool hasMonopoles_ = false;
};

}  // namespace echolu
