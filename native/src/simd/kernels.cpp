#include "simd/kernels.hpp"

#include "simd/pack.hpp"

namespace echolu::simd {
namespace {

using std::size_t;

// The four kernels between x and y, each divided by G.
template <class Real>
struct GreenLanes {
  ComplexLanes<Real> value;        // G
  ComplexLanes<Real> alongFirst;   // ∂/∂n_x
  ComplexLanes<Real> alongSecond;  // ∂/∂n_y
  ComplexLanes<Real> alongBoth;    // ∂²/∂n_x∂n_y
};
using Green = GreenLanes<double>;

// `squared` stands for the square of the offset's length.
template <class Real>
[[gnu::always_inline]] inline GreenLanes<Real> green(VectorLanes<Real> offset, PackOf<Real> squared,
                                                     VectorLanes<Real> firstNormal,
                                                     VectorLanes<Real> secondNormal,
                                                     Scalar wavenumber) {
  const auto inverse = inverseRoot(squared);
  const auto firstCosine = dot(offset, firstNormal) * inverse;
  const auto secondCosine = dot(offset, secondNormal) * inverse;
  const auto cosines = firstCosine * secondCosine;
  const auto bend = (3 * cosines - dot(firstNormal, secondNormal)) * inverse;
  const auto real = static_cast<Real>(wavenumber.re);
  ComplexLanes<Real> slope = {-inverse, broadcast(real)};  // G′/G = ik − 1/r
  ComplexLanes<Real> both = {real * real * cosines - bend * inverse, bend * real};
  auto size = inverse * static_cast<Real>(0.25 / pi);
  if (wavenumber.im != 0) {
    const auto loss = static_cast<Real>(wavenumber.im);
    size *= decay<Real>(squared * inverse * loss);
    slope.re -= loss;
    both.re -= loss * (loss * cosines + bend);
    both.im += 2 * real * loss * cosines;
  }
  return {unitCircle(squared * inverse * static_cast<Real>(wavenumber.re / (2 * pi))) * size,
          slope * firstCosine, slope * -secondCosine, both};
}

[[gnu::always_inline]] inline Green green(VectorPack offset, VectorPack firstNormal,
                                          VectorPack secondNormal, Scalar wavenumber) {
  return green(offset, dot(offset, offset), firstNormal, secondNormal, wavenumber);
}

// Without a slope, b is taken to be zero.
template <bool HasSlope = true, class Real>
[[gnu::always_inline]] inline ComplexLanes<Real> entry(const GreenLanes<Real>& kernels,
                                                       ComplexLanes<Real> a, ComplexLanes<Real> b,
                                                       ComplexLanes<Real> c, ComplexLanes<Real> d) {
  if constexpr (!HasSlope) return kernels.value * (a * (c + d * kernels.alongSecond));
  return kernels.value *
         (a * (c + d * kernels.alongSecond) + b * (c * kernels.alongFirst + d * kernels.alongBoth));
}

// The same where c is zero, as on a rigid wall.
template <class Real>
[[gnu::always_inline]] inline ComplexLanes<Real> dipoleEntry(const GreenLanes<Real>& kernels,
                                                             ComplexLanes<Real> a,
                                                             ComplexLanes<Real> b,
                                                             ComplexLanes<Real> d) {
  return kernels.value * d * (a * kernels.alongSecond + b * kernels.alongBoth);
}

inline ComplexPack loadLanes(const double (&parts)[2][tileWidth], size_t lane) {
  return {load(&parts[0][lane]), load(&parts[1][lane])};
}

inline void storeLanes(double (&parts)[2][tileWidth], size_t lane, ComplexPack value) {
  store(&parts[0][lane], value.re);
  store(&parts[1][lane], value.im);
}

void pairEntries(const Tile& tile, const Node* others, size_t count, Scalar wavenumber,
                 TileEntries* entries) {
  const size_t lanes = (tile.count + padding - 1) / padding * padding;
  for (size_t index = 0; index < count; ++index) {
    const Node& other = others[index];
    for (size_t lane = 0; lane < lanes; lane += packWidth) {
      const Green to =
          green(loadRows(&tile.position[0][lane], tileWidth) - broadcast(other.position),
                loadRows(&tile.normal[0][lane], tileWidth), broadcast(other.normal), wavenumber);
      const Green from = {to.value, to.alongSecond, to.alongFirst, to.alongBoth};
      storeLanes(entries[index].incoming, lane,
                 entry(to, loadLanes(tile.a, lane), loadLanes(tile.b, lane), broadcast(other.c),
                       broadcast(other.d)));
      storeLanes(entries[index].outgoing, lane,
                 entry(from, broadcast(other.a), broadcast(other.b), loadLanes(tile.c, lane),
                       loadLanes(tile.d, lane)));
    }
  }
}

template <bool HasSlope>
void addFieldsAt(const Tile& tile, const Node* sources, size_t count, Scalar wavenumber,
                 double cutoff, TileSums& sums) {
  for (size_t lane = 0; lane < tile.count; lane += packWidth) {
    const VectorPack position = loadRows(&tile.position[0][lane], tileWidth);
    const VectorPack normal = loadRows(&tile.normal[0][lane], tileWidth);
    ComplexPack value{};
    ComplexPack slope{};
    for (const Node* source = sources; source < sources + count; ++source) {
      const VectorPack offset = position - broadcast(source->position);
      const Pack isApart = dot(offset, offset) > cutoff * cutoff ? broadcast(1.0) : Pack{};
      const Green to = green(offset * isApart, normal, broadcast(source->normal), wavenumber);
      const ComplexPack c = broadcast(source->c);
      const ComplexPack d = broadcast(source->d);
      value = value + to.value * (c + d * to.alongSecond);
      if constexpr (HasSlope) slope = slope + to.value * (c * to.alongFirst + d * to.alongBoth);
    }
    storeLanes(sums.parts, lane,
               loadLanes(sums.parts, lane) + loadLanes(tile.a, lane) * value +
                   loadLanes(tile.b, lane) * slope);
  }
}

bool hasSlope(const Tile& tile) {
  for (size_t lane = 0; lane < tile.count; ++lane) {
    if (tile.b[0][lane] != 0 || tile.b[1][lane] != 0) return true;
  }
  return false;
}

void addFields(const Tile& tile, const Node* sources, size_t count, Scalar wavenumber,
               double cutoff, TileSums& sums) {
  (hasSlope(tile) ? addFieldsAt<true> : addFieldsAt<false>)(tile, sources, count, wavenumber,
                                                            cutoff, sums);
}

// A tile's targets in one precision, placed relative to the first so that floats keep their digits.
template <class Real>
struct alignas(64) LocalTile {
  LocalTile(const Tile& tile, size_t lanes) {
    for (size_t lane = 0; lane < lanes; ++lane) {
      for (size_t axis = 0; axis < 3; ++axis) {
        const double offset =
            lane < tile.count ? tile.position[axis][lane] - tile.position[axis][0] : 0;
        position[axis][lane] = static_cast<Real>(offset);
        normal[axis][lane] = static_cast<Real>(tile.normal[axis][lane]);
      }
      for (size_t part = 0; part < 2; ++part) {
        a[part][lane] = static_cast<Real>(tile.a[part][lane]);
        b[part][lane] = static_cast<Real>(tile.b[part][lane]);
        c[part][lane] = static_cast<Real>(tile.c[part][lane]);
        d[part][lane] = static_cast<Real>(tile.d[part][lane]);
      }
    }
  }

  Real position[3][tileWidth]{}, normal[3][tileWidth]{}, a[2][tileWidth]{}, b[2][tileWidth]{},
      c[2][tileWidth]{}, d[2][tileWidth]{};
};

// A node's place relative to the first of a tile.
template <class Real>
VectorLanes<Real> localPosition(const Node& node, const Tile& tile) {
  const double offset[] = {node.position[0] - tile.position[0][0],
                           node.position[1] - tile.position[1][0],
                           node.position[2] - tile.position[2][0]};
  return broadcast<Real>(offset);
}

void pairEntriesSingle(const Tile& tile, const Node* others, size_t count, Scalar wavenumber,
                       TileEntries* entries) {
  const size_t lanes = (tile.count + padding - 1) / padding * padding;
  const LocalTile<float> own(tile, lanes);
  for (size_t index = 0; index < count; ++index) {
    const Node& other = others[index];
    const VectorLanes<float> position = localPosition<float>(other, tile);
    const VectorLanes<float> normal = broadcast<float>(other.normal);
    const ComplexLanes<float> a = broadcast<float>(other.a);
    const ComplexLanes<float> b = broadcast<float>(other.b);
    const ComplexLanes<float> c = broadcast<float>(other.c);
    const ComplexLanes<float> d = broadcast<float>(other.d);
    for (size_t lane = 0; lane < lanes; lane += 2 * packWidth) {
      const auto at = [lane](const float(&parts)[2][tileWidth]) {
        return ComplexLanes<float>{load(&parts[0][lane]), load(&parts[1][lane])};
      };
      const VectorLanes<float> apart = loadRows(&own.position[0][lane], tileWidth) - position;
      const SinglePack squared = dot(apart, apart);
      GreenLanes<float> to = green(apart, squared > 0 ? squared : broadcast(1.0F),
                                   loadRows(&own.normal[0][lane], tileWidth), normal, wavenumber);
      to.value = to.value * (squared > 0 ? broadcast(1.0F) : SinglePack{});
      const GreenLanes<float> from = {to.value, to.alongSecond, to.alongFirst, to.alongBoth};
      const ComplexLanes<float> incoming = entry(to, at(own.a), at(own.b), c, d);
      const ComplexLanes<float> outgoing = entry(from, a, b, at(own.c), at(own.d));
      store(&entries[index].incoming[0][lane], incoming.re);
      store(&entries[index].incoming[1][lane], incoming.im);
      store(&entries[index].outgoing[0][lane], outgoing.re);
      store(&entries[index].outgoing[1][lane], outgoing.im);
    }
  }
}

template <class Real, bool HasSlope>
void boundedEntriesAt(const Tile& tile, Sources sources, Scalar wavenumber, size_t lanes,
                      Real* block) {
  const LocalTile<Real> targets(tile, lanes);
  for (size_t index = 0; index < sources.count; ++index, block += 2 * lanes) {
    const Node& source = sources.nodes[sources.chosen[index]];
    const VectorLanes<Real> position = localPosition<Real>(source, tile);
    const VectorLanes<Real> normal = broadcast<Real>(source.normal);
    const ComplexLanes<Real> c = broadcast<Real>(source.c);
    const ComplexLanes<Real> d = broadcast<Real>(source.d);
    const bool isDipole = source.c.re == 0 && source.c.im == 0;
    const double core = sources.cores[sources.chosen[index]];
    const auto least = broadcast(static_cast<Real>(core * core));
    for (size_t lane = 0; lane < lanes; lane += sizeof(Pack) / sizeof(Real)) {
      const VectorLanes<Real> apart = loadRows(&targets.position[0][lane], tileWidth) - position;
      const auto squared = dot(apart, apart);
      const GreenLanes<Real> to =
          green(apart, squared > least ? squared : least,
                loadRows(&targets.normal[0][lane], tileWidth), normal, wavenumber);
      const ComplexLanes<Real> a = {load(&targets.a[0][lane]), load(&targets.a[1][lane])};
      const ComplexLanes<Real> b = {load(&targets.b[0][lane]), load(&targets.b[1][lane])};
      const ComplexLanes<Real> value =
          HasSlope && isDipole ? dipoleEntry(to, a, b, d) : entry<HasSlope>(to, a, b, c, d);
      store(block + lane, value.re);
      store(block + lanes + lane, value.im);
    }
  }
}

template <class Real>
void boundedEntries(const Tile& tile, Sources sources, Scalar wavenumber, size_t lanes,
                    Real* block) {
  (hasSlope(tile) ? boundedEntriesAt<Real, true>
                  : boundedEntriesAt<Real, false>)(tile, sources, wavenumber, lanes, block);
}

template <class Real>
struct RealPack {
  using Type __attribute__((vector_size(packWidth * sizeof(Real)))) = Real;
};

template <class Real>
void addToSketch(const TileEntries* entries, const SketchTargets* targets, size_t count,
                 size_t lanes, Real* sketch) {
  using Narrow = typename RealPack<Real>::Type;
  for (size_t index = 0; index < count; ++index) {
    const TileEntries& source = entries[index];
    const double* parts[] = {source.incoming[0], source.incoming[1], source.outgoing[0],
                             source.outgoing[1]};
    for (size_t part = 0; part < 4; ++part) {
      Real* rows[sketchSpread];
      Real factors[sketchSpread];
      for (size_t copy = 0; copy < sketchSpread; ++copy) {
        rows[copy] = sketch + targets[index].row[part][copy] * tileWidth;
        factors[copy] = targets[index].factor[part][copy];
      }
      for (size_t lane = 0; lane < lanes; lane += packWidth) {
        const Narrow values = __builtin_convertvector(load(parts[part] + lane), Narrow);
        for (size_t copy = 0; copy < sketchSpread; ++copy) {
          Narrow sum;
          __builtin_memcpy(&sum, rows[copy] + lane, sizeof sum);
          sum += factors[copy] * values;
          __builtin_memcpy(rows[copy] + lane, &sum, sizeof sum);
        }
      }
    }
  }
}

void patchPoints(Chart chart, const double* rule, size_t count, size_t order, double* points) {
  for (size_t lane = 0; lane < count; lane += packWidth) {
    const Pack u = load(rule + lane) - 1.0 / 3;
    const Pack v = load(rule + count + lane) - 1.0 / 3;
    VectorPack position{};
    VectorPack alongU{};
    VectorPack alongV{};
    // Horner's rule in v over Horner's rule in u, from the last coefficient back.
    const double* coefficient =
        chart.coefficients + 3 * (chart.degree + 1) * (chart.degree + 2) / 2;
    for (size_t terms = 1; terms <= chart.degree + 1; ++terms) {
      VectorPack value{};
      VectorPack slope{};
      for (size_t term = 0; term < terms; ++term) {
        coefficient -= 3;
        slope = slope * u + value;
        value = value * u + VectorPack{broadcast(coefficient[0]), broadcast(coefficient[1]),
                                       broadcast(coefficient[2])};
      }
      alongV = alongV * v + position;
      alongU = alongU * v + slope;
      position = position * v + value;
    }
    const VectorPack normal = cross(alongU, alongV);
    const Pack squared = dot(normal, normal);
    const Pack inverse = inverseRoot(squared);
    storeRows(points + lane, count, position);
    storeRows(points + 3 * count + lane, count, normal * inverse);

    double* row = points + geometryRows * count + lane;
    Pack leading = load(rule + 2 * count + lane) * squared * inverse;
    for (size_t terms = order; terms > 0; --terms, leading *= v) {
      Pack monomial = leading;
      for (size_t term = 0; term < terms; ++term, monomial *= u, row += count) store(row, monomial);
    }
  }
}

inline Pack narrowed(Pack sums) { return sums; }
inline Pack narrowed(SinglePack sums) {
  const auto [low, high] = widened(sums);
  return low + high;
}

template <class Real, bool HasSlope>
void addMomentsAt(const Real* points, size_t count, size_t monomials, const Node& pair,
                  Scalar wavenumber, double* moments) {
  constexpr size_t batch = 16;
  constexpr size_t width = sizeof(Pack) / sizeof(Real);
  constexpr size_t rounding = sizeof(Real) == sizeof(float) ? singlePadding : padding;
  const size_t stride = (count + rounding - 1) / rounding * rounding;
  const bool isDipole = pair.c.re == 0 && pair.c.im == 0;
  const VectorLanes<Real> position = broadcast<Real>(pair.position);
  const VectorLanes<Real> normal = broadcast<Real>(pair.normal);
  const ComplexLanes<Real> a = broadcast<Real>(pair.a);
  const ComplexLanes<Real> b = broadcast<Real>(pair.b);
  const ComplexLanes<Real> c = broadcast<Real>(pair.c);
  const ComplexLanes<Real> d = broadcast<Real>(pair.d);
  ComplexLanes<Real> values[batch];
  for (size_t first = 0; first < count; first += batch * width) {
    const size_t remaining = (count - first + width - 1) / width;
    const size_t packs = remaining < batch ? remaining : batch;
    for (size_t pack = 0; pack < packs; ++pack) {
      const Real* point = points + first + pack * width;
      const VectorLanes<Real> offset = position - loadRows(point, stride);
      const GreenLanes<Real> to = green(offset, dot(offset, offset), normal,
                                        loadRows(point + 3 * stride, stride), wavenumber);
      values[pack] =
          HasSlope && isDipole ? dipoleEntry(to, a, b, d) : entry<HasSlope>(to, a, b, c, d);
    }
    for (size_t monomial = 0; monomial < monomials; ++monomial) {
      const Real* weights = points + (geometryRows + monomial) * stride + first;
      ComplexLanes<Real> sum{};
      for (size_t pack = 0; pack < packs; ++pack) {
        sum = sum + values[pack] * load(weights + pack * width);
      }
      double* sums = moments + 2 * padding * monomial;
      store(sums, load(sums) + narrowed(sum.re));
      store(sums + padding, load(sums + padding) + narrowed(sum.im));
    }
  }
}

template <class Real>
void addMoments(const Real* points, size_t count, size_t monomials, const Node& pair,
                Scalar wavenumber, double* moments) {
  (pair.b.re != 0 || pair.b.im != 0
       ? addMomentsAt<Real, true>
       : addMomentsAt<Real, false>)(points, count, monomials, pair, wavenumber, moments);
}

void planeWaves(const Node& node, Scalar value, Scalar slope, const double* directions,
                size_t count, double wavenumber, double* waves) {
  const ComplexPack turned = broadcast(Scalar{-wavenumber * slope.im, wavenumber * slope.re});
  for (size_t lane = 0; lane < count; lane += packWidth) {
    const VectorPack direction = loadRows(directions + lane, count);
    const ComplexPack wave =
        unitCircle(dot(direction, broadcast(node.position)) * (-wavenumber / (2 * pi))) *
        (broadcast(value) - turned * dot(direction, broadcast(node.normal)));
    store(waves + lane, wave.re);
    store(waves + count + lane, wave.im);
  }
}

constexpr Kernels named(const char* name) {
  return {name,
          pairEntries,
          pairEntriesSingle,
          addFields,
          boundedEntries<float>,
          boundedEntries<double>,
          addToSketch<float>,
          addToSketch<double>,
          patchPoints,
          addMoments<double>,
          addMoments<float>,
          planeWaves};
}

}  // namespace

#if defined(__AVX512F__)
const Kernels& avx512Kernels() {
  static constexpr Kernels table = named("avx512");
#elif defined(__AVX2__)
const Kernels& avx2Kernels() {
  static constexpr Kernels table = named("avx2");
#else
// Two lanes: SSE2 on x86-64, NEON on ARM.
const Kernels& baselineKernels() {
  static constexpr Kernels table = named("baseline");
#endif
  return table;
}

}  // namespace echolu::simd
