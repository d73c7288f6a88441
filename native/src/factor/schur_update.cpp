#include "factor/schur_update.hpp"

#include <numeric>

#include "core/panels.hpp"
#include "factor/strengths.hpp"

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

// Consecutive shares, with their terms from the strongest down.
struct Band {
  Size firstShare = 0;
  Size lastShare = 0;
  std::vector<Index> terms;
};

// What the product with another share needs of one share.
struct Needed {
  // The terms, as places in their band.
  std::vector<Index> ranks;
  // In the cell.
  std::vector<Index> places;
};

// One direction of the update.
template <class Real>
struct Side : SchurFactor<Real> {
  Side(const Workspace<Real>& workspace, Index box, SchurFactor<Real> factor, Team& team)
      : SchurFactor<Real>(factor),
        strengths(strengthsOf(workspace, factor, team)),
        rankOf(strengths.size()) {
    for (Size index = 0; index < factor.shares.size(); ++index) {
      const Share<Real>& share = factor.shares[index];
      if (bands.empty() || factor.shares[index - 1].cell == box ||
          bands.back().terms.size() + share.width > bandWidth) {
        bands.push_back({index, index, {}});
      }
      bands.back().lastShare = index + 1;
      float most = 0;
      for (auto term = static_cast<Index>(share.first); term < share.first + share.width; ++term) {
        bands.back().terms.push_back(term);
        most = std::max(most, strengths[term]);
      }
      strongest.push_back(most);
    }
    team.parallelFor(bands.size(), [&](Size band) {
      std::vector<Index>& terms = bands[band].terms;
      std::ranges::stable_sort(terms, std::greater{}, [&](Index term) { return strengths[term]; });
      for (Index rank = 0; rank < terms.size(); ++rank) rankOf[terms[rank]] = rank;
    });
  }

  [[nodiscard]] Needed neededOf(Size index, float partner, float negligible) const {
    const Share<Real>& share = this->shares[index];
    Needed needed{{}, share.coefficients.empty() ? std::vector<Index>() : share.places};
    for (Size term = 0; term < share.width; ++term) {
      if (strengths[share.first + term] * partner <= negligible) continue;
      needed.ranks.push_back(rankOf[share.first + term]);
      if (share.coefficients.empty()) needed.places.push_back(share.places[term]);
    }
    return needed;
  }

  std::vector<float> strengths;
  // Per term, its place in its band.
  std::vector<Index> rankOf;
  // Per share.
  std::vector<float> strongest;
  std::vector<Band> bands;
};

template <class Real>
class SchurUpdate {
 public:
  using Entry = std::complex<Real>;

  SchurUpdate(Workspace<Real>& workspace, Index box, SchurFactor<Real> lower,
              SchurFactor<Real> upper, double threshold, Team& team)
      : workspace_(workspace),
        team_(team),
        rows_(workspace, box, lower, team),
        columns_(workspace, box, upper, team),
        negligible_(negligibleProduct(rows_.strengths, columns_.strengths,
                                      allowanceFor(threshold, lower.bases.rows))),
        bandPanels_(rows_.bands.size()),
        sharePanels_(lower.shares.size()) {
    // The lists of pairs grow here, before the threads part.
    for (Size row = 0; row < lower.shares.size(); ++row) {
      for (Size column = 0; column < upper.shares.size(); ++column) {
        const Index down = lower.shares[row].cell;
        const Index across = upper.shares[column].cell;
        const bool counts = (down != box || across != box) &&
                            rows_.strongest[row] * columns_.strongest[column] > negligible_;
        updates_.push_back(counts ? &workspace.update(down, across) : nullptr);
      }
    }
    team.parallelFor(bandPanels_.size() + sharePanels_.size(), [&](Size task) {
      if (task < sharePanels_.size()) {
        sharePanels_[task] =
            Panels<Real>(Selection<Real>(lower.shares[task].coefficients).transposed());
        return;
      }
      const Size band = task - sharePanels_.size();
      bandPanels_[band] = Panels<Real>(
          Selection<Real>(lower.bases).withColumns(rows_.bands[band].terms).transposed());
    });
  }

  void subtract() const {
    const Size across = columns_.bands.size();
    team_.parallelFor(rows_.bands.size() * across, [&](Size task) {
      const Band& down = rows_.bands[task / across];
      const Band& along = columns_.bands[task % across];
      std::vector<std::pair<Size, Size>> pairs;
      for (Size column = along.firstShare; column < along.lastShare; ++column) {
        for (Size row = down.firstShare; row < down.lastShare; ++row) {
          if (updateOf(row, column) != nullptr) pairs.emplace_back(row, column);
        }
      }
      if (pairs.empty()) return;
      const Matrix<Entry> cores = multiplyBands(task / across, along);
      team_.parallelFor(pairs.size(), [&](Size pair) {
        subtractPair(cores, pairs[pair].first, pairs[pair].second);
      });
    });
  }

 private:
  [[nodiscard]] Update<Entry>* updateOf(Size row, Size column) const {
    return updates_[row * columns_.shares.size() + column];
  }

  // The products of their terms, with zero for those that are negligible. The rest are a staircase.
  [[nodiscard]] Matrix<Entry> multiplyBands(Size band, const Band& along) const {
    const std::vector<Index>& down = rows_.bands[band].terms;
    std::vector<Index> heights;
    for (Size height = down.size(); const Index term : along.terms) {
      while (height > 0 &&
             rows_.strengths[down[height - 1]] * columns_.strengths[term] <= negligible_)
        --height;
      if (height > 0) heights.push_back(static_cast<Index>(height));
    }
    auto cores = Matrix<Entry>::brief(down.size(), heights.size());
    team_.parallelRanges(heights.size(), columnsPerTask, [&](Size first, Size count) {
      bandPanels_[band].multiply(
          Selection<Real>(columns_.bases).withColumns(std::span(along.terms).subspan(first, count)),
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
      auto values = Matrix<Entry>::brief(left.ranks.size(), right.ranks.size());
      forEachEntry([&](Size i, Size j, Entry value) { values(i, j) = value; });
      return values;
    };
    if (across.coefficients.empty() && down.coefficients.empty()) {
      forEachEntry(
          [&](Size i, Size j, Entry value) { block(left.places[i], right.places[j]) -= value; });
      return;
    }
    if (across.coefficients.empty()) {
      sharePanels_[row].subtractProduct(gathered(), part);
      return;
    }
    const View<Entry> coefficients = across.coefficients.rowRange(0, right.ranks.size());
    if (down.coefficients.empty()) {
      Panels<Real>(core).subtractProduct(coefficients, part);
    } else if (left.ranks.size() < right.ranks.size()) {
      const auto expanded = Matrix<Entry>::brief(left.ranks.size(), coefficients.columns);
      Panels<Real>(core).multiply(coefficients, expanded);
      sharePanels_[row].subtractProduct(expanded, part);
    } else {
      sharePanels_[row].times(gathered()).subtractProduct(coefficients, part);
    }
  }

  const Workspace<Real>& workspace_;
  Team& team_;
  Side<Real> rows_;
  Side<Real> columns_;
  float negligible_;
  // By row and then by column, and null for a pair of shares that adds nothing.
  std::vector<Update<Entry>*> updates_;
  std::vector<Panels<Real>> bandPanels_;
  // The transposed coefficients.
  std::vector<Panels<Real>> sharePanels_;
};

}  // namespace

template <class Real>
void subtractSchurComplement(Workspace<Real>& workspace, Index box, SchurFactor<Real> lower,
                             SchurFactor<Real> upper, double threshold, Team& team) {
  SchurUpdate<Real>(workspace, box, lower, upper, threshold, team).subtract();
}

template void subtractSchurComplement(Workspace<float>&, Index, SchurFactor<float>,
                                      SchurFactor<float>, double, Team&);
template void subtractSchurComplement(Workspace<double>&, Index, SchurFactor<double>,
                                      SchurFactor<double>, double, Team&);

}  // namespace echolu
