#pragma once

#include <span>

#include "core/matrix.hpp"
#include "simd/dispatch.hpp"

namespace echolu {

// Some rows and columns of a complex matrix, or of its transpose, without a copy.
template <class Real>
struct Selection {
  using Entry = std::complex<Real>;

  // NOLINTNEXTLINE(google-explicit-constructor): a view is a selection of everything.
  Selection(View<Entry> matrix)
      : rows{asReal(matrix).data, 1, matrix.rows, nullptr},
        columns{rows.start, matrix.stride, matrix.columns, nullptr} {}

  // NOLINTNEXTLINE(google-explicit-constructor)
  Selection(const Matrix<Entry>& matrix) : Selection(matrix.view()) {}

  [[nodiscard]] Selection withRows(std::span<const Index> chosen) const {
    Selection some = *this;
    some.rows = {rows.start, rows.stride, chosen.size(), chosen.data()};
    return some;
  }
  [[nodiscard]] Selection withColumns(std::span<const Index> chosen) const {
    return transposed().withRows(chosen).transposed();
  }
  [[nodiscard]] Selection transposed() const {
    Selection other = *this;
    std::swap(other.rows, other.columns);
    return other;
  }

  simd::Lines<Real> rows;
  simd::Lines<Real> columns;
};

// The left factor of several products, packed once. The right factor has consecutive rows, and may
// have fewer than the left has columns, of which the first are then used.
template <class Real>
class Panels {
 public:
  using Matrices = Selection<Real>;

  Panels() = default;
  explicit Panels(const Matrices& from, Life life = Life::temporary) : Panels(from, {1, 1}, life) {}
  // The real and imaginary parts are multiplied by the two `signs`.
  Panels(const Matrices& from, simd::Scalar signs, Life life = Life::temporary)
      : Panels(from.rows.count, from.columns.count, life) {
    simd::kernelsIn<Real>().packPanels(readOnly(from.rows), readOnly(from.columns), signs,
                                       values_.data);
  }

  // Each column may stop at its own height, and the heights must not increase.
  void multiply(const Matrices& right, const Matrices& to, const Index* heights = nullptr) const {
    run(right, simd::Delivery::store, to.columns, to.rows.chosen, heights);
  }
  // The chosen rows of `from` must be in increasing order.
  void subtractProduct(const Matrices& right, const Matrices& from) const {
    run(right, simd::Delivery::subtract, from.columns, from.rows.chosen, nullptr);
  }
  [[nodiscard]] Panels times(const Matrices& right) const {
    Panels product(rows_, right.columns.count, Life::temporary);
    run(right, simd::Delivery::pack, {product.values_.data, 0, 0, nullptr}, nullptr, nullptr);
    return product;
  }

 private:
  Panels(Size rows, Size depth, Life life) : rows_(rows), depth_(depth) {
    const Size width = simd::kernelsIn<Real>().width;
    values_ = Matrix<Real>::make((rows + width - 1) / width * width, 2 * depth, life);
  }

  static simd::Lines<const Real> readOnly(simd::Lines<Real> lines) {
    return {lines.start, lines.stride, lines.count, lines.chosen};
  }

  void run(const Matrices& right, simd::Delivery delivery, simd::Lines<Real> to,
           const Index* places, const Index* heights) const {
    simd::kernelsIn<Real>().multiplyPanels({values_.data, rows_, depth_, right.rows.count,
                                            readOnly(right.columns), delivery, to, places,
                                            heights});
  }

  Size rows_ = 0;
  Size depth_ = 0;
  Matrix<Real> values_;
};

}  // namespace echolu
