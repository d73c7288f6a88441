#include "factor/schur_update.hpp"

#include "core/lapack.hpp"

namespace echolu {
namespace {

using lapack::Op;

// One product spans several small cells, and still fits the cache that it is scattered from.
constexpr Size productHeight = 384;
constexpr Size productWidth = 192;

// Consecutive shares, and the columns of their bases.
struct Band {
  Size firstShare = 0;
  Size lastShare = 0;
  Size first = 0;
  Size size = 0;
};

template <class Real>
std::vector<Band> bandsOf(const std::vector<Share<Real>>& shares, Size limit) {
  std::vector<Band> bands;
  for (Size index = 0; index < shares.size(); ++index) {
    const Size size = shares[index].width;
    if (bands.empty() || bands.back().size + size > limit) {
      bands.push_back({index, index, shares[index].first, 0});
    }
    bands.back().lastShare = index + 1;
    bands.back().size += size;
  }
  return bands;
}

template <class Real, class Entry = std::complex<Real>>
void subtractScattered(View<Entry> from, const Share<Real>& rows, const Share<Real>& columns,
                       View<Entry> block) {
  const Index* places = rows.places.data();
  for (Size column = 0; column < from.columns; ++column) {
    const Entry* values = from.column(column);
    Entry* to = block.column(columns.places[column]);
    if (from.rows == block.rows) {
      for (Size row = 0; row < from.rows; ++row) to[row] -= values[row];
    } else {
      for (Size row = 0; row < from.rows; ++row) to[places[row]] -= values[row];
    }
  }
}

// block(rows, columns) −= op(left) right
template <class Real, class Entry = std::complex<Real>>
void subtractProduct(View<Entry> left, Op op, View<Entry> right, const Share<Real>& rows,
                     const Share<Real>& columns, View<Entry> block) {
  if (block.rows == rows.places.size() && block.columns == columns.places.size()) {
    lapack::multiply(-1, left, op, right, Op::plain, 1, block);
    return;
  }
  const auto product = Matrix<Entry>::brief(rows.places.size(), columns.places.size());
  lapack::multiply<Entry>(1, left, op, right, Op::plain, 0, product);
  subtractScattered<Real, Entry>(product, rows, columns, block);
}

// `core` is the product of the two bases. The last and largest product has the lower rank inside.
template <class Real, class Entry = std::complex<Real>>
void subtractExpanded(View<Entry> core, const Share<Real>& rows, const Share<Real>& columns,
                      View<Entry> block) {
  const View<Entry> down = rows.coefficients;
  const View<Entry> across = columns.coefficients;
  if (down.empty() && across.empty()) {
    subtractScattered(core, rows, columns, block);
  } else if (down.empty()) {
    subtractProduct(core, Op::plain, across, rows, columns, block);
  } else if (across.empty()) {
    subtractProduct(down, Op::transposed, core, rows, columns, block);
  } else if (down.rows < across.rows) {
    const auto right = Matrix<Entry>::brief(down.rows, across.columns);
    lapack::multiply<Entry>(1, core, Op::plain, across, Op::plain, 0, right);
    subtractProduct(down, Op::transposed, right.view(), rows, columns, block);
  } else {
    const auto left = Matrix<Entry>::brief(down.columns, across.rows);
    lapack::multiply<Entry>(1, down, Op::transposed, core, Op::plain, 0, left);
    subtractProduct(left.view(), Op::plain, across, rows, columns, block);
  }
}

}  // namespace

template <class Real>
void subtractSchurComplement(Workspace<Real>& workspace, Index box, SchurFactor<Real> lower,
                             SchurFactor<Real> upper, Team& team) {
  using Entry = std::complex<Real>;
  const std::vector<Share<Real>>& rows = lower.shares;
  const std::vector<Share<Real>>& columns = upper.shares;
  // The lists of pairs grow here, before the threads part.
  std::vector<Update<Entry>*> updates;
  for (const auto& row : rows) {
    for (const auto& column : columns) updates.push_back(&workspace.update(row.cell, column.cell));
  }
  const auto blockOf = [&](Size row, Size column) {
    return updates[row * columns.size() + column]->whole(
        workspace.cells[rows[row].cell].active.size(),
        workspace.cells[columns[column].cell].active.size());
  };
  const auto isOwn = [&](Size row, Size column) {
    return rows[row].cell == box && columns[column].cell == box;
  };

  const std::vector<Band> rowBands = bandsOf(rows, productHeight);
  const std::vector<Band> columnBands = bandsOf(columns, productWidth);
  team.parallelFor(rowBands.size() * columnBands.size(), [&](Size task) {
    const Band& down = rowBands[task / columnBands.size()];
    const Band& across = columnBands[task % columnBands.size()];
    const View<Entry> left = lower.bases.columnRange(down.first, down.size);
    const View<Entry> right = upper.bases.columnRange(across.first, across.size);
    if (down.lastShare == down.firstShare + 1 && across.lastShare == across.firstShare + 1) {
      if (isOwn(down.firstShare, across.firstShare)) return;
      const auto& row = rows[down.firstShare];
      const auto& column = columns[across.firstShare];
      if (row.coefficients.empty() && column.coefficients.empty()) {
        subtractProduct(left, Op::transposed, right, row, column,
                        blockOf(down.firstShare, across.firstShare));
        return;
      }
    }
    const auto cores = Matrix<Entry>::brief(down.size, across.size);
    lapack::multiply<Entry>(1, left, Op::transposed, right, Op::plain, 0, cores);
    for (Size column = across.firstShare; column < across.lastShare; ++column) {
      for (Size row = down.firstShare; row < down.lastShare; ++row) {
        if (isOwn(row, column)) continue;
        team.throwIfCancelled();
        subtractExpanded(
            cores.block(rows[row].first - down.first, columns[column].first - across.first,
                        rows[row].width, columns[column].width),
            rows[row], columns[column], blockOf(row, column));
      }
    }
  });
}

template void subtractSchurComplement(Workspace<float>&, Index, SchurFactor<float>,
                                      SchurFactor<float>, Team&);
template void subtractSchurComplement(Workspace<double>&, Index, SchurFactor<double>,
                                      SchurFactor<double>, Team&);

}  // namespace echolu
