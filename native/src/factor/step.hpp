#pragma once

#include <span>

#include "core/matrix.hpp"

namespace echolu {

// A run of the unknowns that a step is coupled to, and the columns of its basis that serve them.
// Where there are fewer of those, a width × count matrix of coefficients leads from one to the
// other.
struct Segment {
  Index count = 0;
  Index width = 0;
};

// One direction of a step's couplings: to its skeleton, and then to the neighbours that see it.
template <class Real>
struct StepSide {
  std::span<Index> unknowns;
  std::span<Segment> segments;
  View<std::complex<Real>> basis;
  // The coefficients of each segment that has them, in turn.
  std::complex<Real>* coefficients = nullptr;
};

// With X the matrix after interpolation and R the redundant unknowns:
template <class Real>
struct StepParts {
  std::span<Index> redundant;
  View<Real> interpolation;          // T, skeleton × R
  View<std::complex<Real>> inverse;  // X(R, R)⁻¹
  StepSide<Real> lower;              // X(rows, R)ᵀ
  StepSide<Real> upper;              // X(R, R)⁻¹ X(R, columns)
};

// The factors that eliminating one box leaves, as one run of bytes that is also their saved form.
class Step {
 public:
  struct SideSizes {
    Index unknowns = 0;
    Index segments = 0;
    Index width = 0;
    Index coefficients = 0;

    static SideSizes of(std::span<const Segment> segments);
    bool operator==(const SideSizes&) const = default;
  };
  struct Header {
    Index realBytes = 0;
    // The number of unknowns of the whole system.
    Index unknowns = 0;
    Index skeleton = 0;
    Index redundant = 0;
    SideSizes lower;
    SideSizes upper;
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
