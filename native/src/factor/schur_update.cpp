#include "factor/schur_update.hpp"

#include "core/lapack.hpp"

namespace echolu {
namespace {

// One product spans several small cells, and still fits the cache that it is scattered from.
constexpr Size productHeight = 384;
constexpr Size productWidth = 192;

// Consecutive shares, and the rows or columns that they cover.
struct Band {
  Size firstShare = 0;
  Size lastShare = 0;
  Size first = 0;
  Size size = 0;
};

std::vector<Band> bandsOf(const std::vector<Share>& shares, Size limit) {
  std::vector<Band> bands;
  for (Size index = 0; index < shares.size(); ++index) {
    const Size size = shares[index].places.size();
    if (bands.empty() || bands.back().size + size > limit) {
      bands.push_back({index, index, shares[index].first, 0});
    }
    bands.back().lastShare = index + 1;
    bands.back().size += size;
  }
  return bands;
}

template <class T>
void subtractScattered(View<T> from, const Share& rows, const Share& columns, View<T> block) {
  const Index* places = rows.places.data();
  for (Size column = 0; column < from.columns; ++column) {
    const T* values = from.column(column);
    T* to = block.column(columns.places[column]);
    if (from.rows == block.rows) {
      for (Size row = 0; row < from.rows; ++row) to[row] -= values[row];
    } else {
      for (Size row = 0; row < from.rows; ++row) to[places[row]] -= values[row];
    }
  }
}

}  // namespace

template <class Real>
void subtractSchurComplement(Workspace<Real>& workspace, Index box, View<std::complex<Real>> lower,
                             const std::vector<Share>& rows, View<std::complex<Real>> upper,
                             const std::vector<Share>& columns, Team& team) {
  using Entry = std::complex<Real>;
  // The lists of pairs grow here, before the threads part.
  std::vector<Update<Entry>*> updates;
  for (const Share& row : rows) {
    for (const Share& column : columns) updates.push_back(&workspace.update(row.cell, column.cell));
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
    const auto multiplyInto = [&](double alpha, double beta, View<Entry> product) {
      lapack::multiply<Entry>(alpha, lower.columnRange(down.first, down.size),
                              lapack::Op::transposed, upper.columnRange(across.first, across.size),
                              lapack::Op::plain, beta, product);
    };
    if (down.lastShare == down.firstShare + 1 && across.lastShare == across.firstShare + 1) {
      if (isOwn(down.firstShare, across.firstShare)) return;
      const View<Entry> block = blockOf(down.firstShare, across.firstShare);
      if (block.rows == down.size && block.columns == across.size) {
        multiplyInto(-1, 1, block);
        return;
      }
    }
    const Matrix<Entry> product(down.size, across.size);
    multiplyInto(1, 0, product);
    for (Size column = across.firstShare; column < across.lastShare; ++column) {
      for (Size row = down.firstShare; row < down.lastShare; ++row) {
        if (isOwn(row, column)) continue;
        subtractScattered(
            product.block(rows[row].first - down.first, columns[column].first - across.first,
                          rows[row].places.size(), columns[column].places.size()),
            rows[row], columns[column], blockOf(row, column));
      }
    }
  });
}

template void subtractSchurComplement(Workspace<float>&, Index, View<std::complex<float>>,
                                      const std::vector<Share>&, View<std::complex<float>>,
                                      const std::vector<Share>&, Team&);
template void subtractSchurComplement(Workspace<double>&, Index, View<Complex>,
                                      const std::vector<Share>&, View<Complex>,
                                      const std::vector<Share>&, Team&);

}  // namespace echolu
