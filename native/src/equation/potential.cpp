#include "equation/potential.hpp"

#include "core/errors.hpp"
#include "core/lapack.hpp"
#include "equation/patch_quadrature.hpp"
#include "equation/treecode.hpp"

namespace echolu {
namespace {

constexpr Size sourcesPerBatch = 256;
constexpr Size targetsPerBatch = 256;
// Compressing the sources costs as much as summing them for this many targets.
constexpr Size fewestTargetsCompressed = 4000;
constexpr Size fewestPatchesPerRound = 512;
constexpr double finestInSingle = 8e-7;

// What the accurate entries of one patch add to its bounded ones, at the targets near it.
struct NearChange {
  std::vector<Index> targets;
  // The densities that are not zero on the patch, and for each of them a value per target.
  std::vector<Size> densities;
  std::vector<Complex> values;
};

template <class Real>
NearChange nearChange(const Equation& equation, Size number, const Targets& targets,
                      const PointIndex& index, View<Complex> densities, Team& team) {
  const Patch& patch = equation.surface->patches[number];
  const View<Complex> own = densities.rowRange(patch.firstNode, patch.nodeCount);
  NearChange change;
  for (Size density = 0; density < own.columns; ++density) {
    if (std::any_of(own.column(density), own.column(density) + own.rows,
                    [](Complex value) { return value != 0.0; }))
      change.densities.push_back(density);
  }
  if (change.densities.empty()) return change;
  change.targets = equation.targetsNear(number, index);
  const std::span<const Index> near = change.targets;
  if (near.empty()) return change;
  change.values.resize(near.size() * change.densities.size());
  const View<Complex> values{change.values.data(), near.size(), change.densities.size(),
                             near.size()};
  PatchQuadrature<Real> quadrature(equation, number, targets);
  Matrix<Complex> spare;
  for (Size first = 0; first < near.size(); first += targetsPerBatch) {
    team.throwIfCancelled();
    const auto block =
        quadrature.integrate(near.subspan(first, std::min(targetsPerBatch, near.size() - first)),
                             Entries::beyondBounded);
    const View<Complex> entries = inPrecision(block.view(), spare);
    for (Size at = 0; at < values.columns; ++at) {
      lapack::multiply<Complex>(1, entries, lapack::Op::plain,
                                own.columnRange(change.densities[at], 1), lapack::Op::plain, 0,
                                values.block(first, at, entries.rows, 1));
    }
  }
  return change;
}

}  // namespace

template <class Real>
Matrix<Complex> boundedPotential(const Equation& equation, const Targets& targets,
                                 View<Complex> densities, double tolerance, Team& team) {
  auto values = Matrix<Complex>::zeros(targets.size(), densities.columns);
  for (Size number = 0; number < equation.domains.size(); ++number) {
    const Treecode treecode(*equation.surface, equation.domains[number], densities,
                            targets.size() > fewestTargetsCompressed ? tolerance : 0, team);
    treecode.add<Real>(targets.nodes[number], values, team);
  }
  return values;
}

template Matrix<Complex> boundedPotential<float>(const Equation&, const Targets&, View<Complex>,
                                                 double, Team&);
template Matrix<Complex> boundedPotential<double>(const Equation&, const Targets&, View<Complex>,
                                                  double, Team&);

Matrix<Complex> evaluatePotential(const Equation& equation, const Targets& targets,
                                  View<Complex> densities, double tolerance, Team& team) {
  // The phase toward a point in space may be too large for single precision.
  const bool isSingle = !targets.unknowns.empty() && tolerance >= finestInSingle;
  Matrix<Complex> values =
      (isSingle ? boundedPotential<float> : boundedPotential<double>)(equation, targets, densities,
                                                                      tolerance, team);

  // The patches' changes are added in a fixed order, and in rounds that bound their memory.
  const Size patches = equation.surface->patches.size();
  const Size perRound = std::max(fewestPatchesPerRound, patches / densities.columns);
  const PointIndex index(positionsOf(targets.nodes.front()));
  for (Size first = 0; first < patches; first += perRound) {
    std::vector<NearChange> changes(std::min(perRound, patches - first));
    team.parallelFor(changes.size(), [&](Size offset) {
      changes[offset] =
          (isSingle ? nearChange<float> : nearChange<double>)(equation, first + offset, targets,
                                                              index, densities, team);
    });
    for (const NearChange& change : changes) {
      auto value = change.values.begin();
      for (const Size density : change.densities) {
        for (const Index target : change.targets) values(target, density) += *value++;
      }
    }
  }
  for (Size density = 0; density < densities.columns; ++density) {
    for (Size row = 0; row < targets.unknowns.size(); ++row) {
      const Index unknown = targets.unknowns[row];
      values(row, density) += equation.diagonal(unknown) * densities(unknown, density);
    }
  }
  return values;
}

std::vector<Complex> sumRows(const Equation& equation, std::span<const double> places,
                             std::span<const Complex> strengths, Team& team) {
  Targets targets = Targets::inSpace(equation, places);
  targets.areSources = true;
  require(strengths.size() == targets.size(), "Each target needs a strength");
  std::vector<Complex> sum(equation.size());
  const Domain& domain = equation.domains.front();
  const std::vector<simd::Node>& points = targets.nodes.front();
  for (const Image& image : domain.images) {
    for (Size start = 0; start < points.size(); start += simd::tileWidth) {
      const simd::Tile tile = simd::tileOf(image.of(
          std::span(points).subspan(start, std::min(simd::tileWidth, points.size() - start))));
      team.parallelRanges(sum.size(), sourcesPerBatch, [&](Size first, Size count) {
        const auto rows =
            boundedBlock<double>(tile, domain, std::span(domain.nodes).subspan(first, count));
        for (Size node = 0; node < count; ++node) {
          for (Size lane = 0; lane < tile.count; ++lane)
            sum[first + node] += strengths[start + lane] *
                                 Complex(rows(lane, node), rows(rows.rows / 2 + lane, node));
        }
      });
    }
  }
  const PointIndex index(positionsOf(points));
  team.parallelFor(equation.surface->patches.size(), [&](Size number) {
    const std::vector<Index> near = equation.targetsNear(number, index);
    if (near.empty()) return;
    const Matrix<Complex> entries =
        PatchQuadrature<double>(equation, number, targets).integrate(near, Entries::beyondBounded);
    Complex* own = &sum[equation.surface->patches[number].firstNode];
    for (Size node = 0; node < entries.columns; ++node) {
      for (Size place = 0; place < near.size(); ++place)
        own[node] += strengths[near[place]] * entries(place, node);
    }
  });
  return sum;
}

}  // namespace echolu
