#pragma once

#include <vector>

#include "core/team.hpp"
#include "operator/operator.hpp"

namespace echolu {

// The corrected entries of an operator, computed once and then read by row or by column.
template <class Real>
class Corrections {
 public:
  Corrections(const CorrectedEntries& entries, Team& team);

  // The columns of a group are corrected in the same rows.
  [[nodiscard]] Index groupOf(Index column) const { return groupOf_[column]; }

  // visit(column, value) for each corrected entry of one row.
  template <class Visit>
  void visitRow(Size row, const Visit& visit) const {
    for (Size link = firstLink_[row]; link < firstLink_[row + 1]; ++link) {
      const auto [group, place] = links_[link];
      const View<std::complex<Real>> values = blocks_[group].values;
      for (Size offset = 0; offset < values.rows; ++offset) {
        visit(static_cast<Index>(groupStarts_[group] + offset), values(offset, place));
      }
    }
  }

  // visit(row, value) for each corrected entry of one column.
  template <class Visit>
  void visitColumn(Index column, const Visit& visit) const {
    const Block& block = blocks_[groupOf_[column]];
    const Size offset = column - groupStarts_[groupOf_[column]];
    for (Size place = 0; place < block.rows.size(); ++place) {
      visit(block.rows[place], block.values(offset, place));
    }
  }

 private:
  // A CorrectedBlock in this precision, and transposed.
  struct Block {
    std::vector<Index> rows;
    Matrix<std::complex<Real>> values;
  };
  struct Link {
    Index group;
    Index place;
  };

  void linkRows(Size rowCount);

  std::vector<Index> groupStarts_;
  std::vector<Index> groupOf_;
  std::vector<Block> blocks_;
  std::vector<Size> firstLink_;
  std::vector<Link> links_;
};

}  // namespace echolu
