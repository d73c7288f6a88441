#include "operator/corrections.hpp"

#include <numeric>

namespace echolu {

template <class Real>
Corrections<Real>::Corrections(const CorrectedEntries& entries, Team& team)
    : groupStarts_(entries.groupStarts), blocks_(groupStarts_.size() - 1) {
  for (Index group = 0; group < blocks_.size(); ++group) {
    groupOf_.resize(groupStarts_[group + 1], group);
  }
  team.parallelFor(blocks_.size(), [&](Size group) {
    CorrectedBlock block = entries.block(group);
    if (block.rows.empty()) return;
    block.rows.shrink_to_fit();
    blocks_[group] = {std::move(block.rows), {block.values.columns, block.values.rows}};
    transposeInto(block.values.view(), blocks_[group].values.view());
    team.report(static_cast<double>(group) / static_cast<double>(blocks_.size()));
  });
  linkRows(entries.rowCount);
}

template <class Real>
void Corrections<Real>::linkRows(Size rowCount) {
  firstLink_.assign(rowCount + 1, 0);
  for (const Block& block : blocks_) {
    for (const Index row : block.rows) ++firstLink_[row + 1];
  }
  std::partial_sum(firstLink_.begin(), firstLink_.end(), firstLink_.begin());
  links_.resize(firstLink_.back());
  std::vector<Size> next = firstLink_;
  for (Size group = 0; group < blocks_.size(); ++group) {
    for (Size place = 0; place < blocks_[group].rows.size(); ++place) {
      links_[next[blocks_[group].rows[place]]++] = {static_cast<Index>(group),
                                                    static_cast<Index>(place)};
    }
  }
}

template class Corrections<float>;
template class Corrections<double>;

}  // namespace echolu
