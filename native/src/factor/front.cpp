#include "factor/front.hpp"

#include <numeric>

#include "core/errors.hpp"
#include "core/panels.hpp"
#include "core/products.hpp"

namespace echolu {
namespace {

using lapack::Op;

// Neighbouring unknowns to one task.
constexpr Size stripeWidth = 64;
// From this threshold up, even the products of the box's own block may be in single precision.
constexpr double finestRough = 2e-5;

// Sets where each share's basis will lie. Neighbouring shares of full rank make one segment.
template <class Real>
std::vector<Segment> layOut(std::vector<Share<Real>>& shares) {
  std::vector<Segment> segments;
  Size first = 0;
  for (Share<Real>& share : shares) {
    share.first = first;
    share.width = share.basis.columns;
    first += share.width;
    if (segments.empty() || !share.coefficients.empty() ||
        segments.back().width < segments.back().count) {
      segments.emplace_back();
    }
    segments.back().count += static_cast<Index>(share.places.size());
    segments.back().width += static_cast<Index>(share.width);
  }
  return segments;
}

}  // namespace

template <class Real>
Front<Real>::Front(std::shared_ptr<Workspace<Real>> workspace, Index box, Surroundings surroundings,
                   std::shared_ptr<Team> team)
    : workspace_(std::move(workspace)), team_(std::move(team)), box_(box) {
  require(!workspace_->cells.at(box).active.empty(), "The box has no unknowns");
  neighbourhood_.emplace(*workspace_, box, surroundings, *team_);
  near_ = std::move(surroundings.near);
}

template <class Real>
void Front<Real>::decompose(double threshold) {
  require(neighbourhood_.has_value(), "The box is already sparsified");
  if (neighbourhood_->size(Part::far) > 0) {
    split_ = echolu::decompose(*neighbourhood_, threshold, *team_);
    return;
  }
  const Size size = neighbourhood_->size(Part::own);
  split_ = {{}, std::vector<Index>(size), Matrix<double>(0, size)};
  std::iota(split_.redundant.begin(), split_.redundant.end(), 0);
}

template <class Real>
std::vector<Index> Front<Real>::unknownsAt(const std::vector<Index>& places) const {
  std::vector<Index> unknowns;
  unknowns.reserve(places.size());
  for (const Index place : places) unknowns.push_back(workspace_->cells[box_].active.at(place));
  return unknowns;
}

template <class Real>
Rounding Front<Real>::rounding() const {
  return std::is_same_v<Real, float> && threshold_ >= finestRough ? Rounding::rough
                                                                  : Rounding::exact;
}

template <class Real>
void Front<Real>::sparsify(double threshold) {
  require(neighbourhood_.has_value() && !split_.redundant.empty(), "Nothing is redundant");
  threshold_ = threshold;
  std::vector<Index> rankOf(neighbourhood_->size(Part::own));
  Index rank = 0;
  for (const Index place : split_.skeleton) rankOf[place] = rank++;
  for (const Index place : split_.redundant) rankOf[place] = rank++;
  team_->both([&] { thinCouplings(rankOf); }, [&] { sparsifyOwnBlock(rankOf); });
  neighbourhood_.reset();
}

template <class Real>
void Front<Real>::thinCouplings(const std::vector<Index>& rankOf) {
  const Matrix<Real> values = sparsifiedCouplings(rankOf);
  std::vector<float> weights;
  weights.reserve(split_.redundant.size());
  for (const Index place : split_.redundant) weights.push_back(neighbourhood_->influence(place));
  std::vector<std::pair<Index, Size>> cells;
  cells.reserve(near_.size());
  for (const Index cell : near_) cells.emplace_back(cell, workspace_->cells[cell].active.size());
  const auto part = [&](Size index) -> View<Real> {
    if (values.empty()) return {nullptr, weights.size(), 0, 1};
    return {values.column(index), weights.size(), values.columns / 4, 4 * values.stride};
  };
  const auto influences = neighbourhood_->influences(Part::near);
  const auto thinned = [&](Size first) {
    return thin<Real>({part(first), part(first + 1), weights, influences, cells}, threshold_,
                      *team_);
  };
  team_->both([&] { columns_ = thinned(0); }, [&] { rows_ = thinned(2); });
}

template <class Real>
void Front<Real>::sparsifyOwnBlock(const std::vector<Index>& rankOf) {
  const auto& cell = workspace_->cells[box_];
  const Size size = rankOf.size();
  const Size skeleton = split_.skeleton.size();
  skeletonUpdate_ = Matrix<Complex>(skeleton, skeleton);
  // A real matrix can only act on a complex one from the right, so start from the transpose.
  Matrix<Complex> block(size, size);
  team_->parallelFor(neighbourhood_->tileCount(), [&](Size tile) {
    const Size first = neighbourhood_->tileStart(tile);
    const Size lanes = neighbourhood_->tileSize(tile);
    const auto update = Matrix<Complex>::zeros(size, lanes);
    cell.fromOthers.addTo(update.view(), first);
    cell.fromItself.addTo(update.view(), first);
    for (Size lane = 0; lane < lanes; ++lane) {
      for (Size row = 0; rankOf[first + lane] < skeleton && row < skeleton; ++row) {
        skeletonUpdate_(row, rankOf[first + lane]) = update(split_.skeleton[row], lane);
      }
      update(first + lane, lane) += workspace_->matrix->diagonal(cell.active[first + lane]);
    }
    neighbourhood_->visit(tile, Part::own, [&](const auto& chunk, const auto* each) {
      for (Size other = chunk.first; other < chunk.first + chunk.count; ++other, ++each) {
        for (Size lane = 0; lane < lanes; ++lane) {
          block(rankOf[first + lane], rankOf[other]) =
              Complex(each->outgoing[0][lane], each->outgoing[1][lane]) + update(other, lane);
        }
      }
    });
  });
  const auto subtractInterpolated = [&](View<Complex> matrix) {
    multiplyTogether<double>(-1, asReal(matrix.columnRange(0, skeleton)), split_.interpolation, 1,
                             asReal(matrix.columnRange(skeleton, size - skeleton)), rounding(),
                             *team_);
  };
  subtractInterpolated(block);
  ownBlock_ = transposeTogether<Complex>(block.view(), *team_);
  subtractInterpolated(ownBlock_);
}

// A row per redundant unknown. A neighbour has four columns: the real and imaginary parts of its
// column, and then of its row.
template <class Real>
Matrix<Real> Front<Real>::sparsifiedCouplings(const std::vector<Index>& rankOf) const {
  const Size skeleton = split_.skeleton.size();
  const Size count = split_.redundant.size();
  const Size firstNear = neighbourhood_->start(Part::near);
  Matrix<Real> couplings(count, 4 * neighbourhood_->size(Part::near));
  const auto interpolation = transposeTogether<Real>(split_.interpolation.view(), *team_);
  // A tile's lanes of each kind, which are in the order of their ranks.
  struct Lanes {
    std::vector<std::uint8_t> lanes;
    Size firstRow = 0;
  };
  std::vector<std::array<Lanes, 2>> tiles(neighbourhood_->tileCount());
  for (Size place = 0; place < rankOf.size(); ++place) {
    const bool isRedundant = rankOf[place] >= skeleton;
    Lanes& kind = tiles[place / simd::tileWidth][isRedundant ? 1 : 0];
    if (kind.lanes.empty()) kind.firstRow = rankOf[place] - (isRedundant ? skeleton : 0);
    kind.lanes.push_back(static_cast<std::uint8_t>(place % simd::tileWidth));
  }
  const Size stripes = neighbourhood_->size(Part::near) / stripeWidth + 1;
  team_->parallelFor(stripes, [&](Size stripe) {
    const auto [first, width] = neighbourhood_->stripeOf(Part::near, stripe, stripes);
    const auto ofSkeleton = Matrix<Real>::temporary(skeleton, 4 * width);
    const std::array<View<Real>, 2> rows = {
        ofSkeleton, couplings.columnRange(4 * (first - firstNear), 4 * width)};
    for (Size tile = 0; tile < tiles.size(); ++tile) {
      const auto spread = [&, start = first](const auto& chunk, const auto* each) {
        for (Size column = 4 * (chunk.first - start), other = 0; other < chunk.count;
             ++other, column += 4) {
          for (Size kind = 0; kind < 2; ++kind) {
            const Size stride = rows[kind].stride;
            Real* to = rows[kind].column(column) + tiles[tile][kind].firstRow;
            for (const Size lane : tiles[tile][kind].lanes) {
              to[0] = each[other].incoming[0][lane];
              to[stride] = each[other].incoming[1][lane];
              to[2 * stride] = each[other].outgoing[0][lane];
              to[3 * stride] = each[other].outgoing[1][lane];
              ++to;
            }
          }
        }
      };
      neighbourhood_->visit(tile, Part::near, spread, stripe, stripes);
    }
    lapack::multiply<Real>(-1, interpolation, Op::plain, ofSkeleton, Op::plain, 1, rows[1]);
  });
  return couplings;
}

template <class Real>
Share<Real> Front<Real>::skeletonShare(Matrix<Entry> basis) const {
  Share<Real> share{box_, std::vector<Index>(basis.columns), std::move(basis), 0, 0, {}};
  std::iota(share.places.begin(), share.places.end(), 0);
  return share;
}

// Moves the bases into the step, and copies the rest. The box has shrunk.
template <class Real>
void Front<Real>::store(std::vector<Share<Real>>& shares, StepSide<Real> side) const {
  auto unknown = side.unknowns.begin();
  std::vector<Entry*> coefficients;
  coefficients.reserve(shares.size());
  for (Share<Real>& share : shares) {
    for (const Index place : share.places) *unknown++ = workspace_->cells[share.cell].active[place];
    coefficients.push_back(side.coefficients);
    side.coefficients += share.coefficients.rows * share.coefficients.columns;
  }
  team_->parallelFor(shares.size(), [&](Size index) {
    Share<Real>& share = shares[index];
    copy(share.basis.view(), side.basis.columnRange(share.first, share.width));
    share.basis = {};
    std::copy_n(share.coefficients.data, share.coefficients.rows * share.coefficients.columns,
                coefficients[index]);
  });
}

template <class Real>
void Front<Real>::shrinkBox() {
  auto& cell = workspace_->cells[box_];
  std::vector<float>& influence = workspace_->influence;
  const std::vector<Index> kept = skeleton();
  const std::vector<Index> gone = redundant();
  std::vector<double> squares;
  squares.reserve(kept.size());
  for (const Index unknown : kept) squares.push_back(influence[unknown] * influence[unknown]);
  for (Size column = 0; column < gone.size(); ++column) {
    for (Size row = 0; row < kept.size(); ++row) {
      const double share = split_.interpolation(row, column) * influence[gone[column]];
      squares[row] += share * share;
    }
  }
  for (Size row = 0; row < kept.size(); ++row) {
    influence[kept[row]] = static_cast<float>(std::sqrt(squares[row]));
  }
  cell.active = kept;
  cell.fromOthers.assign({});

  const std::vector<std::pair<Index, std::shared_ptr<typename Workspace<Real>::Pair>>> pairs(
      cell.pairs.begin(), cell.pairs.end());
  team_->parallelFor(pairs.size(), [&](Size index) {
    const auto& [other, pair] = pairs[index];
    pair->block(box_, other).keepRows(split_.skeleton);
    pair->block(other, box_).keepColumns(split_.skeleton);
  });
}

template <class Real>
Step Front<Real>::eliminate() {
  require(!ownBlock_.empty(), "The box is not sparsified");
  const Size skeleton = split_.skeleton.size();
  const Size count = split_.redundant.size();
  const View<Complex> inverse = ownBlock_.block(skeleton, skeleton, count, count);
  const Complex logDeterminant = invertTogether(inverse, rounding(), *team_);
  const View<Complex> lowerSkeleton = ownBlock_.block(0, skeleton, skeleton, count);
  const Matrix<Complex> upperSkeleton(count, skeleton);
  const auto storedInverse = Matrix<Entry>::copyOf(inverse);
  const Panels<Real> packedInverse(storedInverse);
  // The first task is the skeleton's, and each other one a neighbour's.
  team_->parallelFor(columns_.size() + 1, [&](Size task) {
    if (task == 0) {
      multiplyTogether<Complex>(1, inverse, ownBlock_.block(skeleton, 0, count, skeleton), 0,
                                upperSkeleton, rounding(), *team_);
      multiplyTogether<Complex>(-1, lowerSkeleton, upperSkeleton, 1, skeletonUpdate_, rounding(),
                                *team_);
      return;
    }
    const Size index = task - 1;
    Matrix<Entry>& basis = columns_[index].basis;
    Matrix<Entry> solved(count, basis.columns);
    team_->parallelRanges(basis.columns, 24, [&](Size first, Size width) {
      packedInverse.multiply(basis.columnRange(first, width), solved.columnRange(first, width));
    });
    basis = std::move(solved);
  });
  if (skeleton > 0) {
    rows_.insert(rows_.begin(), skeletonShare(transposeTogether<Entry>(lowerSkeleton, *team_)));
    columns_.insert(columns_.begin(), skeletonShare(Matrix<Entry>::copyOf(upperSkeleton.view())));
  }
  ownBlock_ = {};

  const std::vector<Segment> lowerSegments = layOut(rows_);
  const std::vector<Segment> upperSegments = layOut(columns_);
  Step step({sizeof(Real), static_cast<Index>(workspace_->matrix->size()),
             static_cast<Index>(skeleton), static_cast<Index>(count),
             Step::SideSizes::of(lowerSegments), Step::SideSizes::of(upperSegments),
             logDeterminant.real(), logDeterminant.imag()});
  const StepParts<Real> parts = step.template parts<Real>();
  std::ranges::copy(redundant(), parts.redundant.begin());
  std::ranges::copy(lowerSegments, parts.lower.segments.begin());
  std::ranges::copy(upperSegments, parts.upper.segments.begin());
  team_->both(
      [&] {
        copy(split_.interpolation.view(), parts.interpolation);
        copy(storedInverse.view(), parts.inverse);
      },
      [&] { shrinkBox(); });
  team_->both([&] { store(rows_, parts.lower); }, [&] { store(columns_, parts.upper); });
  workspace_->cells[box_].fromItself.assign(std::move(skeletonUpdate_));
  subtractSchurComplement<Real>(*workspace_, box_, {parts.lower.basis, std::move(rows_)},
                                {parts.upper.basis, std::move(columns_)}, threshold_, *team_);
  return step;
}

template class Front<float>;
template class Front<double>;

}  // namespace echolu
