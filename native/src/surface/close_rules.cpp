#include "surface/close_rules.hpp"

#include <sstream>

#include "core/errors.hpp"
#include "surface/gauss.hpp"

namespace echolu {
namespace {

// A target closer to a patch than this share of its radius lies on it, as far as rounding knows.
constexpr double smallestPiece = 1e-11;
// Pieces are kept for the next target, up to this many.
constexpr Size mostPieces = 10'000;
// The pieces of a folded patch never shrink away from a target.
constexpr Size piecesOfFold = 8 * mostPieces;

// A target between these shares of a patch's radius from it gets a polar rule, in place of pieces.
constexpr double nearestPolar = 1e-5;
constexpr double farthestPolar = 0.25;

// The offsets of a smaller piece would cancel the digits of single precision.
constexpr double smallestPieceInSingle = 0.03;

// The samples of this many points stay in the cache.
constexpr Size pointsPerPass = 128;

// The first of `count` new points at the end of a rule.
RulePoint* extend(Rule& rule, Size count) {
  rule.resize(rule.size() + count);
  return &rule[rule.size() - count];
}

[[noreturn]] void refuseContact(Point where) {
  std::ostringstream message;
  message << "The surface touches or crosses itself at (" << where.x << ", " << where.y << ", "
          << where.z << ") m";
  throw InputError(message.str());
}

}  // namespace

CloseRules::CloseRules(const Surface& surface, Size patch, const QuadraturePlan& plan,
                       double wavenumber, bool allowsSingle)
    : surface_(surface),
      index_(patch),
      patch_(surface.patches[patch]),
      plan_(plan),
      wavenumber_(wavenumber),
      allowsSingle_(allowsSingle) {
  addPiece(corner(0, 0), corner(1, 0), corner(0, 1));
}

double CloseRules::reach() const {
  return std::max(plan_.separation * pieces_.front().radius,
                  (1 + 2 * farthestPolar) * patch_.radius);
}

const Rule& CloseRules::wholeRule() {
  makePieceRule(pieces_.front());
  return rule_;
}

void CloseRules::integrateOwn(Size local, bool isStrong) {
  const RulePoint& pole = surface_.nodeRule(patch_.order)[local];
  makePolarRule(pole, isStrong);
  addRule<double>(corner(pole.u, pole.v).position);
}

// Gauss–Newton steps, each to the nearest point of the tangent triangle.
auto CloseRules::closeFoot(Point position) const -> std::optional<Foot> {
  const Piece& whole = pieces_.front();
  const auto& [first, second, third] = whole.corners;
  const double farthest = farthestPolar * patch_.radius;
  const Point middle = (first.position + second.position + third.position) * (1.0 / 3);
  Foot foot = nearestInTriangle(first.position - position, second.position - first.position,
                                third.position - first.position);
  if (foot.distance > farthest + length(whole.centre - middle)) return std::nullopt;
  for (int step = 0; step < 4; ++step) {
    const Frame frame = surface_.frame(index_, foot.u, foot.v);
    const Point offset = frame.position - position;
    const Foot next = nearestInTriangle(offset - frame.alongU * foot.u - frame.alongV * foot.v,
                                        frame.alongU, frame.alongV);
    foot.distance = length(offset);
    if (length(frame.alongU * (next.u - foot.u) + frame.alongV * (next.v - foot.v)) <
        foot.distance / 10) {
      const bool isClose = foot.distance < farthest && foot.distance > nearestPolar * patch_.radius;
      return isClose ? std::optional(foot) : std::nullopt;
    }
    foot = next;
  }
  return std::nullopt;
}

void CloseRules::integrateNear(Point position, bool isFieldPoint) {
  if (const auto foot = closeFoot(position)) {
    makeCloseRule(*foot, position);
    allowsSingle(foot->distance) ? addRule<float>(position) : addRule<double>(position);
    return;
  }
  if (pieces_.size() > mostPieces) {
    pieces_.resize(1);
    pieces_.front().halves = 0;
  }
  pending_.assign(1, 0);
  while (!pending_.empty()) {
    Piece& piece = pieces_[pending_.back()];
    pending_.pop_back();
    const double reach = plan_.separation * piece.radius;
    if (squaredLength(position - piece.centre) >= reach * reach) {
      queuePiece(piece);
      continue;
    }
    if (isFieldPoint && piece.radius < smallestFieldPiece * patch_.radius) continue;
    if (piece.radius < smallestPiece * patch_.radius || pieces_.size() > piecesOfFold)
      refuseContact(position + patch_.centre);
    if (piece.halves == 0) cut(piece);
    pending_.insert(pending_.end(), {piece.halves, piece.halves + 1});
  }
  addQueued<float>(position);
  addQueued<double>(position);
}

CloseRules::Corner CloseRules::corner(double u, double v) const {
  return {u, v, surface_.frame(index_, u, v).position};
}

void CloseRules::addPiece(const Corner& first, const Corner& second, const Corner& third) {
  Piece& piece = pieces_.emplace_back();
  piece.corners = {first, second, third};
  piece.centre =
      corner((first.u + second.u + third.u) / 3, (first.v + second.v + third.v) / 3).position;
  for (const Corner& each : piece.corners) {
    piece.radius = std::max(piece.radius, length(each.position - piece.centre));
  }
}

// Halving the longest edge, unlike quartering, does not multiply a sliver.
void CloseRules::cut(Piece& piece) {
  const auto at = [&](Size index) -> const Corner& { return piece.corners[index % 3]; };
  const auto opposite = [&](Size index) {
    return squaredLength(at(index + 1).position - at(index + 2).position);
  };
  Size apex = opposite(1) > opposite(0) ? 1 : 0;
  if (opposite(2) > opposite(apex)) apex = 2;
  const Corner middle =
      corner((at(apex + 1).u + at(apex + 2).u) / 2, (at(apex + 1).v + at(apex + 2).v) / 2);
  piece.halves = pieces_.size();
  addPiece(middle, at(apex), at(apex + 1));
  addPiece(middle, at(apex + 2), at(apex));
}

// What a rule needs beyond its plan to follow the wave: a point per radian over this length.
Size CloseRules::wavePoints(double distance) const {
  return static_cast<Size>(std::lround(wavenumber_ * distance));
}

// A Gauss product rule on the square, collapsed onto the piece.
void CloseRules::makePieceRule(const Piece& piece) {
  const auto& [apex, left, right] = piece.corners;
  const double doubledArea =
      std::abs((left.u - apex.u) * (right.v - apex.v) - (left.v - apex.v) * (right.u - apex.u));
  const auto& gauss = gaussRule(plan_.piecePoints + wavePoints(piece.radius / 2));
  rule_.clear();
  RulePoint* next = extend(rule_, gauss.size() * gauss.size());
  for (const GaussPoint& across : gauss) {
    const double u = left.u + across.node * (right.u - left.u) - apex.u;
    const double v = left.v + across.node * (right.v - left.v) - apex.v;
    for (const GaussPoint& along : gauss) {
      *next++ = {apex.u + along.node * u, apex.v + along.node * v,
                 doubledArea * along.node * along.weight * across.weight};
    }
  }
}

// Rays from the pole to each edge. In the tangent plane, the point at s along an edge is
// height·cosh μ from the pole when s = foot + height·sinh μ, so Gauss in μ copes with slivers.
// Along a ray the hypersingular integrand is g(t)/t², whose integral outside a small ball is the
// finite part plus g′(0) ln(length of the ray); what diverges cancels between opposite rays.
void CloseRules::makePolarRule(const RulePoint& pole, bool hypersingular) {
  const Frame frame = surface_.frame(index_, pole.u, pole.v);
  const auto inPlane = [&](double u, double v) { return frame.alongU * u + frame.alongV * v; };
  const auto& corners = pieces_.front().corners;
  const auto& radial =
      gaussRule(plan_.radialPoints + wavePoints(patch_.radius * (hypersingular ? 1.5 : 0.5)));
  rule_.clear();
  for (Size side = 0; side < 3; ++side) {
    const double startU = corners[side].u - pole.u;
    const double startV = corners[side].v - pole.v;
    const double edgeU = corners[(side + 1) % 3].u - corners[side].u;
    const double edgeV = corners[(side + 1) % 3].v - corners[side].v;
    const Point start = inPlane(startU, startV);
    const Point edge = inPlane(edgeU, edgeV);
    // Both in units of the edge's length.
    const double foot = -dot(start, edge) / squaredLength(edge);
    const double height = length(start + edge * foot) / length(edge);
    const double first = std::asinh(-foot / height);
    const double span = std::asinh((1 - foot) / height) - first;
    const double doubledArea = std::abs(startU * edgeV - startV * edgeU);

    const auto rays = static_cast<Size>(std::ceil(plan_.angularDensity * (span + 1.5))) +
                      wavePoints(patch_.radius / 2);
    RulePoint* next = extend(rule_, gaussRule(rays).size() * radial.size());
    for (const GaussPoint& ray : gaussRule(rays)) {
      const double growth = std::exp(first + span * ray.node);
      const double reach = height * (growth + 1 / growth) / 2;
      const double along = foot + height * (growth - 1 / growth) / 2;
      const double rayWeight = doubledArea * ray.weight * span * reach;
      const double logLength = std::log(reach * length(edge) / patch_.radius);
      for (const GaussPoint& point : radial) {
        const double weight =
            hypersingular ? point.finitePart + point.residue * logLength : point.weight;
        *next++ = {pole.u + point.node * (startU + along * edgeU),
                   pole.v + point.node * (startV + along * edgeV), rayWeight * point.node * weight};
      }
    }
  }
}

// The same rays, from the foot of a target just off the patch. With t = (distance / ray) sinh τ
// along them, the rule grows only with the logarithm of the closeness (Johnston and Elliott, 2005).
void CloseRules::makeCloseRule(const Foot& foot, Point position) {
  const Frame frame = surface_.frame(index_, foot.u, foot.v);
  const auto inPlane = [&](double u, double v) { return frame.alongU * u + frame.alongV * v; };
  const auto& corners = pieces_.front().corners;
  rule_.clear();
  std::vector<GaussPoint> radial;
  for (Size side = 0; side < 3; ++side) {
    const double startU = corners[side].u - foot.u;
    const double startV = corners[side].v - foot.v;
    const double edgeU = corners[(side + 1) % 3].u - corners[side].u;
    const double edgeV = corners[(side + 1) % 3].v - corners[side].v;
    const double doubledArea = std::abs(startU * edgeV - startV * edgeU);
    if (doubledArea < 1e-14) continue;
    const Point start = inPlane(startU, startV);
    const Point edge = inPlane(edgeU, edgeV);
    const double longest = std::max(length(start), length(start + edge));

    const double depth = std::asinh(longest / foot.distance);
    radial = gaussRule(static_cast<Size>(std::ceil(static_cast<double>(plan_.radialPoints) *
                                                   (0.55 + 0.22 * depth))) +
                       wavePoints(longest / 2));
    for (GaussPoint& point : radial) {
      const double growth = std::exp(depth * point.node);
      point.node = foot.distance / longest * (growth - 1 / growth) / 2;
      point.weight *= foot.distance / longest * depth * (growth + 1 / growth) / 2 * point.node;
    }

    // Both in units of the edge's length.
    const Point fromTarget = start + frame.position - position;
    const double nearest = std::clamp(-dot(fromTarget, edge) / squaredLength(edge), 0.0, 1.0);
    const double height = length(fromTarget + edge * nearest) / length(edge);
    const double first = std::asinh(-nearest / height);
    const double span = std::asinh((1 - nearest) / height) - first;
    const auto rays = static_cast<Size>(std::ceil(0.75 * plan_.angularDensity * (span + 1.5))) +
                      wavePoints(patch_.radius / 2);
    RulePoint* next = extend(rule_, gaussRule(rays).size() * radial.size());
    for (const GaussPoint& ray : gaussRule(rays)) {
      const double growth = std::exp(first + span * ray.node);
      const double along = nearest + height * (growth - 1 / growth) / 2;
      const double rayWeight = doubledArea * ray.weight * span * height * (growth + 1 / growth) / 2;
      for (const GaussPoint& point : radial) {
        *next++ = {foot.u + point.node * (startU + along * edgeU),
                   foot.v + point.node * (startV + along * edgeV), rayWeight * point.weight};
      }
    }
  }
}

bool CloseRules::allowsSingle(double distance) const {
  return allowsSingle_ && distance > smallestPieceInSingle * patch_.radius;
}

void CloseRules::queuePiece(Piece& piece) {
  if (piece.points.empty() && piece.singlePoints.empty()) {
    makePieceRule(piece);
    if (allowsSingle(piece.radius)) {
      piece.singlePoints = surface_.sample<float>(index_, rule_);
    } else {
      piece.points = surface_.sample<double>(index_, rule_);
    }
  }
  queue(piece.points.view());
  queue(piece.singlePoints.view());
}

template <class Real>
void CloseRules::queue(View<Real> points) {
  for (Size block = 0; block < points.columns; ++block)
    std::get<std::vector<const Real*>>(queues_).push_back(points.column(block));
}

template <class Real>
void CloseRules::addQueued(Point position) {
  auto& blocks = std::get<std::vector<const Real*>>(queues_);
  if (blocks.empty()) return;
  add(blocks, position);
  blocks.clear();
}

template <class Real>
void CloseRules::addRule(Point position) {
  for (Size first = 0; first < rule_.size(); first += pointsPerPass) {
    const Matrix<Real> points = surface_.sample<Real>(
        index_, std::span(rule_).subspan(first, std::min(pointsPerPass, rule_.size() - first)));
    queue(points.view());
    addQueued<Real>(position);
  }
}

}  // namespace echolu
