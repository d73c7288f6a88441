#pragma once

#include "simd/moments.hpp"

// The fundamental solution of Navier's equation. With e the unit vector from the target to the
// source, whose normal is n,
//     4π U = ψ I + χ e eᵀ,   4π T = A e nᵀ + B ((e·n) I + n eᵀ) + C (e·n) e eᵀ.
namespace echolu::simd {
namespace {  // NOLINT(cert-dcl59-cpp, google-build-namespaces)

// Below this kr, the closed form of F would lose over three digits.
inline constexpr double largestForSeries = 0.05;

// With z = ikr and F = ((z − 1) eᶻ + 1) / z²: eᶻ, z eᶻ and F.
struct WaveTerms {
  ComplexPack wave, slope, f;
};

inline WaveTerms waveTerms(Scalar k, Pack distance, Pack inverse) {
  const Pack one = broadcast(1.0);
  const ComplexPack z{distance * -k.im, distance * k.re};
  const ComplexPack wave =
      polar<double>(k.im == 0 ? one : decay<double>(distance * k.im), distance * (k.re / (2 * pi)));
  const ComplexPack slope = z * wave;
  const double squared = k.re * k.re + k.im * k.im;
  const Scalar overSquare{(k.im * k.im - k.re * k.re) / (squared * squared),
                          2 * k.re * k.im / (squared * squared)};
  const ComplexPack closed =
      (slope - wave + ComplexPack{one, {}}) * broadcast(overSquare) * (inverse * inverse);
  ComplexPack series{};
  for (const double term : {1.0 / 5760, 1.0 / 840, 1.0 / 144, 1.0 / 30, 1.0 / 8, 1.0 / 3, 1.0 / 2})
    series = multiplyAdd(series, z, ComplexPack{broadcast(term), Pack{}});
  const auto isSmall = distance * distance * squared < largestForSeries * largestForSeries;
  return {wave, slope, {isSmall ? series.re : closed.re, isSmall ? series.im : closed.im}};
}

// Over 4π.
struct ElasticRadial {
  VectorPack e;
  ComplexPack psi, chi, a, b, c;
};

inline ElasticRadial elasticRadial(VectorPack offset, ElasticWaves waves) {
  const Pack squared = dot(offset, offset);
  const Pack inverse = inverseRoot(squared);
  const Scalar k = waves.shearWavenumber;
  const double ratio = waves.speedRatio;
  const WaveTerms s = waveTerms(k, squared * inverse, inverse);
  const WaveTerms p = waveTerms({ratio * k.re, ratio * k.im}, squared * inverse, inverse);
  const Pack share = broadcast(ratio * ratio);
  const Pack two = broadcast(2.0);
  const Pack three = broadcast(3.0);
  // Each is the longitudinal wave's times the share, less the shear wave's. z F′ = eᶻ − 2F.
  const ComplexPack f = p.f * share - s.f;
  const ComplexPack wave = p.wave * share - s.wave;
  const ComplexPack turning = wave - f * two;
  const ComplexPack psi = s.wave + f;
  const ComplexPack chi = wave - f * three;
  const ComplexPack psiSlope = s.slope + turning - psi;
  const ComplexPack chiSlope = p.slope * share - s.slope - turning * three - chi;
  // The divergence is the longitudinal wave's alone, and λ/μ times the share is 1 − 2 share.
  const ComplexPack ofVolume = (p.slope - p.wave) * (1 - two * share);
  const Pack once = inverse * (1 / (4 * pi));
  const Pack twice = once * inverse;
  return {offset * inverse,
          psi * once,
          chi * once,
          (ofVolume + chi * two) * twice,
          (psiSlope + chi) * twice,
          (chiSlope - chi * two) * (two * twice)};
}

struct ElasticLanes {
  VectorPack normal, row, column;
  Pack traction;
  ComplexPack force;
};

// `sign` turns e round, where the source is where it starts.
inline ComplexPack elasticEntry(const ElasticRadial& radial, double sign, VectorPack row,
                                const ElasticLanes& source) {
  const VectorPack e = radial.e * broadcast(sign);
  const Pack rowAlong = dot(row, e);
  const Pack columnAlong = dot(source.column, e);
  const Pack normalAlong = dot(source.normal, e);
  const Pack both = dot(row, source.column);
  const ComplexPack traction =
      radial.a * (rowAlong * dot(source.column, source.normal)) +
      radial.b * (both * normalAlong + dot(row, source.normal) * columnAlong) +
      radial.c * (rowAlong * columnAlong * normalAlong);
  return multiplyAdd(radial.psi * both + radial.chi * (rowAlong * columnAlong), source.force,
                     traction * source.traction);
}

template <class Stored>
void elasticEntries(const ElasticTile& tile, const ElasticNode* others, size_t count,
                    ElasticWaves waves, TileEntries<Stored>* entries) {
  const size_t lanes = (tile.count + padding - 1) / padding * padding;
  for (size_t lane = 0; lane < lanes; lane += packWidth) {
    const auto rowsOf = [&](const double(&field)[3][tileWidth]) {
      return loadRows(&field[0][lane], tileWidth);
    };
    const ElasticLanes own{rowsOf(tile.normal),
                           rowsOf(tile.row),
                           rowsOf(tile.column),
                           load(tile.traction + lane),
                           {load(tile.force[0] + lane), load(tile.force[1] + lane)}};
    ElasticRadial radial{};
    for (size_t index = 0; index < count; ++index) {
      const ElasticNode& node = others[index];
      // The unknowns of one node often follow each other.
      if (index == 0 || node.position[0] != others[index - 1].position[0] ||
          node.position[1] != others[index - 1].position[1] ||
          node.position[2] != others[index - 1].position[2])
        radial = elasticRadial(broadcast(node.position) - rowsOf(tile.position), waves);
      const ElasticLanes other{broadcast(node.normal), broadcast(node.row), broadcast(node.column),
                               broadcast(node.traction), broadcast(node.force)};
      const auto put = [lane](Stored(&parts)[2][tileWidth], ComplexPack value) {
        store(parts[0] + lane, value.re);
        store(parts[1] + lane, value.im);
      };
      put(entries[index].incoming, elasticEntry(radial, 1, own.row, other));
      put(entries[index].outgoing, elasticEntry(radial, -1, other.row, own));
    }
  }
}

inline void addElasticMoments(const double* const* blocks, size_t count, size_t monomials,
                              const double (&target)[3], ElasticWaves waves, Scalar* moments) {
  for (size_t first = 0; first < count; first += stageLength, blocks += stageLength) {
    const size_t length = count - first < stageLength ? count - first : stageLength;
    ComplexPack values[elasticTensorParts][stageLength];
    for (size_t index = 0; index < length; ++index) {
      const ElasticRadial radial =
          elasticRadial(loadRows(blocks[index], packWidth) - broadcast(target), waves);
      const VectorPack normal = loadRows(blocks[index] + 3 * packWidth, packWidth);
      const Pack e[] = {radial.e.x, radial.e.y, radial.e.z};
      const Pack n[] = {normal.x, normal.y, normal.z};
      const Pack along = dot(radial.e, normal);
      for (size_t i = 0; i < 3; ++i) {
        for (size_t j = 0; j < 3; ++j) {
          const Pack same = broadcast(i == j ? 1.0 : 0.0);
          values[3 * i + j][index] = radial.a * (e[i] * n[j]) +
                                     radial.b * (same * along + n[i] * e[j]) +
                                     radial.c * (e[i] * e[j] * along);
          values[9 + 3 * i + j][index] = radial.psi * same + radial.chi * (e[i] * e[j]);
        }
      }
    }
    for (size_t part = 0; part < elasticTensorParts; ++part)
      addForMonomials(blocks, values[part], length, monomials, moments + part * monomials);
  }
}

}  // namespace
}  // namespace echolu::simd
