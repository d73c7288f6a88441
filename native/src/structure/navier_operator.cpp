#include "structure/navier_operator.hpp"

#include <numbers>

#include "simd/dispatch.hpp"

namespace echolu {
namespace {

constexpr Size pressure = 3;
constexpr Size firstOfU = 9;

class ElasticBlocks final : public Blocks {
 public:
  ElasticBlocks(std::vector<simd::ElasticNode> others, Size own, simd::ElasticWaves waves)
      : others_(std::move(others)),
        tiles_((own + simd::tileWidth - 1) / simd::tileWidth),
        waves_(waves) {
    for (Size at = 0; at < own; ++at) {
      const simd::ElasticNode& node = others_[at];
      simd::ElasticTile& tile = tiles_[at / simd::tileWidth];
      const Size lane = tile.count++;
      for (Size axis = 0; axis < 3; ++axis) {
        tile.position[axis][lane] = node.position[axis];
        tile.normal[axis][lane] = node.normal[axis];
        tile.row[axis][lane] = node.row[axis];
        tile.column[axis][lane] = node.column[axis];
      }
      tile.traction[lane] = node.traction;
      tile.force[0][lane] = node.force.re;
      tile.force[1][lane] = node.force.im;
    }
  }

  [[nodiscard]] Size size() const override { return others_.size(); }
  void fill(Size tile, Size first, Size count, simd::TileEntries<float>* entries) const override {
    simd::kernelsIn<float>().elasticEntries(tiles_[tile], &others_[first], count, waves_, entries);
  }
  void fill(Size tile, Size first, Size count, simd::TileEntries<double>* entries) const override {
    simd::kernelsIn<double>().elasticEntries(tiles_[tile], &others_[first], count, waves_, entries);
  }

 private:
  std::vector<simd::ElasticNode> others_;
  std::vector<simd::ElasticTile> tiles_;
  simd::ElasticWaves waves_;
};

double sizeOf(simd::Scalar value) { return std::abs(simd::toComplex(value)); }

}  // namespace

class NavierOperator::Quadrature final : public CloseRules {
 public:
  Quadrature(const NavierOperator& matrix, Size patch)
      : CloseRules(*matrix.surface_, patch,
                   matrix.plans_[matrix.surface_->patches[patch].order - 1],
                   sizeOf(matrix.solid_.waves.shearWavenumber), false),
        waves_(matrix.solid_.waves),
        moments_(patch_.nodeCount, simd::elasticTensorParts),
        entries_(simd::elasticTensorParts, patch_.nodeCount) {}

  // A row for each part of T and U, and a column for each node, times the target's √weight.
  View<Complex> integrate(Index target) {
    std::fill_n(moments_.data, moments_.rows * moments_.columns, 0);
    if (surface_.patchOfNode[target] == index_) {
      integrateOwn(target - patch_.firstNode, true);
    } else {
      integrateNear(surface_.points[target] - patch_.centre, false);
    }
    const auto byPart = Matrix<Complex>::temporary(moments_.columns, moments_.rows);
    transposeInto(moments_.view(), byPart.view());
    lapack::multiply<double>(std::sqrt(surface_.weights[target]), asReal(byPart.view()),
                             lapack::Op::plain, surface_.lagrange(patch_.order), lapack::Op::plain,
                             0, asReal(entries_.view()));
    return entries_;
  }

 private:
  void add(std::span<const float* const> /*blocks*/, Point /*position*/) override {}
  void add(std::span<const double* const> blocks, Point position) override {
    simd::kernels().addElasticMoments(blocks.data(), blocks.size(), patch_.nodeCount,
                                      {position.x, position.y, position.z}, waves_,
                                      reinterpret_cast<simd::Scalar*>(moments_.data));
  }

  simd::ElasticWaves waves_;
  Matrix<Complex> moments_;
  Matrix<Complex> entries_;
};

NavierOperator::NavierOperator(std::shared_ptr<const Surface> surface,
                               std::vector<QuadraturePlan> plans, Solid solid)
    : surface_(std::move(surface)), plans_(std::move(plans)), solid_(solid) {
  for (const Patch& patch : surface_->patches)
    require(patch.order <= plans_.size(), "An order has no quadrature plan");
  for (const Point& point : surface_->points)
    positions_.insert(positions_.end(), unknownsPerNode, point);
}

std::vector<Index> NavierOperator::nodesNear(Size patch) const {
  const Patch& own = surface_->patches[patch];
  return surface_->index().within(own.centre, plans_[own.order - 1].nearRadius * own.radius);
}

CorrectedEntries NavierOperator::corrections() const {
  CorrectedEntries entries{size(), {}, [this](Size patch) { return correctedBlock(patch); }};
  for (const Patch& patch : surface_->patches)
    entries.groupStarts.push_back(static_cast<Index>(unknownsPerNode * patch.firstNode));
  entries.groupStarts.push_back(static_cast<Index>(size()));
  return entries;
}

CorrectedBlock NavierOperator::correctedBlock(Size patch) const {
  const Patch& own = surface_->patches[patch];
  const std::vector<Index> targets = nodesNear(patch);
  CorrectedBlock block{
      {},
      Matrix<Complex>::zeros(3 * targets.size() + own.nodeCount, unknownsPerNode * own.nodeCount)};
  Quadrature quadrature(*this, patch);
  for (const Index target : targets) {
    const View<Complex> parts = quadrature.integrate(target);
    for (Size i = 0; i < 3; ++i) {
      const Size row = block.rows.size();
      block.rows.push_back(static_cast<Index>(unknownsPerNode * target + i));
      for (Size node = 0; node < own.nodeCount; ++node) {
        const double scale = 1 / std::sqrt(surface_->weights[own.firstNode + node]);
        const Point& normal = surface_->normals[own.firstNode + node];
        const Complex* u = &parts(firstOfU + 3 * i, node);
        for (Size j = 0; j < 3; ++j)
          block.values(row, unknownsPerNode * node + j) = scale * parts(3 * i + j, node);
        block.values(row, unknownsPerNode * node + pressure) =
            scale / solid_.length * (u[0] * normal.x + u[1] * normal.y + u[2] * normal.z);
      }
    }
    if (surface_->patchOfNode[target] != patch) continue;
    const Point& normal = surface_->normals[target];
    Size column = unknownsPerNode * (target - own.firstNode);
    for (const double part : {normal.x, normal.y, normal.z})
      block.values(block.rows.size(), column++) = -0.5 * solid_.layer * part;
    block.rows.push_back(static_cast<Index>(unknownsPerNode * target + pressure));
  }
  return block;
}

std::vector<Complex> NavierOperator::tractionLoad(Size patch,
                                                  std::span<const Complex> traction) const {
  require(
      patch < surface_->patches.size() && traction.size() == 3 * surface_->patches[patch].nodeCount,
      "The traction does not fit its patch");
  std::vector<Complex> load(size());
  Quadrature quadrature(*this, patch);
  for (Index target = 0; target < surface_->points.size(); ++target) {
    const View<Complex> parts = quadrature.integrate(target);
    for (Size i = 0; i < 3; ++i) {
      for (Size at = 0; at < traction.size(); ++at)
        load[unknownsPerNode * target + i] +=
            parts(firstOfU + 3 * i + at % 3, at / 3) * traction[at];
    }
  }
  return load;
}

simd::ElasticNode NavierOperator::nodeOf(Index unknown) const {
  const Size node = unknown / unknownsPerNode;
  const Size part = unknown % unknownsPerNode;
  const double root = std::sqrt(surface_->weights[node]);
  simd::ElasticNode made{};
  surface_->points[node].storeTo(made.position);
  surface_->normals[node].storeTo(made.normal);
  if (part == pressure) {
    surface_->normals[node].storeTo(made.column);
    made.force = {root / solid_.length, 0};
  } else {
    made.row[part] = root;
    made.column[part] = 1;
    made.traction = root;
  }
  return made;
}

// Each proxy point stands for a motion along each axis. As a source it has both layers, since
// either alone would fail where the sphere resonates.
std::unique_ptr<Blocks> NavierOperator::blocks(std::span<const Index> others, Size own,
                                               const ProxySphere& sphere) const {
  std::vector<simd::ElasticNode> nodes;
  for (const Index unknown : others) nodes.push_back(nodeOf(unknown));
  for (const Point& normal : sphere.directions) {
    const double root =
        sphere.radius * std::sqrt(std::numbers::pi / static_cast<double>(sphere.directions.size()));
    for (Size axis = 0; axis < 3; ++axis) {
      simd::ElasticNode& node = nodes.emplace_back();
      (sphere.centre + normal * sphere.radius).storeTo(node.position);
      normal.storeTo(node.normal);
      node.row[axis] = root;
      node.column[axis] = 1;
      node.traction = root;
      node.force = {0, root / solid_.length};
    }
  }
  return std::make_unique<ElasticBlocks>(std::move(nodes), own, solid_.waves);
}

double NavierOperator::productBytes(bool isSingle) const {
  Size entries = 0;
  for (Size patch = 0; patch < surface_->patches.size(); ++patch)
    entries += 3 * nodesNear(patch).size() * unknownsPerNode * surface_->patches[patch].nodeCount;
  return static_cast<double>(entries * sizeof(Complex)) / (isSingle ? 2 : 1);
}

}  // namespace echolu
