#include "equation/near_field.hpp"

#include <numeric>

#include "equation/patch_quadrature.hpp"
#include "surface/point_index.hpp"

namespace echolu {

template <class Real>
NearField<Real>::NearField(const Equation& equation, const Targets& targets, Team& team)
    : surface_(equation.surface), blocks_(surface_->patches.size()) {
  const PointIndex index(positionsOf(targets.nodes));

  team.parallelFor(blocks_.size(), [&](Size number) {
    const Patch& patch = surface_->patches[number];
    Block& block = blocks_[number];
    block.targets = index.within(patch.centre, equation.plan(number).nearRadius * patch.radius);
    if (block.targets.empty()) return;
    block.targets.shrink_to_fit();
    block.values = Matrix<std::complex<Real>>::copyOf(
        PatchQuadrature(equation, number, targets).integrate(block.targets).view());
    team.report(static_cast<double>(number) / static_cast<double>(blocks_.size()));
  });
  linkTargets(targets.nodes.size());
}

template <class Real>
void NearField<Real>::linkTargets(Size targetCount) {
  firstLink_.assign(targetCount + 1, 0);
  for (const Block& block : blocks_) {
    for (const Index target : block.targets) ++firstLink_[target + 1];
  }
  std::partial_sum(firstLink_.begin(), firstLink_.end(), firstLink_.begin());
  links_.resize(firstLink_.back());
  std::vector<Size> next = firstLink_;
  for (Size patch = 0; patch < blocks_.size(); ++patch) {
    for (Size place = 0; place < blocks_[patch].targets.size(); ++place) {
      links_[next[blocks_[patch].targets[place]]++] = {static_cast<Index>(patch),
                                                       static_cast<Index>(place)};
    }
  }
}

template class NearField<float>;
template class NearField<double>;

}  // namespace echolu
