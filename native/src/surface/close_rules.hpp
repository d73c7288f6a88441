#pragma once

#include <array>
#include <deque>
#include <optional>
#include <span>
#include <tuple>

#include "surface/nearest.hpp"
#include "surface/surface.hpp"

namespace echolu {

// How patches of one order are integrated.
struct QuadraturePlan {
  // Targets within this many patch radii of the centre get corrected entries.
  double nearRadius = 0;
  // A piece of a patch is integrated whole once the target is this many of its radii away.
  double separation = 0;
  // Gauss points along each side of a piece, along a ray, and per unit of the sinh map.
  Size piecePoints = 0;
  Size radialPoints = 0;
  double angularDensity = 0;

  bool operator==(const QuadraturePlan&) const = default;
};

// Rules over one patch for targets on it or close to it, one target at a time, whatever the kernel.
// The pieces that the patch is cut into, and their quadrature points, are shared by all its
// targets.
class CloseRules {
 public:
  CloseRules(const CloseRules&) = delete;
  CloseRules& operator=(const CloseRules&) = delete;
  CloseRules(CloseRules&&) = delete;
  CloseRules& operator=(CloseRules&&) = delete;
  virtual ~CloseRules() = default;

  // From this far from the patch's centre, the rule of the whole patch serves.
  [[nodiscard]] double reach() const;
  // It is good until the next call.
  const Rule& wholeRule();

 protected:
  CloseRules(const Surface& surface, Size patch, const QuadraturePlan& plan, double wavenumber,
             bool allowsSingle);

  // For one of the patch's own nodes. A strong singularity gets its principal value or finite part.
  void integrateOwn(Size local, bool isStrong);
  // For a place relative to the patch's centre. A field point may lie on the patch.
  void integrateNear(Point position, bool isFieldPoint);

  // Add the kernel's integrals over blocks of points: see simd::geometryRows.
  virtual void add(std::span<const float* const> blocks, Point position) = 0;
  virtual void add(std::span<const double* const> blocks, Point position) = 0;

  // A field point this close gets the principal value, as if it were on the patch.
  static constexpr double smallestFieldPiece = 1e-6;

  const Surface& surface_;
  Size index_;
  const Patch& patch_;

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

  [[nodiscard]] std::optional<Foot> closeFoot(Point position) const;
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

  const QuadraturePlan& plan_;
  double wavenumber_;
  bool allowsSingle_;
  std::deque<Piece> pieces_;
  std::vector<Size> pending_;
  // The rule at hand, and the blocks of points that wait to be summed.
  Rule rule_;
  std::tuple<std::vector<const float*>, std::vector<const double*>> queues_;
};

}  // namespace echolu
