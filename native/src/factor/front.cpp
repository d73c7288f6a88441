#include "factor/front.hpp"

#include <numeric>

#include "core/errors.hpp"
#include "core/lapack.hpp"

namespace echolu {
namespace {

using lapack::Op;

constexpr Size incoming = 0;
constexpr Size outgoing = 1;
constexpr Size panel = 256;

// c += alpha op(a) b, or c = alpha op(a) b where beta is 0, shared out by columns.
template <class T>
void multiplyTogether(double alpha, View<T> a, Op op, View<T> b, double beta, View<T> c,
                      Team& team) {
  team.parallelRanges(c.columns, panel, [&](Size first, Size width) {
    lapack::multiply<T>(alpha, a, op, b.columnRange(first, width), Op::plain, beta,
                        c.columnRange(first, width));
  });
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
void Front<Real>::sparsify(double threshold) {
  require(neighbourhood_.has_value() && !split_.redundant.empty(), "Nothing is redundant");
  std::vector<Index> rankOf(neighbourhood_->size(Part::own));
  Index rank = 0;
  for (const Index place : split_.skeleton) rankOf[place] = rank++;
  for (const Index place : split_.redundant) rankOf[place] = rank++;
  sparsifyOwnBlock(rankOf);
  sparsifyCouplings(rankOf);
  keptColumns_ = significantCouplings(incoming, threshold);
  keptRows_ = significantCouplings(outgoing, threshold);
  neighbourhood_.reset();
}

template <class Real>
void Front<Real>::sparsifyOwnBlock(const std::vector<Index>& rankOf) {
  const auto& cell = workspace_->cells[box_];
  const Size size = rankOf.size();
  const Size skeleton = split_.skeleton.size();
  const auto update = Matrix<Complex>::zeros(size, size);
  cell.fromOthers.addTo(update.view());
  cell.fromItself.addTo(update.view());
  skeletonUpdate_ = Matrix<Complex>(skeleton, skeleton);
  for (Size column = 0; column < skeleton; ++column) {
    for (Size row = 0; row < skeleton; ++row) {
      skeletonUpdate_(row, column) = update(split_.skeleton[row], split_.skeleton[column]);
    }
  }
  for (Size place = 0; place < size; ++place) {
    update(place, place) += workspace_->equation->diagonal(cell.active[place]);
  }

  // A real matrix can only act on a complex one from the right, so start from the transpose.
  Matrix<Complex> block(size, size);
  team_->parallelFor(neighbourhood_->tileCount(), [&](Size tile) {
    const Size first = neighbourhood_->tileStart(tile);
    const Size lanes = neighbourhood_->tileSize(tile);
    neighbourhood_->visit(tile, Part::own, [&](const auto& chunk, const simd::TileEntries* each) {
      for (Size other = chunk.first; other < chunk.first + chunk.count; ++other, ++each) {
        for (Size lane = 0; lane < lanes; ++lane) {
          block(rankOf[first + lane], rankOf[other]) =
              Complex(each->outgoing[0][lane], each->outgoing[1][lane]) +
              update(other, first + lane);
        }
      }
    });
  });
  const auto subtractInterpolated = [&](View<Complex> matrix) {
    multiplyTogether<double>(-1, asReal(matrix.columnRange(0, skeleton)), Op::plain,
                             split_.interpolation, 1,
                             asReal(matrix.columnRange(skeleton, size - skeleton)), *team_);
  };
  subtractInterpolated(block);
  ownBlock_ = transposed(block.view());
  subtractInterpolated(ownBlock_);
}

template <class Real>
void Front<Real>::sparsifyCouplings(const std::vector<Index>& rankOf) {
  const Size size = rankOf.size();
  const Size skeleton = split_.skeleton.size();
  const Size firstNear = neighbourhood_->start(Part::near);
  couplings_ = Matrix<Real>(size, 4 * neighbourhood_->size(Part::near));
  team_->parallelFor(neighbourhood_->tileCount(), [&](Size tile) {
    const Index* ranks = &rankOf[neighbourhood_->tileStart(tile)];
    const Size lanes = neighbourhood_->tileSize(tile);
    neighbourhood_->visit(tile, Part::near, [&](const auto& chunk, const simd::TileEntries* each) {
      Size column = 4 * (chunk.first - firstNear);
      for (const simd::TileEntries* end = each + chunk.count; each < end; ++each) {
        for (const double* part :
             {each->incoming[0], each->incoming[1], each->outgoing[0], each->outgoing[1]}) {
          Real* to = couplings_.column(column++);
          for (Size lane = 0; lane < lanes; ++lane) to[ranks[lane]] = static_cast<Real>(part[lane]);
        }
      }
    });
  });
  Matrix<Real> spare;
  multiplyTogether<Real>(-1, inPrecision(split_.interpolation.view(), spare), Op::transposed,
                         couplings_.rowRange(0, skeleton), 1,
                         couplings_.rowRange(skeleton, size - skeleton), *team_);
}

// The neighbours that are left, in order, after the weakest have used up the allowance.
template <class Real>
std::vector<Index> Front<Real>::significantCouplings(Size direction, double threshold) const {
  const Size redundant = split_.redundant.size();
  std::vector<Real> weights;
  weights.reserve(redundant);
  for (const Index place : split_.redundant) {
    weights.push_back(neighbourhood_->influence(place) * neighbourhood_->influence(place));
  }
  const Size firstNear = neighbourhood_->start(Part::near);
  std::vector<std::pair<double, Index>> strengths(neighbourhood_->size(Part::near));
  team_->parallelRanges(strengths.size(), 4 * panel, [&](Size first, Size count) {
    for (Size other = first; other < first + count; ++other) {
      const Real* real = &couplings_(split_.skeleton.size(), 4 * other + 2 * direction);
      const Real* imaginary = real + couplings_.stride;
      Real sum = 0;
#pragma omp simd reduction(+ : sum)
      for (Size row = 0; row < redundant; ++row) {
        sum += weights[row] * (real[row] * real[row] + imaginary[row] * imaginary[row]);
      }
      const double influence = neighbourhood_->influence(firstNear + other);
      if (!std::isfinite(sum)) throw std::runtime_error("A matrix entry is not finite");
      strengths[other] = {influence * influence * sum, static_cast<Index>(other)};
    }
  });
  std::sort(strengths.begin(), strengths.end());
  double allowance = threshold * threshold * static_cast<double>(redundant);
  std::vector<Index> kept;
  for (const auto& [strength, other] : strengths) {
    allowance -= strength;
    if (allowance < 0) kept.push_back(other);
  }
  std::sort(kept.begin(), kept.end());
  return kept;
}

template <class Real>
void Front<Real>::packCouplings(Size direction, const std::vector<Index>& kept,
                                View<Entry> to) const {
  team_->parallelRanges(kept.size(), 4 * panel, [&](Size first, Size count) {
    for (Size column = first; column < first + count; ++column) {
      const Real* real = &couplings_(split_.skeleton.size(), 4 * kept[column] + 2 * direction);
      const Real* imaginary = real + couplings_.stride;
      for (Size row = 0; row < to.rows; ++row) to(row, column) = {real[row], imaginary[row]};
    }
  });
}

// Lists the skeleton and the kept neighbours as unknowns, and cell by cell. The box has shrunk.
template <class Real>
std::vector<Share> Front<Real>::listShares(const std::vector<Index>& kept,
                                           std::span<Index> unknowns) const {
  std::vector<Share> shares;
  Size listed = 0;
  const auto add = [&](Index cell, Size place) {
    if (shares.empty() || shares.back().cell != cell) shares.push_back({cell, listed, {}});
    shares.back().places.push_back(static_cast<Index>(place));
    unknowns[listed++] = workspace_->cells[cell].active[place];
  };
  for (Size place = 0; place < split_.skeleton.size(); ++place) add(box_, place);
  auto next = kept.begin();
  Size first = 0;
  for (const Index cell : near_) {
    const Size last = first + workspace_->cells[cell].active.size();
    for (; next != kept.end() && *next < last; ++next) add(cell, *next - first);
    first = last;
  }
  return shares;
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
  const Complex logDeterminant = lapack::invert(inverse);
  Step step({sizeof(Real), static_cast<Index>(skeleton), static_cast<Index>(count),
             static_cast<Index>(skeleton + keptRows_.size()),
             static_cast<Index>(skeleton + keptColumns_.size()),
             static_cast<Index>(workspace_->equation->size()), logDeterminant.real(),
             logDeterminant.imag()});
  const StepParts<Real> parts = step.template parts<Real>();
  std::ranges::copy(redundant(), parts.redundant.begin());
  copy(split_.interpolation.view(), parts.interpolation);
  copy(inverse, parts.inverse);

  const View<Complex> lowerSkeleton = ownBlock_.block(0, skeleton, skeleton, count);
  const Matrix<Complex> upperSkeleton(count, skeleton);
  multiplyTogether<Complex>(1, inverse, Op::plain, ownBlock_.block(skeleton, 0, count, skeleton), 0,
                            upperSkeleton, *team_);
  multiplyTogether<Complex>(-1, lowerSkeleton, Op::plain, upperSkeleton, 1, skeletonUpdate_,
                            *team_);
  copy(transposed(lowerSkeleton).view(), parts.lower.columnRange(0, skeleton));
  copy(upperSkeleton.view(), parts.upper.columnRange(0, skeleton));
  ownBlock_ = {};

  packCouplings(outgoing, keptRows_, parts.lower.columnRange(skeleton, keptRows_.size()));
  {
    const Matrix<Entry> columns(count, keptColumns_.size());
    packCouplings(incoming, keptColumns_, columns);
    couplings_ = {};
    multiplyTogether<Entry>(1, parts.inverse, Op::plain, columns, 0,
                            parts.upper.columnRange(skeleton, columns.columns), *team_);
  }

  shrinkBox();
  workspace_->cells[box_].fromItself.assign(std::move(skeletonUpdate_));
  subtractSchurComplement(*workspace_, box_, parts.lower, listShares(keptRows_, parts.rows),
                          parts.upper, listShares(keptColumns_, parts.columns), *team_);
  return step;
}

template class Front<float>;
template class Front<double>;

}  // namespace echolu
