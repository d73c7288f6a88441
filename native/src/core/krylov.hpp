#pragma once

#include <vector>

#include "core/matrix.hpp"
#include "core/team.hpp"

namespace echolu {

// Directions U and their products C = A U, which are orthonormal. Every right-hand side of one
// matrix shares them, so what one has learned of a resonance serves the next.
class KrylovSpace {
 public:
  // Takes the span of C out of each residual, and gives the change of the solution that does so.
  Matrix<Complex> project(View<Complex> residuals, Team& team) const;
  // Gives the new columns of C, which are fewer where the products depend on each other.
  View<Complex> extend(View<Complex> directions, View<Complex> products, Team& team);

  [[nodiscard]] Size size() const { return size_; }

 private:
  // Of a fixed width, and the last partly filled.
  struct Panel {
    Matrix<Complex> directions;
    Matrix<Complex> products;
  };

  void append(View<Complex> directions, View<Complex> products);

  std::vector<Panel> panels_;
  Size size_ = 0;
};

}  // namespace echolu
