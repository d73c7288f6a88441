#include "equation/local_blocks.hpp"

#include "core/errors.hpp"

namespace echolu {

void LocalBlocks::add(const Surface& surface, std::span<const Index> rowPatches,
                      std::span<const Index> columnPatches, std::span<const double> values) {
  const std::vector<Patch>& patches = surface.patches;
  require(rowPatches.size() == columnPatches.size(), "Each block needs two patches");
  byColumn_.resize(patches.size());
  Size next = values_.size();
  for (Size block = 0; block < rowPatches.size(); ++block) {
    require(std::max(rowPatches[block], columnPatches[block]) < patches.size(),
            "A block's patch is out of range");
    const Patch& rows = patches[rowPatches[block]];
    const Patch& columns = patches[columnPatches[block]];
    byColumn_[columnPatches[block]].push_back({rows.firstNode, rows.firstNode + rows.nodeCount,
                                               columns.firstNode,
                                               columns.firstNode + columns.nodeCount, next});
    next += rows.nodeCount * columns.nodeCount;
  }
  values_.insert(values_.end(), values.begin(), values.end());
  require(next == values_.size(), "The values do not fill the blocks");
}

void LocalBlocks::addProduct(View<Complex> from, View<Complex> to) const {
  for (Size patch = 0; patch < byColumn_.size(); ++patch) {
    visitPatch(patch, [&](Size row, Size column, double value) {
      for (Size vector = 0; vector < from.rows; ++vector)
        to(vector, row) += value * from(vector, column);
    });
  }
}

}  // namespace echolu
