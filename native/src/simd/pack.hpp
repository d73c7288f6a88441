#pragma once

#include <cstddef>
#include <utility>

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

using std::size_t;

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

using WidePack = double __attribute__((vector_size(2 * sizeof(Pack))));

// The two halves of a pack of floats, as doubles.
struct WidePacks {
  Pack low, high;
};

inline WidePacks widened(SinglePack pack) {
  const WidePack wide = __builtin_convertvector(pack, WidePack);
  return __builtin_bit_cast(WidePacks, wide);
}

using HalfPack = float __attribute__((vector_size(sizeof(Pack) / 2)));

inline void store(float* to, Pack pack) {
  const HalfPack half = __builtin_convertvector(pack, HalfPack);
  __builtin_memcpy(to, &half, sizeof half);
}

template <class Real>
inline constexpr size_t lanesOf = sizeof(Pack) / sizeof(Real);

// A pack of Real, of doubles less `origin`.
template <class Real>
inline auto loadAs(const double* from, double origin = 0) {
  if constexpr (sizeof(Real) == sizeof(double)) {
    return load(from) - origin;
  } else {
    const WidePacks halves = {load(from) - origin, load(from + packWidth) - origin};
    return __builtin_convertvector(__builtin_bit_cast(WidePack, halves), SinglePack);
  }
}

// What `loadAs` lost.
inline Pack roundingOf(Pack /*rounded*/, const double* /*from*/, double /*origin*/) {
  return Pack{};
}
inline SinglePack roundingOf(SinglePack rounded, const double* from, double origin) {
  const auto [low, high] = widened(rounded);
  const WidePacks lost = {load(from) - origin - low, load(from + packWidth) - origin - high};
  return __builtin_convertvector(__builtin_bit_cast(WidePack, lost), SinglePack);
}

// These lanes of the two, side by side.
template <class Real, size_t... Lane, class Lanes>
[[gnu::always_inline]] inline auto shuffled(Lanes first, Lanes second) {
#if __has_builtin(__builtin_shufflevector)
  return __builtin_shufflevector(first, second, Lane...);
#else
  // For GCC before version 12.
  using Result __attribute__((vector_size(sizeof...(Lane) * sizeof(Real)))) = Real;
  constexpr size_t width = sizeof(Lanes) / sizeof(Real);
  return Result{(Lane < width ? first : second)[Lane % width]...};
#endif
}

template <class Real, class Lanes>
inline Real sumOfLanes(Lanes lanes) {
  if constexpr (sizeof(Lanes) == 2 * sizeof(Real)) {
    return lanes[0] + lanes[1];
  } else {
    return [&]<size_t... Lane>(std::index_sequence<Lane...>) {
      return sumOfLanes<Real>(shuffled<Real, Lane...>(lanes, lanes) +
                              shuffled<Real, (Lane + sizeof...(Lane))...>(lanes, lanes));
    }
    (std::make_index_sequence<sizeof(Lanes) / sizeof(Real) / 2>{});
  }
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

inline SinglePack inverseRoot(SinglePack x) {
#if defined(__AVX512F__) || defined(__AVX2__)
#if defined(__AVX512F__)
  const SinglePack estimate =
      _mm512_maskz_rsqrt14_ps(_mm512_cmp_ps_mask(x, SinglePack{}, _CMP_GT_OQ), x);
#else
  // The estimate takes a number that is not normal for zero.
  const SinglePack estimate = x >= __FLT_MIN__ ? _mm256_rsqrt_ps(x) : SinglePack{};
#endif
  // Newton's step alone would be biased, and a cavity amplifies that.
  const SinglePack error = 1 - x * estimate * estimate;
  return estimate + estimate * error * (0.5F + error * 0.375F);
#else
#if defined(__x86_64__)
  const SinglePack root = _mm_sqrt_ps(x);
#elif defined(__aarch64__)
  const SinglePack root = vsqrtq_f32(x);
#else
  const SinglePack root = {__builtin_sqrtf(x[0]), __builtin_sqrtf(x[1]), __builtin_sqrtf(x[2]),
                           __builtin_sqrtf(x[3])};
#endif
  return x > 0 ? 1 / root : SinglePack{};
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

// x y + z, in four fused operations.
template <class Real>
inline ComplexLanes<Real> multiplyAdd(ComplexLanes<Real> x, ComplexLanes<Real> y,
                                      ComplexLanes<Real> z) {
  return {z.re + x.re * y.re - x.im * y.im, z.im + x.re * y.im + x.im * y.re};
}

// The numbers as they lie in memory: the first half of them, and then the second.
template <class Real>
inline ComplexLanes<Real> interleaved(ComplexLanes<Real> value) {
  return [&]<size_t... Lane>(std::index_sequence<Lane...>)->ComplexLanes<Real> {
    constexpr size_t width = sizeof...(Lane);
    return {shuffled<Real, (Lane / 2 + Lane % 2 * width)...>(value.re, value.im),
            shuffled<Real, ((width + Lane) / 2 + Lane % 2 * width)...>(value.re, value.im)};
  }
  (std::make_index_sequence<lanesOf<Real>>{});
}

template <class Real>
inline ComplexLanes<Real> separated(ComplexLanes<Real> halves) {
  return [&]<size_t... Lane>(std::index_sequence<Lane...>)->ComplexLanes<Real> {
    return {shuffled<Real, (2 * Lane)...>(halves.re, halves.im),
            shuffled<Real, (2 * Lane + 1)...>(halves.re, halves.im)};
  }
  (std::make_index_sequence<lanesOf<Real>>{});
}

// A pack of the complex numbers at these offsets.
template <class Real>
inline PackOf<Real> gatherPairs(const Real* from, const size_t* offsets) {
  return [&]<size_t... Lane>(std::index_sequence<Lane...>) {
    // A pair of floats moves as one double.
    const auto word = [&](size_t lane) {
      constexpr size_t words = 2 * sizeof(Real) / sizeof(double);
      double bits = 0;
      __builtin_memcpy(&bits, from + offsets[lane / words] + lane % words, sizeof bits);
      return bits;
    };
    return __builtin_bit_cast(PackOf<Real>, Pack{word(Lane)...});
  }
  (std::make_index_sequence<packWidth>{});
}

template <class Real>
inline ComplexLanes<Real> broadcast(const Real (&parts)[2]) {
  return {broadcast(parts[0]), broadcast(parts[1])};
}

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

inline VectorLanes<float> broadcast(const float (&vector)[3]) {
  return {broadcast(vector[0]), broadcast(vector[1]), broadcast(vector[2])};
}

template <class Real>
inline VectorLanes<Real> loadRows(const Real* from, std::size_t stride) {
  return {load(from), load(from + stride), load(from + 2 * stride)};
}

template <class Real>
inline void storeRows(Real* to, std::size_t stride, VectorLanes<Real> vector) {
  store(to, vector.x);
  store(to + stride, vector.y);
  store(to + 2 * stride, vector.z);
}

template <class Real>
inline PackOf<Real> dot(VectorLanes<Real> a, VectorLanes<Real> b) {
  return a.x * b.x + a.y * b.y + a.z * b.z;
}
template <class Real>
inline VectorLanes<Real> cross(VectorLanes<Real> a, VectorLanes<Real> b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

}  // namespace
}  // namespace echolu::simd
