#include "factor/decomposition.hpp"

#include <numeric>

#include "core/lapack.hpp"
#include "simd/dispatch.hpp"

namespace echolu {
namespace {

// The Gram matrix squares the condition number, so it resolves no smaller share of a column.
constexpr double gramResolution = 2e-7;

// SplitMix64: the sketch must be random, yet the same on every run and for every tile.
std::uint64_t scramble(std::uint64_t word) {
  word = (word + 1) * 0x9e3779b97f4a7c15U;
  word = (word ^ (word >> 30U)) * 0xbf58476d1ce4e5b9U;
  word = (word ^ (word >> 27U)) * 0x94d049bb133111ebU;
  return word ^ (word >> 31U);
}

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

// A sparse sign sketch of the far rows and columns: three rows for each unknown of the box keep
// the length of every combination of them, at a fraction of the cost of their Gram matrix.
template <class Real>
Matrix<double> sketchFarField(const Neighbourhood<Real>& neighbourhood, Team& team) {
  using Part = typename Neighbourhood<Real>::Part;
  const Size size = neighbourhood.size(Part::own);
  const Size bandRows = (3 * size) / simd::sketchSpread + 8;
  const Size firstFar = neighbourhood.start(Part::far);
  std::vector<simd::SketchTargets> targets;
  targets.reserve(neighbourhood.size(Part::far));
  for (Size other = 0; other < neighbourhood.size(Part::far); ++other) {
    targets.push_back(sketchTargets(other, neighbourhood.influence(firstFar + other), bandRows));
  }

  Matrix<double> sketch(simd::sketchSpread * bandRows, size);
  team.parallelFor(neighbourhood.tileCount(), [&](Size tile) {
    const auto sums = Matrix<Real>::zeros(simd::tileWidth, sketch.rows);
    const Size lanes = neighbourhood.tileSize(tile);
    neighbourhood.visit(tile, Part::far, [&](const auto& chunk, const simd::TileEntries* entries) {
      const simd::SketchTargets* first = &targets[chunk.first - firstFar];
      if constexpr (std::is_same_v<Real, float>) {
        simd::kernels().sketchSingle(entries, first, chunk.count, lanes, sums.data);
      } else {
        simd::kernels().sketchDouble(entries, first, chunk.count, lanes, sums.data);
      }
    });
    for (Size lane = 0; lane < lanes; ++lane) {
      const Size place = neighbourhood.tileStart(tile) + lane;
      const double influence = neighbourhood.influence(place);
      for (Size row = 0; row < sketch.rows; ++row) sketch(row, place) = influence * sums(lane, row);
    }
  });
  return sketch;
}

// Replaces the sketch by the triangular factor of its pivoted QR decomposition.
lapack::Pivoting triangulate(Matrix<double>& sketch, double threshold, Team& team) {
  double longest = 0;
  for (Size column = 0; column < sketch.columns; ++column) {
    const double* values = sketch.column(column);
    longest = std::max(longest, std::transform_reduce(values, values + sketch.rows, values, 0.0));
  }
  if (threshold < gramResolution * std::sqrt(longest)) return lapack::pivotedQr(sketch, threshold);

  constexpr Size panel = 256;
  Matrix<double> gram(sketch.columns, sketch.columns);
  team.parallelRanges(sketch.columns, panel, [&](Size first, Size width) {
    const View<double> columns = sketch.columnRange(first, width);
    lapack::gram(columns, gram.block(first, first, width, width));
    lapack::multiply<double>(1, sketch.columnRange(0, first), lapack::Op::transposed, columns,
                             lapack::Op::plain, 0, gram.block(0, first, first, width));
  });
  sketch = std::move(gram);
  return lapack::pivotedCholesky(sketch, threshold);
}

// The positions first … last − 1 of a pivot order, sorted by the place that each holds.
std::vector<Index> byPlace(const std::vector<Index>& order, Size first, Size last) {
  std::vector<Index> positions(last - first);
  std::iota(positions.begin(), positions.end(), first);
  std::sort(positions.begin(), positions.end(),
            [&](Index a, Index b) { return order[a] < order[b]; });
  return positions;
}

}  // namespace

template <class Real>
Decomposition decompose(const Neighbourhood<Real>& neighbourhood, double threshold, Team& team) {
  Matrix<double> triangle = sketchFarField(neighbourhood, team);
  const Size size = triangle.columns;
  const lapack::Pivoting pivoting = triangulate(triangle, threshold, team);
  const std::vector<Index>& order = pivoting.order;
  const Size rank = pivoting.rank;
  team.parallelRanges(size - rank, 256, [&](Size first, Size width) {
    lapack::solveUpper(triangle.block(0, 0, rank, rank),
                       triangle.block(0, rank + first, rank, width));
  });

  const std::vector<Index> rows = byPlace(order, 0, rank);
  const std::vector<Index> columns = byPlace(order, rank, size);
  Decomposition result{{}, {}, Matrix<double>(rank, size - rank)};
  for (const Index row : rows) result.skeleton.push_back(order[row]);
  for (const Index column : columns) result.redundant.push_back(order[column]);
  for (Size column = 0; column < columns.size(); ++column) {
    const double unweight = 1.0 / neighbourhood.influence(result.redundant[column]);
    for (Size row = 0; row < rank; ++row) {
      // Rounded now, so that the elimination uses the very matrix that is stored.
      result.interpolation(row, column) =
          static_cast<Real>(triangle(rows[row], columns[column]) *
                            neighbourhood.influence(result.skeleton[row]) * unweight);
    }
  }
  return result;
}

template Decomposition decompose(const Neighbourhood<float>&, double, Team&);
template Decomposition decompose(const Neighbourhood<double>&, double, Team&);

}  // namespace echolu
