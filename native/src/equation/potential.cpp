#include "equation/potential.hpp"

#include <deque>
#include <functional>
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

}  // namespace

std::vector<Complex> evaluatePotential(const Equation& equation, const Targets& targets,
                                       std::span<const Complex> density, double tolerance,
                                       Team& team) {
  require(density.size() == equation.size(), "The density does not fit the equation");
  std::deque<Treecode> treecodes;
  std::vector<Complex> values(targets.size());
  for (const Domain& domain : equation.domains) {
    const std::vector<simd::Node>& own = targets.nodes[treecodes.size()];
    treecodes.emplace_back(*equation.surface, domain, density,
                           targets.size() > fewestTargetsCompressed ? tolerance : 0, team);
    std::ranges::transform(values, treecodes.back().sum(own, team), values.begin(), std::plus{});
  }

  // Each patch exchanges its plain entries for accurate ones. They are added in a fixed order.
  const std::vector<Patch>& patches = equation.surface->patches;
  const PointIndex index(positionsOf(targets.nodes.front()));
  std::vector<std::vector<std::pair<Index, Complex>>> corrections(patches.size());
  team.parallelFor(patches.size(), [&](Size number) {
    const Patch& patch = patches[number];
    const std::span<const Complex> own = density.subspan(patch.firstNode, patch.nodeCount);
    if (std::ranges::all_of(own, [](Complex value) { return value == 0.0; })) return;
    const auto near = index.within(patch.centre, equation.plan(number).nearRadius * patch.radius);
    if (near.empty()) return;
    std::vector<Complex> plain(near.size());
    for (Size domain = 0; domain < treecodes.size(); ++domain) {
      std::vector<simd::Node> nodes;
      nodes.reserve(near.size());
      for (const Index target : near) nodes.push_back(targets.nodes[domain][target]);
      std::ranges::transform(plain, treecodes[domain].sumOverPatch(nodes, patch), plain.begin(),
                             std::plus{});
    }
    PatchQuadrature quadrature(equation, number, targets);
    for (Size first = 0; first < near.size(); first += targetsPerBatch) {
      team.throwIfCancelled();
      const Matrix<Complex> entries = quadrature.integrate(
          std::span(near).subspan(first, std::min(targetsPerBatch, near.size() - first)));
      for (Size place = first; place < first + entries.columns; ++place) {
        corrections[number].emplace_back(
            near[place], std::inner_product(own.begin(), own.end(), entries.column(place - first),
                                            -plain[place]));
      }
    }
  });
  for (const auto& list : corrections) {
    for (const auto& [target, correction] : list) values[target] += correction;
  }
  for (Size row = 0; row < targets.unknowns.size(); ++row) {
    values[row] += equation.diagonal(targets.unknowns[row]) * density[targets.unknowns[row]];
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
