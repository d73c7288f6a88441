#pragma once

#include <vector>

#include "core/team.hpp"
#include "equation/equation.hpp"

namespace echolu {

// The entries that replace the plain kernel where a target is near a patch, without the jump term.
template <class Real>
class NearField {
 public:
  NearField(const Equation& equation, const Targets& targets, Team& team);

  // visit(unknown, value) for each corrected entry of one target's row.
  template <class Visit>
  void visitRow(Size target, const Visit& visit) const {
    for (Size link = firstLink_[target]; link < firstLink_[target + 1]; ++link) {
      const auto [patch, place] = links_[link];
      const View<std::complex<Real>> values = blocks_[patch].values;
      const Size firstNode = surface_->patches[patch].firstNode;
      for (Size node = 0; node < values.rows; ++node) {
        visit(static_cast<Index>(firstNode + node), values(node, place));
      }
    }
  }

  // visit(target, value) for each corrected entry of one unknown's column.
  template <class Visit>
  void visitColumn(Index unknown, const Visit& visit) const {
    const Index patch = surface_->patchOfNode[unknown];
    const Block& block = blocks_[patch];
    const Size node = unknown - surface_->patches[patch].firstNode;
    for (Size place = 0; place < block.targets.size(); ++place) {
      visit(block.targets[place], block.values(node, place));
    }
  }

 private:
  // One patch: a column of values per target.
  struct Block {
    std::vector<Index> targets;
    Matrix<std::complex<Real>> values;
  };
  struct Link {
    Index patch;
    Index place;
  };

  void linkTargets(Size targetCount);

  std::shared_ptr<const Surface> surface_;
  std::vector<Block> blocks_;
  std::vector<Size> firstLink_;
  std::vector<Link> links_;
};

}  // namespace echolu
