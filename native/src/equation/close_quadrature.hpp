#pragma once

#include "equation/equation.hpp"
#include "simd/dispatch.hpp"
#include "surface/close_rules.hpp"

namespace echolu {

// An equation's integrals over one patch, for targets on it or close to it.
class CloseQuadrature final : public CloseRules {
 public:
  CloseQuadrature(const Equation& equation, Size patch, const Targets& targets, bool allowsSingle);

  // ∫ kernel × monomial for one image of a target, as a row.
  void integrate(Index target, Size image, View<Complex> moments);

 private:
  // The target's place relative to the patch, its a and b, and the patch's c and d, in one domain.
  struct Pair {
    simd::Node node;
    simd::Scalar wavenumber;
  };

  void addImage(Index target, Size image);
  void add(std::span<const float* const> blocks, Point position) override {
    addIn(blocks, position);
  }
  void add(std::span<const double* const> blocks, Point position) override {
    addIn(blocks, position);
  }
  template <class Real>
  void addIn(std::span<const Real* const> blocks, Point position) {
    for (Pair& pair : pairs_) {
      position.storeTo(pair.node.position);
      simd::kernelsIn<Real>().addMoments(blocks.data(), blocks.size(), patch_.nodeCount, pair.node,
                                         pair.wavenumber, moments_.data());
    }
  }

  const Equation& equation_;
  const Targets& targets_;
  // The kernels of the target at hand.
  std::vector<Pair> pairs_;
  std::vector<simd::Scalar> moments_;
};

}  // namespace echolu
