#pragma once

#include "simd/green.hpp"

// Integrals of the kernel times each monomial over a patch.
namespace echolu::simd {
namespace {  // NOLINT(cert-dcl59-cpp, google-build-namespaces)

// One block, from the rule's u, v and weight in each lane.
template <class Real>
inline void sampleBlock(const Real* coefficients, size_t degree, VectorLanes<Real> rule,
                        size_t order, Real* block) {
  constexpr size_t width = lanesOf<Real>;
  const auto u = rule.x;
  const auto v = rule.y;
  VectorLanes<Real> position{};
  VectorLanes<Real> alongU{};
  VectorLanes<Real> alongV{};
  // Horner's rule in v over Horner's rule in u, from the last coefficient back.
  const Real* coefficient = coefficients + 3 * (degree + 1) * (degree + 2) / 2;
  const auto next = [&] {
    coefficient -= 3;
    return VectorLanes<Real>{broadcast(coefficient[0]), broadcast(coefficient[1]),
                             broadcast(coefficient[2])};
  };
  position = next();
  for (size_t terms = 1; terms <= degree; ++terms) {
    VectorLanes<Real> slope = next();
    VectorLanes<Real> value = slope * u + next();
    for (size_t term = 1; term < terms; ++term) {
      slope = slope * u + value;
      value = value * u + next();
    }
    alongV = alongV * v + position;
    alongU = alongU * v + slope;
    position = position * v + value;
  }
  const VectorLanes<Real> normal = cross(alongU, alongV);
  const auto squared = dot(normal, normal);
  const auto inverse = inverseRoot(squared);
  storeRows(block, width, position);
  storeRows(block + 3 * width, width, normal * inverse);

  Real* row = block + geometryRows * width;
  auto leading = rule.z * squared * inverse;
  for (size_t terms = order; terms > 0; --terms, leading *= v) {
    auto monomial = leading;
    for (size_t term = 0; term < terms; ++term, monomial *= u, row += width) store(row, monomial);
  }
}

template <class Real>
void samplePatch(Chart chart, const RulePoint* rule, size_t count, size_t order, Real* blocks) {
  constexpr size_t width = lanesOf<Real>;
  constexpr size_t batch = stageLength * width;
  Real coefficients[3 * (highestChartDegree + 1) * (highestChartDegree + 2) / 2];
  for (size_t at = 0; at < 3 * (chart.degree + 1) * (chart.degree + 2) / 2; ++at) {
    coefficients[at] = static_cast<Real>(chart.coefficients[at]);
  }
  const size_t blockSize = (geometryRows + order * (order + 1) / 2) * width;
  for (size_t first = 0; first < count; first += batch) {
    const size_t length = count - first < batch ? count - first : batch;
    Real rows[3][batch];
    for (size_t lane = 0; lane < length; ++lane) {
      rows[0][lane] = static_cast<Real>(rule[first + lane].u - 1.0 / 3);
      rows[1][lane] = static_cast<Real>(rule[first + lane].v - 1.0 / 3);
      rows[2][lane] = static_cast<Real>(rule[first + lane].weight);
    }
    // The padding repeats a point, with no weight.
    for (size_t lane = length; lane % width != 0; ++lane) {
      rows[0][lane] = rows[0][0];
      rows[1][lane] = rows[1][0];
      rows[2][lane] = 0;
    }
    for (size_t lane = 0; lane < length; lane += width, blocks += blockSize) {
      sampleBlock(coefficients, chart.degree, loadRows(&rows[0][lane], batch), order, blocks);
    }
  }
}

// For `Count` monomials at once, whose weights start at `offset` in each block.
template <size_t Count, class Real>
inline void addWeighted(const Real* const* blocks, const ComplexLanes<Real>* values, size_t length,
                        size_t offset, Scalar* moments) {
  ComplexLanes<Real> sums[Count]{};
  for (size_t index = 0; index < length; ++index) {
    for (size_t each = 0; each < Count; ++each) {
      sums[each] = sums[each] + values[index] * load(blocks[index] + offset + each * lanesOf<Real>);
    }
  }
  for (size_t each = 0; each < Count; ++each) {
    moments[each].re += sumOfLanes<Real>(sums[each].re);
    moments[each].im += sumOfLanes<Real>(sums[each].im);
  }
}

template <class Real>
inline void addForMonomials(const Real* const* blocks, const ComplexLanes<Real>* values,
                            size_t length, size_t monomials, Scalar* moments) {
  constexpr size_t width = lanesOf<Real>;
  size_t monomial = 0;
  for (; monomial + 3 <= monomials; monomial += 3)
    addWeighted<3>(blocks, values, length, (geometryRows + monomial) * width, moments + monomial);
  for (; monomial < monomials; ++monomial)
    addWeighted<1>(blocks, values, length, (geometryRows + monomial) * width, moments + monomial);
}

template <class Real>
void addMoments(const Real* const* blocks, size_t count, size_t monomials, const Node& pair,
                Scalar wavenumber, Scalar* moments) {
  constexpr size_t width = lanesOf<Real>;
  const VectorLanes<Real> position = broadcast<Real>(pair.position);
  const VectorLanes<Real> normal = broadcast<Real>(pair.normal);
  const ComplexLanes<Real> a = broadcast<Real>(pair.a);
  const ComplexLanes<Real> b = broadcast<Real>(pair.b);
  const ComplexLanes<Real> c = broadcast<Real>(pair.c);
  const ComplexLanes<Real> d = broadcast<Real>(pair.d);
  for (size_t first = 0; first < count; first += stageLength, blocks += stageLength) {
    const size_t length = count - first < stageLength ? count - first : stageLength;
    const auto offsetOf = [&](size_t index) { return position - loadRows(blocks[index], width); };
    Radial<Real> radials[stageLength];
    fillRadials(length, wavenumber, radials,
                [&](size_t index) { return dot(offsetOf(index), offsetOf(index)); });
    ComplexLanes<Real> values[stageLength];
    withForm(isNonzero(pair.b), isNonzero(pair.c), [&]<Form Kind>(FormTag<Kind>) {
      for (size_t index = 0; index < length; ++index) {
        values[index] = entry<Kind>(green(radials[index], offsetOf(index), normal,
                                          loadRows(blocks[index] + 3 * width, width), wavenumber),
                                    a, b, c, d);
      }
    });
    addForMonomials(blocks, values, length, monomials, moments);
  }
}

}  // namespace
}  // namespace echolu::simd
