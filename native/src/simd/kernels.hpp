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

// The real numbers that a column is folded into.
constexpr std::size_t foldLength = 32;

struct Scalar {
  double re;
  double im;
};

// A matrix entry is (a + b ∂/∂n) at the target times (c + d ∂/∂n) at the source, applied to G.
struct Node {
  double position[3];
  double normal[3];
  Scalar a, b, c, d;
  // For the bounded kernel, a target within this radius counts as being at it.
  double core;
};

// Up to tileWidth nodes, field by field. Unused lanes are zero.
struct alignas(64) Tile {
  double position[3][tileWidth];
  double normal[3][tileWidth];
  double a[2][tileWidth], b[2][tileWidth], c[2][tileWidth], d[2][tileWidth];
  std::size_t count;
};

// The entries between a tile and one other node, as real and imaginary parts.
template <class Real>
struct alignas(64) TileEntries {
  Real incoming[2][tileWidth];  // A(tile, other)
  Real outgoing[2][tileWidth];  // A(other, tile)
};

template <class Real>
struct alignas(64) TileSums {
  Real parts[2][tileWidth];
};

// Those `chosen` of a list of nodes, or else all.
struct Sources {
  const Node* nodes;
  const unsigned* chosen;
  std::size_t count;
};

// A source with its strength: c and d times its density.
template <class Real>
struct Charge {
  Real position[3], normal[3], squaredCore, monopole[2], dipole[2];
};

// The positions count from `origin`.
template <class Real>
struct Charges {
  const Charge<Real>* list;
  std::size_t count;
  double origin[3];
  bool hasMonopoles;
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

constexpr std::size_t highestChartDegree = 8;

// A point of the triangle (0,0), (1,0), (0,1), with its weight in a quadrature rule.
struct RulePoint {
  double u;
  double v;
  double weight;
};

// Quadrature points lie in blocks of one pack. A block has a row for x, y, z and each part of the
// normal, and then one for each density monomial times the weight and the area element.
constexpr std::size_t geometryRows = 6;

// Rows or columns of a complex matrix that lie `stride` numbers apart: those `chosen`, or else all.
template <class Real>
struct Lines {
  Real* start;
  std::size_t stride;
  std::size_t count;
  const unsigned* chosen;

  [[gnu::always_inline]] Real* operator[](std::size_t line) const {
    return start + 2 * stride * (chosen == nullptr ? line : chosen[line]);
  }
};

// What becomes of a product. One that is packed can be the left factor of the next.
enum class Delivery : unsigned char { store, subtract, pack };

// The first `depth` columns of a packed matrix, times the first `depth` rows of `right`.
template <class Real>
struct PanelProduct {
  const Real* panels;
  std::size_t rows;
  std::size_t packedDepth;
  std::size_t depth;
  Lines<const Real> right;
  Delivery delivery;
  Lines<Real> to;
  // The row of `to` for each row, in increasing order, where they differ.
  const unsigned* places;
  // How many rows each column needs, where not all. They must not increase.
  const unsigned* heights;
};

// An unknown of Navier's equation. An entry is `row` at the target, times (traction T + force U)
// times `column` at the source. U is Kupradze's tensor times the shear modulus, and T its traction.
struct ElasticNode {
  double position[3], normal[3], row[3], column[3], traction;
  Scalar force;
};

// Up to tileWidth of them, field by field. Unused lanes are zero.
struct alignas(64) ElasticTile {
  double position[3][tileWidth], normal[3][tileWidth], row[3][tileWidth], column[3][tileWidth];
  double traction[tileWidth], force[2][tileWidth];
  std::size_t count;
};

struct ElasticWaves {
  Scalar shearWavenumber;
  // The shear speed over the longitudinal one.
  double speedRatio;
};

// T and then U, each row by row.
constexpr std::size_t elasticTensorParts = 18;

// Coincident nodes give zero.
template <class Real>
using PairEntries = void (*)(const Tile& tile, const Node* others, std::size_t count,
                             Scalar wavenumber, TileEntries<Real>* entries);

template <class Real>
struct KernelsIn {
  // The numbers in a pack.
  std::size_t width;

  // The first computes in double precision, and the second in Real.
  PairEntries<Real> pairEntries;
  PairEntries<Real> roughPairEntries;

  // In double precision.
  void (*elasticEntries)(const ElasticTile& tile, const ElasticNode* others, std::size_t count,
                         ElasticWaves waves, TileEntries<Real>* entries);

  // A(tile, sources), a column per source: `lanes` real parts, and then as many imaginary parts.
  // `lanes` is the tile's count, padded to singlePadding.
  void (*boundedEntries)(const Tile& tile, Sources sources, Scalar wavenumber, std::size_t lanes,
                         Real* block);
  // Adds the sum of each row of the same entries, times the densities.
  void (*addCharges)(const Tile& tile, Charges<Real> charges, Scalar wavenumber,
                     TileSums<Real>& sums);

  // `sketch` has tileWidth values per row.
  void (*addToSketch)(const TileEntries<Real>* entries, const SketchTargets* targets,
                      std::size_t count, std::size_t lanes, Real* sketch);

  // Fills a block for every `width` points of the rule. Densities have degree < order.
  void (*samplePatch)(Chart chart, const RulePoint* rule, std::size_t count, std::size_t order,
                      Real* blocks);
  // Adds ∫ kernel × monomial to `moments`. `pair` has the target's place and a, b; and c, d.
  void (*addMoments)(const Real* const* blocks, std::size_t count, std::size_t monomials,
                     const Node& pair, Scalar wavenumber, Scalar* moments);

  // Packs `width` rows to a panel: for each column, their real parts and then their imaginary
  // parts. Those are multiplied by the two parts of `signs`.
  void (*packPanels)(Lines<const Real> rows, Lines<const Real> columns, Scalar signs, Real* panels);
  void (*multiplyPanels)(const PanelProduct<Real>& product);

  // Σ (value × weight)². The weights may be null.
  Real (*sumSquares)(const Real* values, const Real* weights, std::size_t count);
  // folded[i] = Σ value × sign, over every foldLength-th from i on. Returns Σ value².
  Real (*foldColumn)(const Real* values, const Real* signs, std::size_t count, Real* folded);
};

struct Kernels {
  const char* name;
  KernelsIn<float> inSingle;
  KernelsIn<double> inDouble;

  // waves = (value − ik slope d·n) exp(−ik d·x) for each direction d: rows x, y, z in, and rows
  // re, im out.
  void (*planeWaves)(const Node& node, Scalar value, Scalar slope, const double* directions,
                     std::size_t count, double wavenumber, double* waves);
  // As addMoments, with elasticTensorParts runs of moments.
  void (*addElasticMoments)(const double* const* blocks, std::size_t count, std::size_t monomials,
                            const double (&target)[3], ElasticWaves waves, Scalar* moments);
};

const Kernels& baselineKernels();
const Kernels& avx2Kernels();
const Kernels& avx512Kernels();

}  // namespace echolu::simd
