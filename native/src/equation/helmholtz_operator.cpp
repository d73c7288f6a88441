#include "equation/helmholtz_operator.hpp"

#include <numbers>
#include <numeric>

#include "equation/patch_quadrature.hpp"
#include "simd/dispatch.hpp"
#include "surface/point_index.hpp"

namespace echolu {
namespace {

class KernelBlocks final : public Blocks {
 public:
  KernelBlocks(const Equation& equation, std::vector<simd::Node> others, Size own)
      : equation_(equation), others_(std::move(others)) {
    for (Size first = 0; first < own; first += simd::tileWidth) {
      tiles_.push_back(
          simd::tileOf(std::span(others_).subspan(first, std::min(simd::tileWidth, own - first))));
    }
  }

  [[nodiscard]] Size size() const override { return others_.size(); }
  void fill(Size tile, Size first, Size count, simd::TileEntries* entries) const override {
    simd::kernels().pairEntries(tiles_[tile], &others_[first], count, equation_.wavenumber,
                                entries);
  }

 private:
  const Equation& equation_;
  std::vector<simd::Node> others_;
  std::vector<simd::Tile> tiles_;
};

}  // namespace

CorrectedEntries nearField(const Equation& equation, Targets targets) {
  CorrectedEntries entries{targets.nodes.size(), {}, {}};
  for (const Patch& patch : equation.surface->patches) {
    entries.groupStarts.push_back(static_cast<Index>(patch.firstNode));
  }
  entries.groupStarts.push_back(static_cast<Index>(equation.size()));
  const auto index = std::make_shared<PointIndex>(positionsOf(targets.nodes));
  entries.block = [&equation, index, rows = std::move(targets)](Size number) {
    const Patch& patch = equation.surface->patches[number];
    CorrectedBlock block{
        index->within(patch.centre, equation.plan(number).nearRadius * patch.radius), {}};
    if (!block.rows.empty()) {
      block.values = PatchQuadrature(equation, number, rows).integrate(block.rows);
    }
    return block;
  };
  return entries;
}

HelmholtzOperator::HelmholtzOperator(std::shared_ptr<const Equation> equation)
    : equation_(std::move(equation)) {
  // A node's coefficients already carry the root of its weight.
  for (const simd::Node& node : equation_->nodes) {
    const std::array parts{node.a, node.b, node.c, node.d};
    for (Size part = 0; part < parts.size(); ++part) {
      typical_[part] += std::norm(simd::toComplex(parts[part]));
    }
  }
  const std::vector<double>& weights = equation_->surface->weights;
  const double area = std::reduce(weights.begin(), weights.end());
  for (double& size : typical_) size = std::sqrt(size / area);
}

// The proxy points carry the area of the sphere's equator and the surface's typical coefficients,
// so that their rows are about as long as the rows that they stand for.
std::unique_ptr<Blocks> HelmholtzOperator::blocks(std::span<const Index> others, Size own,
                                                  const ProxySphere& sphere) const {
  std::vector<simd::Node> nodes;
  nodes.reserve(others.size() + sphere.directions.size());
  for (const Index unknown : others) nodes.push_back(equation_->nodes[unknown]);
  for (const Point& normal : sphere.directions) {
    const double root =
        sphere.radius * std::sqrt(std::numbers::pi / static_cast<double>(sphere.directions.size()));
    const auto sized = [&](Size part) { return simd::Scalar{typical_[part] * root, 0}; };
    simd::Node& node =
        nodes.emplace_back(simd::Node{{}, {}, sized(0), sized(1), sized(2), sized(3)});
    normal.storeTo(node.normal);
    (sphere.centre + normal * sphere.radius).storeTo(node.position);
  }
  return std::make_unique<KernelBlocks>(*equation_, std::move(nodes), own);
}

}  // namespace echolu
