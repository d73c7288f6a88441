#pragma once

#include <span>
#include <vector>

#include "core/matrix.hpp"
#include "surface/surface.hpp"

namespace echolu {

// Real entries between some pairs of patches, which no kernel gives.
class LocalBlocks {
 public:
  // `values` has the blocks one after another, each column after column.
  void add(const Surface& surface, std::span<const Index> rowPatches,
           std::span<const Index> columnPatches, std::span<const double> values);

  [[nodiscard]] bool empty() const { return byColumn_.empty(); }

  // visit(row, column, value) for each entry in the columns of one patch. An entry may come twice.
  template <class Visit>
  void visitPatch(Size patch, const Visit& visit) const {
    if (empty()) return;
    for (const Block& block : byColumn_[patch]) {
      auto value = values_.begin() + static_cast<std::ptrdiff_t>(block.firstValue);
      for (Size column = block.firstColumn; column < block.lastColumn; ++column) {
        for (Size row = block.firstRow; row < block.lastRow; ++row) visit(row, column, *value++);
      }
    }
  }

  // to += these entries times from. Both have a row for each vector, and a column for each unknown.
  void addProduct(View<Complex> from, View<Complex> to) const;

 private:
  struct Block {
    Size firstRow, lastRow, firstColumn, lastColumn, firstValue;
  };

  std::vector<std::vector<Block>> byColumn_;
  std::vector<double> values_;
};

}  // namespace echolu
