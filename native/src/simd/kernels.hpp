#pragma once

#include <cstddef>

// The inner loops. kernels.cpp is compiled once per instruction set, so this header holds plain
// data only: an inline function shared with it could be linked in its AVX-512 form everywhere.
namespace echolu::simd {

// Arrays that the kernels sweep are padded to a multiple of this many doubles.
constexpr std::size_t padding = 8;
// The same for arrays that may be of floats.
constexpr std::size_t singlePadding = 16;
// Nodes per tile.
constexpr std::size_t tileWidth = 64;
// Rows of the sketch that each row of a block is added to.
constexpr std::size_t sketchSpread = 4;

struct Scalar {
  double re;
  double im;
};

// A matrix entry is (a + b ∂/∂n) at the target times (c + d ∂/∂n) at the source, applied to G.
struct Node {
  double position[3];
  double normal[3];
  Scalar a, b, c, d;
};

// Up to tileWidth nodes, field by field. Unused lanes are zero.
struct alignas(64) Tile {
  double position[3][tileWidth];
  double normal[3][tileWidth];
  double a[2][tileWidth], b[2][tileWidth], c[2][tileWidth], d[2][tileWidth];
  std::size_t count;
};

// The entries between a tile and one other node, as real and imaginary parts.
struct alignas(64) TileEntries {
  double incoming[2][tileWidth];  // A(tile, other)
  double outgoing[2][tileWidth];  // A(other, tile)
};

struct alignas(64) TileSums {
  double parts[2][tileWidth];
};

// Some of a list of nodes. A target within a node's core counts as being at the core's radius.
struct Sources {
  const Node* nodes;
  const double* cores;
  const unsigned* chosen;
  std::size_t count;
};

// Where the four real rows of one TileEntries go in a sketch, and with what factor.
struct SketchTargets {
  unsigned row[4][sketchSpread];
  float factor[4][sketchSpread];
};

// Polynomials on a patch are sums of (u − ⅓)ⁱ (v − ⅓)ʲ, listed by j and then by i.
struct Chart {
  const double* coefficients;  // x, y, z per monomial
  std::size_t degree;
};

// Quadrature points on a patch: rows of `count` for x, y, z, the normal, and then each density
// monomial times the weight and the area element.
constexpr std::size_t geometryRows = 6;

// Coincident nodes give zero.
using PairEntries = void (*)(const Tile& tile, const Node* others, std::size_t count,
                             Scalar wavenumber, TileEntries* entries);

struct Kernels {
  const char* name;

  PairEntries pairEntries;
  // Computed in single precision, and then widened.
  PairEntries pairEntriesSingle;

  // Adds the sum of each row of A(tile, sources), without sources nearer than `cutoff`.
  void (*addFields)(const Tile& tile, const Node* sources, std::size_t count, Scalar wavenumber,
                    double cutoff, TileSums& sums);

  // A(tile, sources), a column per source: `lanes` real parts, and then as many imaginary parts.
  // `lanes` is the tile's count, padded to singlePadding.
  void (*boundedSingle)(const Tile& tile, Sources sources, Scalar wavenumber, std::size_t lanes,
                        float* block);
  void (*boundedDouble)(const Tile& tile, Sources sources, Scalar wavenumber, std::size_t lanes,
                        double* block);

  // sketch has tileWidth values per row.
  void (*sketchSingle)(const TileEntries* entries, const SketchTargets* targets, std::size_t count,
                       std::size_t lanes, float* sketch);
  void (*sketchDouble)(const TileEntries* entries, const SketchTargets* targets, std::size_t count,
                       std::size_t lanes, double* sketch);

  // rule has rows u, v and weight. Densities have degree < order.
  void (*patchPoints)(Chart chart, const double* rule, std::size_t count, std::size_t order,
                      double* points);

  // Adds ∫ kernel × monomial to moments, which has `padding` partial sums of the real part and
  // then of the imaginary part, per monomial. `pair` has the target's place and a, b; and c, d.
  void (*addMoments)(const double* points, std::size_t count, std::size_t monomials,
                     const Node& pair, Scalar wavenumber, double* moments);
  // The same, where `points` is in single precision and its rows are padded to singlePadding.
  void (*addMomentsSingle)(const float* points, std::size_t count, std::size_t monomials,
                           const Node& pair, Scalar wavenumber, double* moments);

  // waves = (value − ik slope d·n) exp(−ik d·x) for each direction d: rows x, y, z in, and rows
  // re, im out.
  void (*planeWaves)(const Node& node, Scalar value, Scalar slope, const double* directions,
                     std::size_t count, double wavenumber, double* waves);
};

const Kernels& baselineKernels();
const Kernels& avx2Kernels();
const Kernels& avx512Kernels();

}  // namespace echolu::simd
