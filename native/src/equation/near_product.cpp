#include "equation/near_product.hpp"

#include <numeric>

#include "core/lapack.hpp"
#include "equation/patch_quadrature.hpp"

namespace echolu {
namespace {

using lapack::Op;

// The fields of this many patches are computed side by side, and then added in a fixed order.
constexpr Size patchesPerRound = 512;
constexpr Size patchesSampled = 500;

}  // namespace

template <class Real>
double NearProduct<Real>::bytesFor(const Equation& equation) {
  const std::vector<Patch>& patches = equation.surface->patches;
  const PointIndex index(equation.surface->points);
  const Size step = patches.size() / patchesSampled | 1U;
  Size bytes = 0;
  for (Size patch = 0; patch < patches.size(); patch += step) {
    bytes += equation.targetsNear(patch, index).size() *
             (sizeof(Index) + patches[patch].nodeCount * sizeof(std::complex<Real>));
  }
  return static_cast<double>(bytes * step);
}

template <class Real>
NearProduct<Real>::NearProduct(const Equation& equation, double mostBytes, Team& team)
    : equation_(equation),
      rows_(Targets::everyRow(equation)),
      index_(equation.surface->points),
      inverses_(equation.surface->patches.size()) {
  const auto patches = static_cast<double>(inverses_.size());
  kept_.resize(static_cast<Size>(std::clamp(mostBytes / bytesFor(equation), 0.0, 1.0) * patches));
  team.parallelFor(inverses_.size(), [&](Size patch) {
    const bool isKept = patch < kept_.size();
    Block block = integrate(patch, !isKept, &inverses_[patch]);
    if (isKept) kept_[patch] = std::move(block);
    team.report(static_cast<double>(patch) / patches);
  });
}

template <class Real>
auto NearProduct<Real>::integrate(Size number, bool isOwnOnly,
                                  Matrix<std::complex<Real>>* inverse) const -> Block {
  const Patch& patch = equation_.surface->patches[number];
  std::vector<Index> nodes(patch.nodeCount);
  std::iota(nodes.begin(), nodes.end(), patch.firstNode);
  Block block{isOwnOnly ? nodes : equation_.targetsNear(number, index_), {}};
  block.targets.shrink_to_fit();
  PatchQuadrature<Real> quadrature(equation_, number, rows_);
  block.values = quadrature.integrate(block.targets, Entries::beyondBounded, Life::lasting);
  const Vectors own = block.values.rowRange(
      std::ranges::lower_bound(block.targets, nodes.front()) - block.targets.begin(), nodes.size());
  for (Size node = 0; node < nodes.size(); ++node)
    own(node, node) += static_cast<std::complex<Real>>(equation_.diagonal(nodes[node]));
  if (inverse != nullptr) {
    *inverse = Matrix<std::complex<Real>>::copyOf(own);
    quadrature.addBounded(nodes, *inverse);
    const auto whole = Matrix<Complex>::temporary(nodes.size(), nodes.size());
    copy(inverse->view(), whole.view());
    lapack::invert(whole);
    copy(whole.view(), inverse->view());
  }
  return block;
}

template <class Real>
void NearProduct<Real>::add(Vectors from, Vectors to, Team& team) const {
  const std::vector<Patch>& patches = equation_.surface->patches;
  std::vector<Block> unkept(patchesPerRound);
  std::vector<Matrix<std::complex<Real>>> fields(patchesPerRound);
  for (Size first = 0; first < patches.size(); first += patchesPerRound) {
    const Size count = std::min(patchesPerRound, patches.size() - first);
    const auto blockAt = [&](Size offset) -> const Block& {
      return first + offset < kept_.size() ? kept_[first + offset] : unkept[offset];
    };
    team.parallelFor(count, [&](Size offset) {
      const Patch& patch = patches[first + offset];
      if (first + offset >= kept_.size())
        unkept[offset] = integrate(first + offset, false, nullptr);
      const Vectors values = blockAt(offset).values;
      const Vectors own = from.columnRange(patch.firstNode, patch.nodeCount);
      fields[offset] = Matrix<std::complex<Real>>(from.rows, values.rows);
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
