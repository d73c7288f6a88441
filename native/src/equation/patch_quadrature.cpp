#include "equation/patch_quadrature.hpp"

#include <numeric>

#include "core/lapack.hpp"
#include "equation/bounded_kernel.hpp"

namespace echolu {
namespace {

using lapack::Op;

// A plan with closer pieces than this asks for four digits at most. Single precision gives those,
// unless a high order's monomials cancel them.
constexpr double leastSeparationInDouble = 2;
constexpr Size highestOrderInSingle = 6;

// A domain with fewer images has the first of the others'.
std::span<const Image> imagesOf(const Equation& equation) {
  return std::ranges::max_element(equation.domains, {},
                                  [](const Domain& domain) { return domain.images.size(); })
      ->images;
}

}  // namespace

template <class Real>
PatchQuadrature<Real>::PatchQuadrature(const Equation& equation, Size patch, const Targets& targets)
    : equation_(equation),
      targets_(targets),
      surface_(*equation.surface),
      index_(patch),
      patch_(surface_.patches[patch]),
      isSingle_(std::is_same_v<Real, float> ||
                (equation.plan(patch).separation < leastSeparationInDouble &&
                 patch_.order <= highestOrderInSingle)),
      close_(equation, patch, targets, isSingle_),
      momentsToEntries_(Matrix<double>::temporary(patch_.nodeCount, patch_.nodeCount)) {
  const View<double> toNodes =
      targets.areSources ? surface_.projection(patch_.order) : surface_.lagrange(patch_.order);
  for (Size node = 0; node < patch_.nodeCount; ++node) {
    const double scale = 1 / std::sqrt(surface_.weights[patch_.firstNode + node]);
    for (Size monomial = 0; monomial < patch_.nodeCount; ++monomial)
      momentsToEntries_(monomial, node) = scale * toNodes(monomial, node);
  }
}

template <class Real>
auto PatchQuadrature<Real>::integrate(std::span<const Index> targets, Entries kind, Life life)
    -> Block {
  auto entries = Block::make(targets.size(), patch_.nodeCount, life);
  std::fill_n(entries.data, targets.size() * patch_.nodeCount, Real{0});
  const double nearReach = equation_.plan(index_).nearRadius * patch_.radius;
  const double closeReach = close_.reach();
  const std::span<const Image> images = imagesOf(equation_);
  for (Size image = 0; image < images.size(); ++image) {
    Rows close{targets, entries, image, {}};
    Rows distant = close;
    Rows far = close;
    for (Index place = 0; place < targets.size(); ++place) {
      const Point position = Point::at(targets_.nodes.front()[targets[place]].position);
      const double squared = squaredLength(images[image].of(position) - patch_.centre);
      Rows& rows = image > 0 && squared > nearReach * nearReach
                       ? far
                       : (squared < closeReach * closeReach ? close : distant);
      rows.places.push_back(place);
    }
    addClose(close);
    addSums(distant, true, kind == Entries::whole ? 0 : -1);
    kind == Entries::whole ? addSums(far, false, 1) : addSums(close, false, -1);
  }
  if (patch_.isShared && !targets_.unknowns.empty()) addJumps(targets, entries);
  return entries;
}

template <class Real>
void PatchQuadrature<Real>::addBounded(std::span<const Index> targets,
                                       View<std::complex<Real>> entries) {
  Rows rows{targets, entries, 0, std::vector<Index>(targets.size())};
  std::iota(rows.places.begin(), rows.places.end(), 0);
  for (; rows.image < imagesOf(equation_).size(); ++rows.image) addSums(rows, false, 1);
}

template <class Real>
void PatchQuadrature<Real>::addClose(const Rows& rows) {
  const auto moments = Matrix<Complex>::temporary(rows.places.size(), patch_.nodeCount);
  for (Size row = 0; row < moments.rows; ++row)
    close_.integrate(rows.targets[rows.places[row]], rows.image, moments.rowRange(row, 1));
  const auto entries = Matrix<Complex>::temporary(moments.rows, moments.columns);
  lapack::multiply<double>(1, asReal(moments.view()), Op::plain, momentsToEntries_, Op::plain, 0,
                           asReal(entries.view()));
  for (Size node = 0; node < entries.columns; ++node) {
    for (Size row = 0; row < entries.rows; ++row)
      rows.entries(rows.places[row], node) += static_cast<std::complex<Real>>(entries(row, node));
  }
}

template <class Real>
void PatchQuadrature<Real>::addSums(const Rows& rows, bool isIntegrated, double boundedShare) {
  if (rows.places.empty()) return;
  if (isIntegrated && points_.empty()) makeRule();
  // What is subtracted must cancel the terms of a fast sum, to the precision of that sum.
  const bool isSingle = boundedShare < 0 ? std::is_same_v<Real, float> : isSingle_;
  isSingle ? addSumsIn<float>(rows, isIntegrated, boundedShare)
           : addSumsIn<double>(rows, isIntegrated, boundedShare);
}

template <class Real>
template <class Work>
void PatchQuadrature<Real>::addSumsIn(const Rows& rows, bool isIntegrated, double boundedShare) {
  const auto weights = Matrix<Work>::temporary(weights_.rows, weights_.columns);
  if (isIntegrated) copy(weights_.view(), weights.view());
  const auto factor = static_cast<Work>(isIntegrated ? 1 : boundedShare);
  for (Size number = 0; number < equation_.domains.size(); ++number) {
    const Domain& domain = equation_.domains[number];
    const Coefficients& own = domain.coefficients[index_];
    if (rows.image >= domain.images.size() || (own.c == 0.0 && own.d == 0.0)) continue;
    for (simd::Node& point : points_)
      std::tie(point.c, point.d) = std::pair(simd::toScalar(own.c), simd::toScalar(own.d));
    const auto nodes = std::span(domain.nodes).subspan(patch_.firstNode, patch_.nodeCount);
    for (Size first = 0; first < rows.places.size(); first += simd::tileWidth) {
      const auto places =
          std::span(rows.places)
              .subspan(first, std::min(simd::tileWidth, rows.places.size() - first));
      simd::Tile tile{};
      for (const Index place : places)
        simd::append(tile,
                     domain.images[rows.image].of(targets_.nodes[number][rows.targets[place]]));
      const Size lanes = simd::paddedForSingle(places.size());
      const auto sums = boundedShare == 0 ? Matrix<Work>::temporary(2 * lanes, nodes.size())
                                          : boundedBlock<Work>(tile, domain, nodes);
      if (isIntegrated) {
        lapack::multiply<Work>(1, boundedBlock<Work>(tile, domain, points_), Op::plain, weights,
                               Op::plain, boundedShare, sums);
      }
      for (Size node = 0; node < nodes.size(); ++node) {
        for (Size lane = 0; lane < places.size(); ++lane) {
          rows.entries(places[lane], node) +=
              std::complex<Real>(static_cast<Real>(factor * sums(lane, node)),
                                 static_cast<Real>(factor * sums(lanes + lane, node)));
        }
      }
    }
  }
}

template <class Real>
void PatchQuadrature<Real>::makeRule() {
  const Rule& rule = close_.wholeRule();
  const Matrix<double> blocks = surface_.sample<double>(index_, rule);
  const Size width = simd::kernelsIn<double>().width;
  const auto monomials = Matrix<double>::temporary(rule.size(), patch_.nodeCount);
  points_.resize(rule.size());
  for (Size point = 0; point < rule.size(); ++point) {
    const auto at = [&](Size row) { return blocks(row * width + point % width, point / width); };
    (patch_.centre + Point{at(0), at(1), at(2)}).storeTo(points_[point].position);
    Point{at(3), at(4), at(5)}.storeTo(points_[point].normal);
    for (Size monomial = 0; monomial < monomials.columns; ++monomial)
      monomials(point, monomial) = at(simd::geometryRows + monomial);
  }
  weights_ = Matrix<double>::temporary(rule.size(), patch_.nodeCount);
  lapack::multiply<double>(1, monomials, Op::plain, momentsToEntries_, Op::plain, 0, weights_);
}

template <class Real>
void PatchQuadrature<Real>::addJumps(std::span<const Index> targets,
                                     View<std::complex<Real>> entries) const {
  for (Size place = 0; place < targets.size(); ++place) {
    const Index unknown = targets_.unknowns[targets[place]];
    const Size owner = surface_.patchOfNode[unknown];
    if (owner == index_ || surface_.patches[owner].face != patch_.face) continue;
    entries(place, unknown - surface_.patches[owner].firstNode) +=
        static_cast<std::complex<Real>>(equation_.jumpBetween(owner, index_));
  }
}

template class PatchQuadrature<float>;
template class PatchQuadrature<double>;

}  // namespace echolu
