#pragma once

#include "simd/exponential.hpp"

// The Green function and its normal derivatives, a pack of pairs at a time.
namespace echolu::simd {
namespace {  // NOLINT(cert-dcl59-cpp, google-build-namespaces)

// The processor overlaps short loops well and long ones badly, so the kernels take this many packs
// through one stage before they start the next.
inline constexpr size_t stageLength = 32;

// What depends on the distance r alone.
template <class Real>
struct Radial {
  PackOf<Real> inverse;      // 1/r, and 0 where r is 0
  ComplexLanes<Real> value;  // G
};

// squaredAt(index) gives r².
template <class Real, class Squared>
[[gnu::always_inline]] inline void fillRadials(size_t count, Scalar wavenumber,
                                               Radial<Real>* radials, const Squared& squaredAt) {
  PackOf<Real> distances[stageLength];
  for (size_t index = 0; index < count; ++index) {
    const PackOf<Real> squared = squaredAt(index);
    radials[index].inverse = inverseRoot(squared);
    distances[index] = squared * radials[index].inverse;
  }
  const auto turns = static_cast<Real>(wavenumber.re / (2 * pi));
  for (size_t index = 0; index < count; ++index) {
    radials[index].value = polar<Real>(radials[index].inverse * static_cast<Real>(0.25 / pi),
                                       distances[index] * turns);
  }
  for (size_t index = 0; wavenumber.im != 0 && index < count; ++index) {
    radials[index].value =
        radials[index].value * decay<Real>(distances[index] * static_cast<Real>(wavenumber.im));
  }
}

// G between x and y, and its three derivatives, each divided by G.
template <class Real>
struct Green {
  ComplexLanes<Real> value;
  ComplexLanes<Real> alongFirst;   // ∂/∂n_x
  ComplexLanes<Real> alongSecond;  // ∂/∂n_y
  ComplexLanes<Real> alongBoth;    // ∂²/∂n_x∂n_y

  [[nodiscard]] Green reversed() const { return {value, alongSecond, alongFirst, alongBoth}; }
};

// `offset` is x − y.
template <class Real>
[[gnu::always_inline]] inline Green<Real> green(const Radial<Real>& radial,
                                                VectorLanes<Real> offset,
                                                VectorLanes<Real> firstNormal,
                                                VectorLanes<Real> secondNormal, Scalar wavenumber) {
  const auto inverse = radial.inverse;
  const auto firstCosine = dot(offset, firstNormal) * inverse;
  const auto secondCosine = dot(offset, secondNormal) * inverse;
  const auto cosines = firstCosine * secondCosine;
  const auto bend = (3 * cosines - dot(firstNormal, secondNormal)) * inverse;
  const auto real = static_cast<Real>(wavenumber.re);
  ComplexLanes<Real> slope = {-inverse, broadcast(real)};  // G′/G = ik − 1/r
  ComplexLanes<Real> both = {real * real * cosines - bend * inverse, bend * real};
  if (wavenumber.im != 0) {
    const auto loss = static_cast<Real>(wavenumber.im);
    slope.re -= loss;
    both.re -= loss * (loss * cosines + bend);
    both.im += 2 * real * loss * cosines;
  }
  return {radial.value, slope * firstCosine, slope * -secondCosine, both};
}

// The terms that an entry has. A soft body's rows have no b, and a rigid body's columns no c.
enum class Form : unsigned char { whole, withoutSlope, withoutMonopole };

template <Form Kind>
struct FormTag {};

template <class Use>
[[gnu::always_inline]] inline void withForm(bool hasSlope, bool hasMonopole, const Use& use) {
  if (!hasSlope) {
    use(FormTag<Form::withoutSlope>{});
  } else if (!hasMonopole) {
    use(FormTag<Form::withoutMonopole>{});
  } else {
    use(FormTag<Form::whole>{});
  }
}

template <Form Kind, class Real>
[[gnu::always_inline]] inline ComplexLanes<Real> entry(const Green<Real>& kernels,
                                                       ComplexLanes<Real> a, ComplexLanes<Real> b,
                                                       ComplexLanes<Real> c, ComplexLanes<Real> d) {
  if constexpr (Kind == Form::withoutSlope) {
    return kernels.value * (a * multiplyAdd(d, kernels.alongSecond, c));
  } else if constexpr (Kind == Form::withoutMonopole) {
    return kernels.value * d * multiplyAdd(a, kernels.alongSecond, b * kernels.alongBoth);
  } else {
    return kernels.value *
           multiplyAdd(a, multiplyAdd(d, kernels.alongSecond, c),
                       b * multiplyAdd(c, kernels.alongFirst, d * kernels.alongBoth));
  }
}

inline bool isNonzero(Scalar value) { return value.re != 0 || value.im != 0; }

}  // namespace
}  // namespace echolu::simd
