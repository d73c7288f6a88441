#pragma once

#include <cstddef>

#if defined(__x86_64__)
#include <immintrin.h>
#elif defined(__aarch64__)
#include <arm_neon.h>
#endif

#include "simd/kernels.hpp"

// Vector arithmetic for kernels.cpp alone. Internal linkage keeps each instruction set's copy
// apart.
namespace echolu::simd {
namespace {  // NOLINT(cert-dcl59-cpp, google-build-namespaces)

#if defined(__AVX512F__)
inline constexpr std::size_t packWidth = 8;
#elif defined(__AVX2__)
inline constexpr std::size_t packWidth = 4;
#else
inline constexpr std::size_t packWidth = 2;
#endif

using Pack = double __attribute__((vector_size(packWidth * sizeof(double))));
// The same register in single precision, with twice the lanes.
using SinglePack = float __attribute__((vector_size(sizeof(Pack))));

inline Pack load(const double* from) {
  Pack pack;
  __builtin_memcpy(&pack, from, sizeof pack);
  return pack;
}

inline SinglePack load(const float* from) {
  SinglePack pack;
  __builtin_memcpy(&pack, from, sizeof pack);
  return pack;
}

inline void store(double* to, Pack pack) { __builtin_memcpy(to, &pack, sizeof pack); }
inline void store(float* to, SinglePack pack) { __builtin_memcpy(to, &pack, sizeof pack); }

// The two halves of a pack of floats, as doubles.
struct WidePacks {
  Pack low, high;
};

inline WidePacks widened(SinglePack pack) {
  using Wide = double __attribute__((vector_size(2 * sizeof(Pack))));
  const Wide wide = __builtin_convertvector(pack, Wide);
  return __builtin_bit_cast(WidePacks, wide);
}

inline void store(double* to, SinglePack pack) {
  const auto [low, high] = widened(pack);
  store(to, low);
  store(to + packWidth, high);
}

inline Pack broadcast(double value) { return value - Pack{}; }
inline SinglePack broadcast(float value) { return value - SinglePack{}; }

// 1/√x, and 0 where x is 0.
inline Pack inverseRoot(Pack x) {
#if defined(__AVX512F__)
  Pack estimate = _mm512_maskz_rsqrt14_pd(_mm512_cmp_pd_mask(x, Pack{}, _CMP_GT_OQ), x);
  // One step of the series for (1 − e)^(−½) takes 14 bits to 56.
  const Pack error = 1 - x * estimate * estimate;
  return estimate + estimate * error * (0.5 + error * (0.375 + error * 0.3125));
#else
#if defined(__AVX2__)
  const Pack root = _mm256_sqrt_pd(x);
#elif defined(__x86_64__)
  const Pack root = _mm_sqrt_pd(x);
#elif defined(__aarch64__)
  const Pack root = vsqrtq_f64(x);
#else
  const Pack root = {__builtin_sqrt(x[0]), __builtin_sqrt(x[1])};
#endif
  return x > 0 ? 1 / root : Pack{};
#endif
}

// 1/√x for a positive x. An estimate with a Newton step would be biased, and a cavity amplifies
// that.
inline SinglePack inverseRoot(SinglePack x) {
#if defined(__AVX512F__)
  return 1 / _mm512_maskz_sqrt_ps(0xffff, x);
#elif defined(__AVX2__)
  return 1 / _mm256_sqrt_ps(x);
#elif defined(__x86_64__)
  return 1 / _mm_sqrt_ps(x);
#elif defined(__aarch64__)
  return 1 / vsqrtq_f32(x);
#else
  return 1 / SinglePack{__builtin_sqrtf(x[0]), __builtin_sqrtf(x[1]), __builtin_sqrtf(x[2]),
                        __builtin_sqrtf(x[3])};
#endif
}

template <class Real>
using PackOf = decltype(broadcast(Real{}));

template <class Real>
struct ComplexLanes {
  PackOf<Real> re;
  PackOf<Real> im;

  ComplexLanes operator+(ComplexLanes other) const { return {re + other.re, im + other.im}; }
  ComplexLanes operator-(ComplexLanes other) const { return {re - other.re, im - other.im}; }
  ComplexLanes operator*(PackOf<Real> factor) const { return {re * factor, im * factor}; }
  ComplexLanes operator*(ComplexLanes other) const {
    return {re * other.re - im * other.im, re * other.im + im * other.re};
  }
};
using ComplexPack = ComplexLanes<double>;

template <class Real = double>
inline ComplexLanes<Real> broadcast(Scalar value) {
  return {broadcast(static_cast<Real>(value.re)), broadcast(static_cast<Real>(value.im))};
}

template <class Real>
struct VectorLanes {
  PackOf<Real> x, y, z;

  VectorLanes operator+(VectorLanes other) const { return {x + other.x, y + other.y, z + other.z}; }
  VectorLanes operator-(VectorLanes other) const { return {x - other.x, y - other.y, z - other.z}; }
  VectorLanes operator*(PackOf<Real> factor) const { return {x * factor, y * factor, z * factor}; }
};
using VectorPack = VectorLanes<double>;

template <class Real = double>
inline VectorLanes<Real> broadcast(const double (&vector)[3]) {
  return {broadcast(static_cast<Real>(vector[0])), broadcast(static_cast<Real>(vector[1])),
          broadcast(static_cast<Real>(vector[2]))};
}

template <class Real>
inline VectorLanes<Real> loadRows(const Real* from, std::size_t stride) {
  return {load(from), load(from + stride), load(from + 2 * stride)};
}

inline void storeRows(double* to, std::size_t stride, VectorPack vector) {
  store(to, vector.x);
  store(to + stride, vector.y);
  store(to + 2 * stride, vector.z);
}

template <class Real>
inline PackOf<Real> dot(VectorLanes<Real> a, VectorLanes<Real> b) {
  return a.x * b.x + a.y * b.y + a.z * b.z;
}
inline VectorPack cross(VectorPack a, VectorPack b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

inline constexpr double pi = 3.14159265358979323846;

// exp(2πi turns): Taylor series at a quarter of the reduced angle, squared twice.
inline ComplexPack unitCircle(Pack turns) {
  constexpr double roundingShift = 0x1.8p52;
  const Pack angle = (turns - ((turns + roundingShift) - roundingShift)) * (pi / 2);
  const Pack square = angle * angle;
  Pack sine = broadcast(1.0 / 6227020800);
  Pack cosine = broadcast(-1.0 / 87178291200);
  constexpr double sineTerms[] = {-1.0 / 39916800, 1.0 / 362880, -1.0 / 5040,
                                  1.0 / 120,       -1.0 / 6,     1};
  constexpr double cosineTerms[] = {
      1.0 / 479001600, -1.0 / 3628800, 1.0 / 40320, -1.0 / 720, 1.0 / 24, -0.5, 1};
  for (const double term : sineTerms) sine = sine * square + term;
  for (const double term : cosineTerms) cosine = cosine * square + term;
  sine *= angle;
  const Pack halfSine = 2 * sine * cosine;
  const Pack halfCosine = 1 - 2 * sine * sine;
  return {1 - 2 * halfSine * halfSine, 2 * halfSine * halfCosine};
}

// The same at half the reduced angle, squared once.
inline ComplexLanes<float> unitCircle(SinglePack turns) {
  constexpr float roundingShift = 0x1.8p23F;
  const SinglePack angle =
      (turns - ((turns + roundingShift) - roundingShift)) * static_cast<float>(pi);
  const SinglePack square = angle * angle;
  SinglePack sine = broadcast(-1.0F / 39916800);
  SinglePack cosine = broadcast(-1.0F / 3628800);
  constexpr float sineTerms[] = {1.0F / 362880, -1.0F / 5040, 1.0F / 120, -1.0F / 6, 1};
  constexpr float cosineTerms[] = {1.0F / 40320, -1.0F / 720, 1.0F / 24, -0.5F, 1};
  for (const float term : sineTerms) sine = sine * square + term;
  for (const float term : cosineTerms) cosine = cosine * square + term;
  sine *= angle;
  return {1 - 2 * sine * sine, 2 * sine * cosine};
}

// exp(−x) for x ≥ 0, to the rounding of 1: the series of exp(−x/64) − 1, doubled six times.
template <class Real>
inline PackOf<Real> decay(PackOf<Real> x) {
  const PackOf<Real> step = (x < 40 ? x : broadcast(Real{40})) * static_cast<Real>(-1.0 / 64);
  PackOf<Real> less{};
  for (int term = sizeof(Real) == sizeof(double) ? 12 : 7; term > 0; --term) {
    less = (less + 1) * step * static_cast<Real>(1.0 / term);
  }
  for (int doubling = 0; doubling < 6; ++doubling) less *= less + 2;
  return less + 1;
}

}  // namespace
}  // namespace echolu::simd
