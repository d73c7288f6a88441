#pragma once

#include <array>
#include <deque>
#include <span>

#include "equation/equation.hpp"

namespace echolu {

// Accurate matrix entries from one patch's nodes to targets on it or near it. The pieces that the
// patch is cut into, and their quadrature points, are shared by all its targets.
class PatchQuadrature {
 public:
  PatchQuadrature(const Equation& equation, Size patch, const Targets& targets);

  // A row per node of the patch and a column per target, without the jump term.
  Matrix<Complex> integrate(std::span<const Index> targets);

 private:
  struct Corner {
    double u = 0;
    double v = 0;
    Point position;
  };
  struct Piece {
    std::array<Corner, 3> corners;
    Point centre;
    double radius = 0;
    Matrix<double> points;
    // The first of two adjacent halves; 0 until the piece is cut.
    Size halves = 0;
  };

  void integrateOwn(const simd::Node& target, Size local);
  void integrateNear(const simd::Node& target);
  [[nodiscard]] Corner corner(double u, double v) const;
  void addPiece(const Corner& first, const Corner& second, const Corner& third);
  void cut(Piece& piece);
  [[nodiscard]] Size wavePoints(double distance) const;
  [[nodiscard]] Rule pieceRule(const Piece& piece) const;
  [[nodiscard]] Rule polarRule(const RulePoint& pole, bool hypersingular) const;
  [[nodiscard]] simd::Node pairWith(const simd::Node& target, Point position) const;
  void addMoments(View<double> points, const simd::Node& pair);
  void takeMoments(View<Complex> row);

  const Equation& equation_;
  const Targets& targets_;
  const Surface& surface_;
  Size index_;
  const Patch& patch_;
  const QuadraturePlan& plan_;
  View<double> momentsToNodes_;
  std::deque<Piece> pieces_;
  std::vector<Size> pending_;
  std::vector<double> moments_;
};

}  // namespace echolu
