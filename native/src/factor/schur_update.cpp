#include "factor/schur_update.hpp"

#include <memory>

#include "core/panels.hpp"
#include "factor/schur_side.hpp"

namespace echolu {
namespace {

// The terms to a band. The product of two bands still fits the cache that it is gathered from.
constexpr Size bandWidth = 256;
constexpr Size columnsPerTask = 48;

// The sum of squared bounds that may be left out. Two terms of this length are nearly orthogonal,
// so the square of their product is under its bound by about the length.
double allowanceFor(double threshold, Size length) {
  const auto count = static_cast<double>(length);
  return threshold * threshold * count * std::clamp(count / 2, 1.0, 150.0);
}

template <class Real>
class SchurUpdate final : public DeferredUpdate {
 public:
  using Entry = std::complex<Real>;

  // A deferred update goes block by block, so each of its shares is a band.
  SchurUpdate(Workspace<Real>& workspace, Index box, SchurFactor<Real> lower,
              SchurFactor<Real> upper, double threshold, Team& team)
      : workspace_(workspace),
        rows_(workspace, box, {lower.bases, std::move(lower.shares)},
              workspace.defersUpdates() ? 0 : bandWidth, team),
        columns_(workspace, box, {upper.bases, std::move(upper.shares)},
                 workspace.defersUpdates() ? 0 : bandWidth, team),
        negligible_(negligibleProduct(rows_.strengths, columns_.strengths,
                                      allowanceFor(threshold, lower.bases.rows))) {
    // The lists of pairs grow here, before the threads part.
    for (Size row = 0; row < rows_.shares.size(); ++row) {
      for (Size column = 0; column < columns_.shares.size(); ++column) {
        const Index down = rows_.shares[row].cell;
        const Index across = columns_.shares[column].cell;
        const bool counts = (down != box || across != box) &&
                            rows_.strongest[row] * columns_.strongest[column] > negligible_;
        updates_.push_back(counts ? &workspace.update(down, across) : nullptr);
      }
    }
    pack(lower.bases, upper.bases, team);
  }

  void subtractAll(Team& team) const {
    const Size across = columns_.bands.size();
    team.parallelFor(rows_.bands.size() * across,
                     [&](Size task) { subtractBands(task / across, task % across, team); });
  }

  void subtractBlock(Index row, Index column, Team& team) const override {
    const Size down = rows_.shareOf(row);
    const Size across = columns_.shareOf(column);
    if (down < rows_.shares.size() && across < columns_.shares.size())
      subtractBands(down, across, team);
  }

  void forget(Index cell) override {
    if (const Size row = rows_.shareOf(cell); row < rows_.shares.size()) {
      bandPanels_[row] = {};
      sharePanels_[row] = {};
    }
    if (const Size column = columns_.shareOf(cell); column < columns_.shares.size()) {
      bandBases_[column] = {};
      columns_.shares[column].coefficients = {};
    }
  }

 private:
  void pack(View<Entry> lower, View<Entry> upper, Team& team) {
    const Life life = workspace_.defersUpdates() ? Life::lasting : Life::temporary;
    sharePanels_.resize(rows_.shares.size());
    bandPanels_.resize(rows_.bands.size());
    bandBases_.resize(columns_.bands.size());
    team.parallelFor(sharePanels_.size() + bandPanels_.size() + bandBases_.size(), [&](Size task) {
      if (task < sharePanels_.size()) {
        Matrix<Entry>& coefficients = rows_.shares[task].coefficients;
        sharePanels_[task] = Panels<Real>(Selection<Real>(coefficients).transposed(), life);
        coefficients = {};
      } else if ((task -= sharePanels_.size()) < bandPanels_.size()) {
        bandPanels_[task] = Panels<Real>(
            Selection<Real>(lower).withColumns(rows_.bands[task].terms).transposed(), life);
      } else {
        const std::vector<Index>& terms = columns_.bands[task -= bandPanels_.size()].terms;
        bandBases_[task] = Matrix<Entry>::make(upper.rows, terms.size(), life);
        for (Size rank = 0; rank < terms.size(); ++rank)
          std::copy_n(upper.column(terms[rank]), upper.rows, bandBases_[task].column(rank));
      }
    });
  }

  [[nodiscard]] Update<Entry>* updateOf(Size row, Size column) const {
    return updates_[row * columns_.shares.size() + column];
  }

  void subtractBands(Size rowBand, Size columnBand, Team& team) const {
    const Band& down = rows_.bands[rowBand];
    const Band& along = columns_.bands[columnBand];
    std::vector<std::pair<Size, Size>> pairs;
    for (Size column = along.firstShare; column < along.lastShare; ++column) {
      for (Size row = down.firstShare; row < down.lastShare; ++row) {
        if (updateOf(row, column) != nullptr) pairs.emplace_back(row, column);
      }
    }
    if (pairs.empty()) return;
    const Matrix<Entry> cores = multiplyBands(rowBand, columnBand, team);
    team.parallelFor(pairs.size(), [&](Size pair) {
      subtractPair(cores, pairs[pair].first, pairs[pair].second);
    });
  }

  // The products of their terms, with zero for those that are negligible. The rest are a staircase.
  [[nodiscard]] Matrix<Entry> multiplyBands(Size rowBand, Size columnBand, Team& team) const {
    const std::vector<Index>& down = rows_.bands[rowBand].terms;
    std::vector<Index> heights;
    for (Size height = down.size(); const Index term : columns_.bands[columnBand].terms) {
      while (height > 0 &&
             rows_.strengths[down[height - 1]] * columns_.strengths[term] <= negligible_)
        --height;
      if (height > 0) heights.push_back(static_cast<Index>(height));
    }
    auto cores = Matrix<Entry>::temporary(down.size(), heights.size());
    team.parallelRanges(heights.size(), columnsPerTask, [&](Size first, Size count) {
      bandPanels_[rowBand].multiply(bandBases_[columnBand].columnRange(first, count),
                                    cores.columnRange(first, count), &heights[first]);
      for (Size column = first; column < first + count; ++column)
        std::fill(cores.column(column) + heights[column], cores.column(column) + heights.front(),
                  Entry{});
    });
    return cores;
  }

  // Where both shares have a low rank, the last and largest product has the lower one inside.
  void subtractPair(View<Entry> cores, Size row, Size column) const {
    const Share<Real>& down = rows_.shares[row];
    const Share<Real>& across = columns_.shares[column];
    const Needed left = rows_.neededOf(row, columns_.strongest[column], negligible_);
    const Needed right = columns_.neededOf(column, rows_.strongest[row], negligible_);
    const View<Entry> block = updateOf(row, column)
                                  ->whole(workspace_.cells[down.cell].active.size(),
                                          workspace_.cells[across.cell].active.size());
    const auto part = Selection<Real>(block).withRows(left.places).withColumns(right.places);
    const auto core = Selection<Real>(cores).withRows(left.ranks).withColumns(right.ranks);
    const auto forEachEntry = [&](const auto& use) {
      for (Size j = 0; j < right.ranks.size(); ++j) {
        const Entry* values = cores.column(right.ranks[j]);
        for (Size i = 0; i < left.ranks.size(); ++i) use(i, j, values[left.ranks[i]]);
      }
    };
    const auto gathered = [&] {
      auto values = Matrix<Entry>::temporary(left.ranks.size(), right.ranks.size());
      forEachEntry([&](Size i, Size j, Entry value) { values(i, j) = value; });
      return values;
    };
    if (!across.hasLowRank() && !down.hasLowRank()) {
      forEachEntry(
          [&](Size i, Size j, Entry value) { block(left.places[i], right.places[j]) -= value; });
      return;
    }
    if (!across.hasLowRank()) {
      sharePanels_[row].subtractProduct(gathered(), part);
      return;
    }
    const View<Entry> coefficients = across.coefficients.rowRange(0, right.ranks.size());
    if (!down.hasLowRank()) {
      Panels<Real>(core).subtractProduct(coefficients, part);
    } else if (left.ranks.size() < right.ranks.size()) {
      const auto expanded = Matrix<Entry>::temporary(left.ranks.size(), coefficients.columns);
      Panels<Real>(core).multiply(coefficients, expanded);
      sharePanels_[row].subtractProduct(expanded, part);
    } else {
      sharePanels_[row].times(gathered()).subtractProduct(coefficients, part);
    }
  }

  const Workspace<Real>& workspace_;
  SchurSide<Real> rows_;
  SchurSide<Real> columns_;
  float negligible_;
  // By row and then by column, and null for a pair of shares that adds nothing.
  std::vector<Update<Entry>*> updates_;
  // The bases of the rows and of the columns, in the order of their bands.
  std::vector<Panels<Real>> bandPanels_;
  std::vector<Matrix<Entry>> bandBases_;
  // The transposed coefficients of the rows.
  std::vector<Panels<Real>> sharePanels_;
};

}  // namespace

template <class Real>
void subtractSchurComplement(Workspace<Real>& workspace, Index box, SchurFactor<Real> lower,
                             SchurFactor<Real> upper, double threshold, Team& team) {
  auto update = std::make_unique<SchurUpdate<Real>>(workspace, box, std::move(lower),
                                                    std::move(upper), threshold, team);
  if (workspace.defersUpdates()) {
    workspace.defer(std::move(update));
  } else {
    update->subtractAll(team);
  }
}

template void subtractSchurComplement(Workspace<float>&, Index, SchurFactor<float>,
                                      SchurFactor<float>, double, Team&);
template void subtractSchurComplement(Workspace<double>&, Index, SchurFactor<double>,
                                      SchurFactor<double>, double, Team&);

}  // namespace echolu
