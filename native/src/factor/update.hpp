#pragma once

#include <span>
#include <vector>

#include "core/matrix.hpp"

namespace echolu {

// What earlier eliminations added to the block between two cells. When cells merge, their updates
// stay apart as pieces until the merged block is needed, since much of it is still zero.
template <class T>
class Update {
 public:
  [[nodiscard]] bool isZero() const { return pieces_.empty(); }

  // Takes over the pieces of `other`, whose block lies at this offset.
  void absorb(Update& other, Size row, Size column) {
    for (Piece& piece : other.pieces_) {
      pieces_.push_back({piece.row + row, piece.column + column, std::move(piece.values)});
    }
    other.pieces_.clear();
  }

  // Adds its columns from `first` on to those of `part`.
  template <class To>
  void addTo(View<To> part, Size first = 0) const {
    for (const auto& [firstRow, firstColumn, values] : pieces_) {
      const Size end = std::min(firstColumn + values.columns, first + part.columns);
      for (Size column = std::max(firstColumn, first); column < end; ++column) {
        To* to = &part(firstRow, column - first);
        const T* from = values.column(column - firstColumn);
        for (Size row = 0; row < values.rows; ++row) to[row] += from[row];
      }
    }
  }

  // The whole block, to read or to add to.
  View<T> whole(Size rows, Size columns) {
    if (pieces_.size() != 1 || pieces_[0].values.rows != rows ||
        pieces_[0].values.columns != columns) {
      auto merged = Matrix<T>::zeros(rows, columns);
      addTo(merged.view());
      assign(std::move(merged));
    }
    return pieces_[0].values;
  }

  void assign(Matrix<T> values) {
    pieces_.clear();
    if (!values.empty()) pieces_.push_back({0, 0, std::move(values)});
  }

  // Both need the block to be whole or zero.
  void keepRows(std::span<const Index> rows) {
    if (isZero()) return;
    const View<T> from = pieces_[0].values;
    Matrix<T> kept(rows.size(), from.columns);
    for (Size column = 0; column < from.columns; ++column) {
      for (Size row = 0; row < rows.size(); ++row) kept(row, column) = from(rows[row], column);
    }
    assign(std::move(kept));
  }

  void keepColumns(std::span<const Index> columns) {
    if (isZero()) return;
    const View<T> from = pieces_[0].values;
    Matrix<T> kept(from.rows, columns.size());
    for (Size column = 0; column < columns.size(); ++column) {
      std::copy_n(from.column(columns[column]), from.rows, kept.column(column));
    }
    assign(std::move(kept));
  }

 private:
  struct Piece {
    Size row = 0;
    Size column = 0;
    Matrix<T> values;
  };

  std::vector<Piece> pieces_;
};

}  // namespace echolu
