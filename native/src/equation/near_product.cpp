#include "equation/near_product.hpp"

#include <limits>
#include <numeric>

#include "core/lapack.hpp"
#include "equation/patch_quadrature.hpp"
#include "simd/dispatch.hpp"

namespace echolu {
namespace {

using lapack::Op;

// The fields of this many patches are computed side by side, and then added in a fixed order.
constexpr Size patchesPerRound = 512;
constexpr Size patchesSampled = 500;
constexpr Index unmatched = std::numeric_limits<Index>::max();

}  // namespace

template <class Real>
double NearProduct<Real>::bytesFor(const Equation& equation) {
  const std::vector<Patch>& patches = equation.surface->patches;
  const Size step = patches.size() / patchesSampled | 1U;
  Size bytes = 0;
  for (Size patch = 0; patch < patches.size(); patch += step) {
    bytes += equation.rowsNear(patch).size() *
             (sizeof(Index) + patches[patch].nodeCount * sizeof(std::complex<Real>));
  }
  return static_cast<double>(bytes * step);
}

template <class Real>
NearProduct<Real>::NearProduct(const Equation& equation, double mostBytes,
                               const NearProduct* earlier, Team& team)
    : equation_(equation),
      rows_(Targets::everyRow(equation)),
      index_(equation.surface->index()),
      inverses_(equation.surface->patches.size()) {
  const auto patches = static_cast<double>(inverses_.size());
  kept_.resize(static_cast<Size>(std::clamp(mostBytes / bytesFor(equation), 0.0, 1.0) * patches));
  const std::vector<Index> matches =
      earlier == nullptr ? std::vector(equation.size(), unmatched) : matchNodes(*earlier);
  team.parallelFor(inverses_.size(), [&](Size patch) {
    const bool isKept = patch < kept_.size();
    const Index match = matches[equation.surface->patches[patch].firstNode];
    if (isKept && match != unmatched) {
      const Size its = earlier->equation_.surface->patchOfNode[match];
      kept_[patch] = borrow(patch, earlier->kept_[its], matches);
      inverses_[patch] = Values::copyOf(earlier->inverses_[its].view());
      return;
    }
    Block block = integrate(patch, !isKept, &inverses_[patch]);
    if (isKept) kept_[patch] = std::move(block);
    team.report(static_cast<double>(patch) / patches);
  });
}

template <class Real>
std::vector<Index> NearProduct<Real>::matchNodes(const NearProduct& earlier) const {
  const Surface& surface = *equation_.surface;
  const Surface& before = *earlier.equation_.surface;
  std::vector<Index> matches(equation_.size(), unmatched);
  for (Size number = 0; number < surface.patches.size(); ++number) {
    const Patch& patch = surface.patches[number];
    for (const Index node : earlier.index_.within(surface.points[patch.firstNode], 0)) {
      const Size its = before.patchOfNode[node];
      if (its < earlier.kept_.size() && equation_.isAlike(number, earlier.equation_, its))
        std::iota(&matches[patch.firstNode], &matches[patch.firstNode] + patch.nodeCount, node);
    }
  }
  return matches;
}

template <class Real>
auto NearProduct<Real>::borrow(Size number, const Block& lent, std::span<const Index> matches) const
    -> Block {
  Block block{equation_.rowsNear(number), lent.values};
  block.targets.shrink_to_fit();
  const auto matchOf = [&](Index target) { return matches[target]; };
  if (std::ranges::equal(block.targets, lent.targets, {}, matchOf)) return block;

  // Each target's row among the lent ones, which those of the new targets follow.
  std::vector<Size> rows;
  std::vector<Index> fresh;
  for (const Index target : block.targets) {
    const auto found = std::ranges::lower_bound(lent.targets, matches[target]);
    const bool isLent = found != lent.targets.end() && *found == matches[target];
    rows.push_back(isLent ? static_cast<Size>(found - lent.targets.begin())
                          : lent.targets.size() + fresh.size());
    if (!isLent) fresh.push_back(target);
  }
  const Values added =
      PatchQuadrature<Real>(equation_, number, rows_).integrate(fresh, Entries::beyondBounded);
  const Values& old = *lent.values;
  Values values(rows.size(), old.columns);
  for (Size node = 0; node < values.columns; ++node) {
    for (Size place = 0; place < rows.size(); ++place)
      values(place, node) =
          rows[place] < old.rows ? old(rows[place], node) : added(rows[place] - old.rows, node);
  }
  block.values = std::make_shared<const Values>(std::move(values));
  return block;
}

template <class Real>
auto NearProduct<Real>::integrate(Size number, bool isOwnOnly, Values* inverse) const -> Block {
  const Patch& patch = equation_.surface->patches[number];
  std::vector<Index> nodes(patch.nodeCount);
  std::iota(nodes.begin(), nodes.end(), patch.firstNode);
  Block block{isOwnOnly ? nodes : equation_.rowsNear(number), {}};
  block.targets.shrink_to_fit();
  PatchQuadrature<Real> quadrature(equation_, number, rows_);
  block.values = std::make_shared<const Values>(
      quadrature.integrate(block.targets, Entries::beyondBounded, Life::lasting));
  const Vectors own = block.values->rowRange(
      std::ranges::lower_bound(block.targets, nodes.front()) - block.targets.begin(), nodes.size());
  for (Size node = 0; node < nodes.size(); ++node)
    own(node, node) += static_cast<std::complex<Real>>(equation_.diagonal(nodes[node]));
  if (inverse != nullptr) {
    *inverse = Values::copyOf(own);
    quadrature.addBounded(nodes, *inverse);
    const auto whole = Matrix<Complex>::temporary(nodes.size(), nodes.size());
    copy(inverse->view(), whole.view());
    // A product that is only multiplied by may leave some patches out.
    if (simd::squaredNorm(whole.view()) > 0) lapack::invert(whole);
    copy(whole.view(), inverse->view());
  }
  return block;
}

template <class Real>
void NearProduct<Real>::add(Vectors from, Vectors to, Team& team) const {
  const std::vector<Patch>& patches = equation_.surface->patches;
  std::vector<Block> unkept(patchesPerRound);
  std::vector<Values> fields(patchesPerRound);
  for (Size first = 0; first < patches.size(); first += patchesPerRound) {
    const Size count = std::min(patchesPerRound, patches.size() - first);
    const auto blockAt = [&](Size offset) -> const Block& {
      return first + offset < kept_.size() ? kept_[first + offset] : unkept[offset];
    };
    team.parallelFor(count, [&](Size offset) {
      const Patch& patch = patches[first + offset];
      if (first + offset >= kept_.size())
        unkept[offset] = integrate(first + offset, false, nullptr);
      const Vectors values = *blockAt(offset).values;
      const Vectors own = from.columnRange(patch.firstNode, patch.nodeCount);
      fields[offset] = Values(from.rows, values.rows);
      if (from.rows == 1) {
        lapack::multiply<std::complex<Real>>(1, values, Op::plain,
                                             {own.data, own.columns, 1, own.columns}, Op::plain, 0,
                                             {fields[offset].data, values.rows, 1, values.rows});
      } else {
        lapack::multiply<std::complex<Real>>(1, own, Op::plain, values, Op::transposed, 0,
                                             fields[offset]);
      }
    });
    for (Size offset = 0; offset < count; ++offset) {
      const std::complex<Real>* field = fields[offset].data;
      for (const Index target : blockAt(offset).targets) {
        for (Size row = 0; row < to.rows; ++row) to(row, target) += *field++;
      }
    }
  }
}

template <class Real>
void NearProduct<Real>::solveOwnBlocks(View<Complex> vectors, Team& team) const {
  team.parallelRanges(inverses_.size(), 64, [&](Size first, Size count) {
    std::vector<Complex> solved;
    for (Size number = first; number < first + count; ++number) {
      const Patch& patch = equation_.surface->patches[number];
      const View<Complex> own = vectors.columnRange(patch.firstNode, patch.nodeCount);
      solved.assign(own.rows * own.columns, 0);
      for (Size source = 0; source < own.columns; ++source) {
        for (Size target = 0; target < own.columns; ++target) {
          const Complex entry = inverses_[number](target, source);
          for (Size row = 0; row < own.rows; ++row) {
            solved[target * own.rows + row] += entry * own(row, source);
          }
        }
      }
      copy(View<Complex>{solved.data(), own.rows, own.columns, own.rows}, own);
    }
  });
}

template class NearProduct<float>;
template class NearProduct<double>;

}  // namespace echolu
