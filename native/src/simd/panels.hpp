#pragma once

#include "simd/pack.hpp"

// Products of small complex matrices. Unlike BLAS, they pack a factor once for many uses, skip what
// is negligible, and subtract straight from scattered rows and columns.
namespace echolu::simd {
namespace {  // NOLINT(cert-dcl59-cpp, google-build-namespaces)

// The sums of this many columns fill the registers.
inline constexpr size_t panelColumns = 6;

// The panels of one run of rows stay in the cache while every column passes.
inline constexpr size_t cachedBytes = size_t{1} << 18U;

template <class Real>
void packPanels(Lines<const Real> rows, Lines<const Real> columns, Scalar signs, Real* panels) {
  constexpr size_t width = lanesOf<Real>;
  const auto realSign = static_cast<Real>(signs.re);
  const auto imaginarySign = static_cast<Real>(signs.im);
  for (size_t first = 0; first < rows.count; first += width) {
    const size_t height = rows.count - first < width ? rows.count - first : width;
    size_t offsets[width];
    for (size_t lane = 0; lane < width; ++lane)
      offsets[lane] = rows[first + (lane < height ? lane : 0)] - rows.start;
    const bool isRun = height == width && rows.stride == 1 && rows.chosen == nullptr;
    for (size_t column = 0; column < columns.count; ++column, panels += 2 * width) {
      const Real* from = columns[column];
      const ComplexLanes<Real> value = separated<Real>(
          isRun ? ComplexLanes<Real>{load(from + 2 * first), load(from + 2 * first + width)}
                : ComplexLanes<Real>{gatherPairs(from, offsets),
                                     gatherPairs(from, offsets + width / 2)});
      store(panels, value.re * realSign);
      store(panels + width, value.im * imaginarySign);
    }
  }
}

template <class Real>
[[gnu::always_inline]] inline void deliver(ComplexLanes<Real> sum, Delivery delivery, Real* column,
                                           size_t first, size_t height, const unsigned* places) {
  constexpr size_t width = lanesOf<Real>;
  const auto [low, high] = interleaved(sum);
  if (height == width &&
      (places == nullptr || places[first + width - 1] - places[first] == width - 1)) {
    Real* to = column + 2 * (places == nullptr ? first : places[first]);
    store(to, delivery == Delivery::subtract ? load(to) - low : low);
    store(to + width, delivery == Delivery::subtract ? load(to + width) - high : high);
    return;
  }
  Real parts[2 * width];
  store(parts, low);
  store(parts + width, high);
  using Pair __attribute__((vector_size(2 * sizeof(Real)))) = Real;
  for (size_t lane = 0; lane < height; ++lane) {
    Real* to = column + 2 * (places == nullptr ? first + lane : places[first + lane]);
    Pair value;
    __builtin_memcpy(&value, parts + 2 * lane, sizeof value);
    if (delivery == Delivery::subtract) {
      Pair before;
      __builtin_memcpy(&before, to, sizeof before);
      value = before - value;
    }
    __builtin_memcpy(to, &value, sizeof value);
  }
}

// `Count` columns of the product, from `firstColumn` on.
template <size_t Count, class Real>
void multiplyColumns(const PanelProduct<Real>& product, size_t firstColumn, size_t top,
                     size_t bottom) {
  constexpr size_t width = lanesOf<Real>;
  const Real* right[Count];
  for (size_t column = 0; column < Count; ++column)
    right[column] = product.right[firstColumn + column];
  const size_t rows = product.heights == nullptr ? product.rows : product.heights[firstColumn];
  for (size_t first = top; first < rows && first < bottom; first += width) {
    const Real* panel = product.panels + 2 * first * product.packedDepth;
    if (product.delivery == Delivery::subtract) {
      const size_t place = product.places == nullptr ? first : product.places[first];
      for (size_t column = 0; column < Count; ++column) {
        __builtin_prefetch(product.to[firstColumn + column] + 2 * (place + width), 1);
        if (first == top && firstColumn + Count + column < product.to.count)
          __builtin_prefetch(product.to[firstColumn + Count + column] + 2 * place, 1);
      }
    }
    PackOf<Real> real[Count]{};
    PackOf<Real> imaginary[Count]{};
    for (size_t part = 0; part < 2 * product.depth; part += 2, panel += 2 * width) {
      const ComplexLanes<Real> left = {load(panel), load(panel + width)};
#pragma GCC unroll 6
      for (size_t column = 0; column < Count; ++column) {
        const auto re = broadcast(right[column][part]);
        real[column] += left.re * re;
        imaginary[column] += left.im * re;
        const auto im = broadcast(right[column][part + 1]);
        real[column] -= left.im * im;
        imaginary[column] += left.re * im;
      }
    }
    const size_t height = product.rows - first < width ? product.rows - first : width;
#pragma GCC unroll 6
    for (size_t column = 0; column < Count; ++column) {
      if (product.delivery == Delivery::pack) {
        Real* to =
            product.to.start + 2 * (first * product.right.count + (firstColumn + column) * width);
        store(to, real[column]);
        store(to + width, imaginary[column]);
      } else {
        deliver<Real>({real[column], imaginary[column]}, product.delivery,
                      product.to[firstColumn + column], first, height, product.places);
      }
    }
  }
}

template <class Real>
void multiplyPanels(const PanelProduct<Real>& product) {
  const size_t count = product.right.count;
  const size_t run = lanesOf<Real> * (2 + cachedBytes / (2 * sizeof(Pack) * (product.depth + 1)));
  for (size_t top = 0; top < product.rows; top += run) {
    for (size_t first = 0; first < count;) {
      // Two runs of four are faster than a run of six and a run of two.
      const size_t left = count - first;
      const size_t columns = left <= panelColumns ? left : left <= 8 ? 4 : panelColumns;
      constexpr decltype(&multiplyColumns<1, Real>) byCount[] = {
          multiplyColumns<1>, multiplyColumns<2>, multiplyColumns<3>,
          multiplyColumns<4>, multiplyColumns<5>, multiplyColumns<panelColumns>};
      byCount[columns - 1](product, first, top, top + run);
      first += columns;
    }
  }
}

}  // namespace
}  // namespace echolu::simd
