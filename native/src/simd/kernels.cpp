#include "simd/kernels.hpp"

#include "simd/elastic.hpp"
#include "simd/entries.hpp"
#include "simd/moments.hpp"
#include "simd/norms.hpp"
#include "simd/panels.hpp"

namespace echolu::simd {
namespace {

template <class Real>
void addToSketch(const TileEntries<Real>* entries, const SketchTargets* targets, size_t count,
                 size_t lanes, Real* sketch) {
  for (size_t index = 0; index < count; ++index) {
    const TileEntries<Real>& source = entries[index];
    const Real* parts[] = {source.incoming[0], source.incoming[1], source.outgoing[0],
                           source.outgoing[1]};
    for (size_t part = 0; part < 4; ++part) {
      Real* rows[sketchSpread];
      Real factors[sketchSpread];
      for (size_t copy = 0; copy < sketchSpread; ++copy) {
        rows[copy] = sketch + targets[index].row[part][copy] * tileWidth;
        factors[copy] = targets[index].factor[part][copy];
      }
      for (size_t lane = 0; lane < lanes; lane += lanesOf<Real>) {
        const auto values = load(parts[part] + lane);
        for (size_t copy = 0; copy < sketchSpread; ++copy) {
          store(rows[copy] + lane, load(rows[copy] + lane) + factors[copy] * values);
        }
      }
    }
  }
}

void planeWaves(const Node& node, Scalar value, Scalar slope, const double* directions,
                size_t count, double wavenumber, double* waves) {
  const ComplexPack turned = broadcast(Scalar{-wavenumber * slope.im, wavenumber * slope.re});
  for (size_t lane = 0; lane < count; lane += packWidth) {
    const VectorPack direction = loadRows(directions + lane, count);
    const ComplexPack wave =
        polar<double>(broadcast(1.0),
                      dot(direction, broadcast(node.position)) * (-wavenumber / (2 * pi))) *
        (broadcast(value) - turned * dot(direction, broadcast(node.normal)));
    store(waves + lane, wave.re);
    store(waves + count + lane, wave.im);
  }
}

template <class Real>
constexpr KernelsIn<Real> tableFor() {
  return {lanesOf<Real>,        pairEntries<double, Real>, pairEntries<Real, Real>,
          elasticEntries<Real>, boundedEntries<Real>,      addCharges<Real>,
          addToSketch<Real>,    samplePatch<Real>,         addMoments<Real>,
          packPanels<Real>,     multiplyPanels<Real>,      sumSquares<Real>,
          foldColumn<Real>};
}

constexpr Kernels named(const char* name) {
  return {name, tableFor<float>(), tableFor<double>(), planeWaves, addElasticMoments};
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
