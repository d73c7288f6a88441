#pragma once

#include <array>
#include <deque>
#include <optional>
#include <span>
#include <tuple>

#include "equation/equation.hpp"
#include "surface/nearest.hpp"

namespace echolu {

// Integrals over one patch for targets on it or close to it, one target at a time. The pieces that
// the patch is cut into, and their quadrature points, are shared by all its targets.
class CloseQuadrature {
 public:
  CloseQuadrature(const Equation& equation, Size patch, const Targets& targets, bool allowsSingle);

  // From this far from the patch's centre, the rule of the whole patch serves.
  [[nodiscard]] double reach() const;
  // It is good until the next call.
  const Rule& wholeRule();
  // ∫ kernel × monomial for one image of a target, as a row.
  void integrate(Index target, Size image, View<Complex> moments);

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
    // Once it has been needed, it has points in one of the two precisions.
    Matrix<double> points;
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
  [[nodiscard]] bool allowsSingle(double distance) const;
  void makePieceRule(const Piece& piece);
  void makePolarRule(const RulePoint& pole, bool hypersingular);
  void makeCloseRule(const Foot& foot, Point position);
  void queuePiece(Piece& piece);
  template <class Real>
  void queue(View<Real> points);
  template <class Real>
  void addQueued(Point position);
  template <class Real>
  void addRule(Point position);

  const Equation& equation_;
  const Targets& targets_;
  const Surface& surface_;
  Size index_;
  const Patch& patch_;
  const QuadraturePlan& plan_;
  bool allowsSingle_;
  std::deque<Piece> pieces_;
  std::vector<Size> pending_;
  // The kernels of the target at hand.
  std::vector<Pair> pairs_;
  // The rule at hand, and the blocks of points that wait to be summed.
  Rule rule_;
  std::tuple<std::vector<const float*>, std::vector<const double*>> queues_;
  std::vector<simd::Scalar> moments_;
};

}  // namespace echolu
