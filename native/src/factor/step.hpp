#pragma once

#include <span>

#include "core/matrix.hpp"

namespace echolu {

// The factors that eliminating one box leaves, as one run of bytes that is also their saved form.
// With X the matrix after interpolation, R the redundant unknowns, and `rows` and `columns` the
// skeleton followed by the neighbours that R stays coupled to:
template <class Real>
struct StepParts {
  std::span<Index> redundant;
  std::span<Index> rows;
  std::span<Index> columns;
  View<Real> interpolation;          // T, skeleton × R
  View<std::complex<Real>> inverse;  // X(R, R)⁻¹
  View<std::complex<Real>> lower;    // X(rows, R)ᵀ
  View<std::complex<Real>> upper;    // X(R, R)⁻¹ X(R, columns)
};

class Step {
 public:
  struct Header {
    Index realBytes = 0;
    Index skeleton = 0;
    Index redundant = 0;
    Index rows = 0;
    Index columns = 0;
    // Of the whole system.
    Index unknowns = 0;
    // ln det X(R, R).
    double logModulus = 0;
    double argument = 0;
  };

  explicit Step(const Header& sizes);
  // Checks every size and index. Throws InputError.
  static Step fromBytes(std::span<const std::byte> bytes, Size unknowns);

  [[nodiscard]] std::span<const std::byte> bytes() const { return {bytes_.data, bytes_.rows}; }
  [[nodiscard]] const Header& header() const { return header_; }

  // Real must have header().realBytes bytes.
  template <class Real>
  [[nodiscard]] StepParts<Real> parts() const;

 private:
  Header header_;
  Matrix<std::byte> bytes_;
};

}  // namespace echolu
