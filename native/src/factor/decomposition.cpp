#include "factor/decomposition.hpp"

#include "core/scramble.hpp"
#include "simd/dispatch.hpp"

namespace echolu {
namespace {

// Each real row goes, with a random sign, to one random row in each band of the sketch.
simd::SketchTargets sketchTargets(Size other, float influence, Size bandRows) {
  static_assert(simd::sketchSpread == 4, "A word holds four draws, and 1/√4 keeps the norm");
  simd::SketchTargets targets{};
  for (Size part = 0; part < 4; ++part) {
    std::uint64_t draws = scramble(4 * other + part);
    for (Size band = 0; band < simd::sketchSpread; ++band, draws >>= 16U) {
      const Size row = ((draws & 0x7fffU) * bandRows) >> 15U;
      targets.row[part][band] = static_cast<unsigned>(band * bandRows + row);
      targets.factor[part][band] = ((draws & 0x8000U) != 0 ? 0.5F : -0.5F) * influence;
    }
  }
  return targets;
}

// A sparse sign sketch of the far rows and columns: a few rows for each unknown of the box keep
// the length of every combination of them, at a fraction of the cost of their Gram matrix.
template <class Real>
Matrix<double> sketchFarField(const Neighbourhood<Real>& neighbourhood, double rowsEach,
                              Team& team) {
  using Part = typename Neighbourhood<Real>::Part;
  const Size size = neighbourhood.size(Part::own);
  const Size bandRows =
      static_cast<Size>(rowsEach * static_cast<double>(size)) / simd::sketchSpread + 8;
  const Size firstFar = neighbourhood.start(Part::far);
  const auto targets = Matrix<simd::SketchTargets>::temporary(neighbourhood.size(Part::far), 1);
  team.parallelRanges(targets.rows, 1024, [&](Size first, Size count) {
    for (Size other = first; other < first + count; ++other)
      targets(other, 0) = sketchTargets(other, neighbourhood.influence(firstFar + other), bandRows);
  });

  Matrix<double> sketch(simd::sketchSpread * bandRows, size);
  // Each stripe has sums of its own, so it must be far longer than they are.
  const Size stripes =
      std::clamp<Size>(neighbourhood.size(Part::far) / std::max<Size>(sketch.rows / 2, 400), 1, 8);
  team.parallelFor(neighbourhood.tileCount(), [&](Size tile) {
    std::vector<Matrix<Real>> parts(stripes);
    const Size lanes = neighbourhood.tileSize(tile);
    team.parallelFor(stripes, [&](Size stripe) {
      const View<Real> sums = parts[stripe] = Matrix<Real>::zeros(simd::tileWidth, sketch.rows);
      neighbourhood.visit(
          tile, Part::far,
          [&](const auto& chunk, const auto* entries) {
            const simd::SketchTargets* first = &targets(chunk.first - firstFar, 0);
            simd::kernelsIn<Real>().addToSketch(entries, first, chunk.count, lanes, sums.data);
          },
          stripe, stripes);
    });
    const View<Real> sums = parts[0];
    for (Size stripe = 1; stripe < stripes; ++stripe) {
      std::transform(sums.data, sums.column(sums.columns), parts[stripe].data, sums.data,
                     std::plus());
    }
    for (Size lane = 0; lane < lanes; ++lane) {
      const Size place = neighbourhood.tileStart(tile) + lane;
      const double influence = neighbourhood.influence(place);
      for (Size row = 0; row < sketch.rows; ++row) sketch(row, place) = influence * sums(lane, row);
    }
  });
  return sketch;
}

}  // namespace

template <class Real>
Decomposition decompose(const Neighbourhood<Real>& neighbourhood, double threshold, Team& team) {
  // A loose threshold leaves a low rank, which a smaller sketch captures.
  const double rowsEach = threshold > 1e-4 ? 1.75 : 3;
  Decomposition result =
      decomposeColumns(sketchFarField(neighbourhood, rowsEach, team), threshold, team);
  for (Size column = 0; column < result.redundant.size(); ++column) {
    const double unweight = 1.0 / neighbourhood.influence(result.redundant[column]);
    for (Size row = 0; row < result.skeleton.size(); ++row) {
      double& entry = result.interpolation(row, column);
      // Rounded now, so that the elimination uses the very matrix that is stored.
      entry = static_cast<Real>(entry * neighbourhood.influence(result.skeleton[row]) * unweight);
    }
  }
  return result;
}

template Decomposition decompose(const Neighbourhood<float>&, double, Team&);
template Decomposition decompose(const Neighbourhood<double>&, double, Team&);

}  // namespace echolu
