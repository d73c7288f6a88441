#pragma once

#include <array>
#include <deque>
#include <optional>
#include <span>

#include "equation/equation.hpp"
#include "surface/nearest.hpp"

namespace echolu {

// Accurate matrix entries from one patch's nodes to targets on it or near it. The pieces that the
// patch is cut into, and their quadrature points, are shared by all its targets.
class PatchQuadrature {
 public:
  PatchQuadrature(const Equation& equation, Size patch, const Targets& targets);

  // A row per node of the patch and a column per target, without the diagonal's jump term.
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
    // The same in single precision, where the plan allows it.
    Matrix<float> singlePoints;
    // The first of two adjacent halves; 0 until the piece is cut.
    Size halves = 0;
  };

  // The target's place relative to the patch, its a and b, and the patch's c and d, in one domain.
  struct Pair {
    simd::Node node;
    simd::Scalar wavenumber;
  };

  void addImage(Index target, Size image);
  void integrateOwn(Size local);
  [[nodiscard]] std::optional<Foot> closeFoot(Point position) const;
  void integrateNear(Point position);
  [[nodiscard]] Corner corner(double u, double v) const;
  void addPiece(const Corner& first, const Corner& second, const Corner& third);
  void cut(Piece& piece);
  [[nodiscard]] Size wavePoints(double distance) const;
  [[nodiscard]] Rule pieceRule(const Piece& piece) const;
  [[nodiscard]] Rule polarRule(const RulePoint& pole, bool hypersingular) const;
  [[nodiscard]] Rule closeRule(const Foot& foot, Point position) const;
  void addPieceMoments(Piece& piece, Point position);
  void addMoments(View<double> points, Point position);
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
  // The kernels of the target at hand.
  std::vector<Pair> pairs_;
  // The patch's own nodes as a rule, once an image has needed it.
  Matrix<double> nodePoints_;
  std::vector<double> moments_;
};

}  // namespace echolu
