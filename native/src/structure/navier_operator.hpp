#pragma once

#include "operator/operator.hpp"
#include "surface/close_rules.hpp"

namespace echolu {

// Somigliana's identity on the surface of a solid, whose normals point out of it:
//     ½u + ∫ T u + ∫ U n q / ℓ = 0,   ½ (q − ζ n·u) = the load.
// Each node has the three components of u, and then q, which is the pressure times ℓ/μ. As an
// unknown, q lets one solve take a load to the motion, with no product. All are times √weight.
class NavierOperator final : public Operator {
 public:
  static constexpr Size unknownsPerNode = 4;

  struct Solid {
    simd::ElasticWaves waves;
    // ℓ and ζ.
    double length;
    Complex layer;
  };

  NavierOperator(std::shared_ptr<const Surface> surface, std::vector<QuadraturePlan> plans,
                 Solid solid);

  [[nodiscard]] std::span<const Point> positions() const override { return positions_; }
  [[nodiscard]] Complex diagonal(Index /*unknown*/) const override { return 0.5; }
  [[nodiscard]] CorrectedEntries corrections() const override;
  [[nodiscard]] std::unique_ptr<Blocks> blocks(std::span<const Index> others, Size own,
                                               const ProxySphere& sphere) const override;
  [[nodiscard]] double productBytes(bool isSingle) const override;

  // ∫ U t in every row, for a traction over μ on one patch, with x, y, z at each of its nodes.
  [[nodiscard]] std::vector<Complex> tractionLoad(Size patch,
                                                  std::span<const Complex> traction) const;

 private:
  class Quadrature;

  [[nodiscard]] std::vector<Index> nodesNear(Size patch) const;
  [[nodiscard]] CorrectedBlock correctedBlock(Size patch) const;
  [[nodiscard]] simd::ElasticNode nodeOf(Index unknown) const;

  std::shared_ptr<const Surface> surface_;
  std::vector<QuadraturePlan> plans_;
  Solid solid_;
  std::vector<Point> positions_;
};

}  // namespace echolu
