#include "equation/potential.hpp"

#include <deque>
#include <numeric>

#include "core/errors.hpp"
#include "core/lapack.hpp"
#include "equation/helmholtz_operator.hpp"
#include "equation/kernel_sum.hpp"
#include "equation/patch_quadrature.hpp"
#include "equation/treecode.hpp"
#include "operator/corrections.hpp"
#include "simd/dispatch.hpp"

namespace echolu {
namespace {

constexpr Size sourcesPerBatch = 16;
constexpr Size targetsPerBatch = 256;
// Compressing the sources costs as much as summing them for this many targets.
constexpr Size fewestTargetsCompressed = 4000;
constexpr Size fewestPatchesPerRound = 512;

// Calls use(first target, count, unknown, entries) for every column of every tile of targets.
template <class Use>
void visitRows(const Equation& equation, const Targets& targets, Team& team, const Use& use) {
  const Corrections<double> near(nearField(equation, targets), team);
  team.parallelRanges(targets.size(), simd::tileWidth, [&](Size first, Size count) {
    struct Correction {
      Index unknown;
      Size lane;
      Complex value;
    };
    std::vector<std::pair<const Domain*, simd::Tile>> terms;
    for (Size number = 0; number < equation.domains.size(); ++number) {
      for (const Image& image : equation.domains[number].images) {
        terms.emplace_back(
            &equation.domains[number],
            simd::tileOf(image.of(std::span(targets.nodes[number]).subspan(first, count))));
      }
    }
    std::vector<Correction> corrections;
    for (Size lane = 0; lane < count; ++lane) {
      near.visitRow(first + lane, [&](Index unknown, Complex value) {
        const bool own = !targets.unknowns.empty() && targets.unknowns[first + lane] == unknown;
        corrections.push_back({unknown, lane, own ? value + equation.diagonal(unknown) : value});
      });
    }
    std::sort(corrections.begin(), corrections.end(),
              [](const Correction& a, const Correction& b) { return a.unknown < b.unknown; });

    auto correction = corrections.begin();
    std::vector<simd::TileEntries<double>> entries(sourcesPerBatch);
    for (Size source = 0; source < equation.size(); source += sourcesPerBatch) {
      const Size sources = std::min(sourcesPerBatch, equation.size() - source);
      std::ranges::fill(entries, simd::TileEntries<double>{});
      for (const auto& [domain, tile] : terms)
        addPairEntries(tile, std::span(domain->nodes).subspan(source, sources), domain->wavenumber,
                       entries.data());
      for (; correction != corrections.end() && correction->unknown < source + sources;
           ++correction) {
        auto& parts = entries[correction->unknown - source].incoming;
        parts[0][correction->lane] = correction->value.real();
        parts[1][correction->lane] = correction->value.imag();
      }
      for (Size offset = 0; offset < sources; ++offset) {
        use(first, count, source + offset, entries[offset].incoming);
      }
    }
  });
}

// What the accurate entries of one patch add to its plain ones, at the targets near it.
struct NearChange {
  std::vector<Index> targets;
  // The densities that are not zero on the patch, and for each of them a value per target.
  std::vector<Size> densities;
  std::vector<Complex> values;
};

NearChange nearChange(const Equation& equation, Size number, const Targets& targets,
                      const PointIndex& index, const std::deque<Treecode>& treecodes,
                      View<Complex> densities, Team& team) {
  const Patch& patch = equation.surface->patches[number];
  const View<Complex> own = densities.rowRange(patch.firstNode, patch.nodeCount);
  NearChange change;
  for (Size density = 0; density < own.columns; ++density) {
    if (std::any_of(own.column(density), own.column(density) + own.rows,
                    [](Complex value) { return value != 0.0; }))
      change.densities.push_back(density);
  }
  if (change.densities.empty()) return change;
  change.targets = index.within(patch.centre, equation.plan(number).nearRadius * patch.radius);
  const std::span<const Index> near = change.targets;
  if (near.empty()) return change;
  change.values.resize(near.size() * change.densities.size());
  const View<Complex> values{change.values.data(), near.size(), change.densities.size(),
                             near.size()};
  for (Size domain = 0; domain < treecodes.size(); ++domain) {
    std::vector<simd::Node> nodes;
    nodes.reserve(near.size());
    for (const Index target : near) nodes.push_back(targets.nodes[domain][target]);
    for (Size at = 0; at < values.columns; ++at)
      treecodes[domain].subtractPatch(nodes, patch, change.densities[at], values.column(at));
  }
  PatchQuadrature quadrature(equation, number, targets);
  for (Size first = 0; first < near.size(); first += targetsPerBatch) {
    team.throwIfCancelled();
    const Matrix<Complex> entries =
        quadrature.integrate(near.subspan(first, std::min(targetsPerBatch, near.size() - first)));
    for (Size at = 0; at < values.columns; ++at) {
      const Complex* density = own.column(change.densities[at]);
      for (Size place = 0; place < entries.columns; ++place) {
        Complex& value = values(first + place, at);
        value = std::inner_product(density, density + own.rows, entries.column(place), value);
      }
    }
  }
  return change;
}

}  // namespace

Matrix<Complex> evaluatePotential(const Equation& equation, const Targets& targets,
                                  View<Complex> densities, double tolerance, Team& team) {
  std::deque<Treecode> treecodes;
  auto values = Matrix<Complex>::zeros(targets.size(), densities.columns);
  for (const Domain& domain : equation.domains) {
    const std::vector<simd::Node>& own = targets.nodes[treecodes.size()];
    treecodes
        .emplace_back(*equation.surface, domain, densities,
                      targets.size() > fewestTargetsCompressed ? tolerance : 0, team)
        .add(own, values, team);
  }

  // The patches' changes are added in a fixed order, and in rounds that bound their memory.
  const Size patches = equation.surface->patches.size();
  const Size perRound = std::max(fewestPatchesPerRound, patches / densities.columns);
  const PointIndex index(positionsOf(targets.nodes.front()));
  for (Size first = 0; first < patches; first += perRound) {
    std::vector<NearChange> changes(std::min(perRound, patches - first));
    team.parallelFor(changes.size(), [&](Size offset) {
      changes[offset] =
          nearChange(equation, first + offset, targets, index, treecodes, densities, team);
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

std::vector<Complex> sumRows(const Equation& equation, const Targets& targets,
                             std::span<const Complex> strengths, Team& team) {
  require(strengths.size() == targets.size(), "Each target needs a strength");
  std::vector<Complex> sum(equation.size());
  // Every tile adds to the whole sum, so they take turns.
  for (Size start = 0; start < strengths.size(); start += simd::tileWidth) {
    const auto nodes = std::span(targets.nodes.front())
                           .subspan(start, std::min(simd::tileWidth, strengths.size() - start));
    visitRows(equation, {{std::vector(nodes.begin(), nodes.end())}, {}, true}, team,
              [&](Size /*first*/, Size count, Size unknown, const auto& parts) {
                for (Size lane = 0; lane < count; ++lane) {
                  sum[unknown] += Complex(parts[0][lane], parts[1][lane]) * strengths[start + lane];
                }
              });
  }
  return sum;
}

Complex solveDense(const Equation& equation, std::span<Complex> rightHandSide, Team& team) {
  const Size size = equation.size();
  require(rightHandSide.size() == size, "The right-hand side does not fit the equation");
  const Matrix<Complex> matrix(size, size);
  visitRows(equation, Targets::everyRow(equation), team,
            [&](Size first, Size count, Size unknown, const auto& parts) {
              for (Size lane = 0; lane < count; ++lane) {
                matrix(first + lane, unknown) = {parts[0][lane], parts[1][lane]};
              }
            });
  const std::vector<int> pivots = lapack::factorLu<Complex>(matrix);
  lapack::solveLu<Complex>(matrix, pivots, {rightHandSide.data(), size, 1, size});
  return lapack::logDeterminant(matrix, pivots);
}

}  // namespace echolu
