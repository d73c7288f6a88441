#pragma once

#include "equation/equation.hpp"
#include "operator/operator.hpp"

namespace echolu {

// The accurate entries where a row is near a patch, with the local blocks and without the jump
// term. The equation must outlive the result.
CorrectedEntries nearField(const Equation& equation);

// An equation's matrix.
class HelmholtzOperator final : public CheckedOperator {
 public:
  // A rough operator computes its plain entries in single precision.
  HelmholtzOperator(std::shared_ptr<const Equation> equation, bool isRough);

  [[nodiscard]] std::span<const Point> positions() const override {
    return equation_->surface->points;
  }
  [[nodiscard]] Complex diagonal(Index unknown) const override {
    return equation_->diagonal(unknown);
  }
  [[nodiscard]] CorrectedEntries corrections() const override { return nearField(*equation_); }
  [[nodiscard]] std::unique_ptr<Blocks> blocks(std::span<const Index> others, Size own,
                                               const ProxySphere& sphere) const override;
  [[nodiscard]] Matrix<Complex> rowsTimes(std::span<const Index> rows, View<Complex> vectors,
                                          double tolerance, Team& team) const override;
  [[nodiscard]] double productBytes(bool isSingle) const override;
  [[nodiscard]] std::shared_ptr<Product> product(bool isSingle, double mostBytes,
                                                 const Product* earlier, Team& team) const override;

 private:
  std::shared_ptr<const Equation> equation_;
  bool isRough_;
  // The root mean squares of |a|, |b|, |c| and |d|, by domain.
  std::vector<std::array<double, 4>> typical_;
};

}  // namespace echolu
