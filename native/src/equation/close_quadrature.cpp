#include "equation/close_quadrature.hpp"

namespace echolu {

CloseQuadrature::CloseQuadrature(const Equation& equation, Size patch, const Targets& targets,
                                 bool allowsSingle)
    : CloseRules(*equation.surface, patch, equation.plan(patch), equation.largestWavenumber,
                 allowsSingle),
      equation_(equation),
      targets_(targets),
      moments_(patch_.nodeCount) {}

void CloseQuadrature::integrate(Index target, Size image, View<Complex> moments) {
  addImage(target, image);
  for (Size monomial = 0; monomial < moments_.size(); ++monomial)
    moments(0, monomial) = simd::toComplex(std::exchange(moments_[monomial], {}));
}

void CloseQuadrature::addImage(Index target, Size image) {
  pairs_.clear();
  for (Size number = 0; number < equation_.domains.size(); ++number) {
    const Domain& domain = equation_.domains[number];
    if (image >= domain.images.size()) continue;
    simd::Node node = domain.images[image].of(targets_.nodes[number][target]);
    node.c = simd::toScalar(domain.coefficients[index_].c);
    node.d = simd::toScalar(domain.coefficients[index_].d);
    if ((isZero(node.a) && isZero(node.b)) || (isZero(node.c) && isZero(node.d))) continue;
    pairs_.push_back({node, domain.wavenumber});
  }
  if (pairs_.empty()) return;
  const Point position = Point::at(pairs_.front().node.position);
  if (!targets_.unknowns.empty()) {
    const Index unknown = targets_.unknowns[target];
    const Size owner = surface_.patchOfNode[unknown];
    // A patch that lies in a mirror is its own image.
    if (surface_.patches[owner].face == patch_.face &&
        length(position - surface_.points[unknown]) < smallestFieldPiece * patch_.radius) {
      const bool isHypersingular = std::ranges::any_of(
          pairs_, [](const Pair& pair) { return !isZero(pair.node.b) && !isZero(pair.node.d); });
      integrateOwn(unknown - surface_.patches[owner].firstNode, isHypersingular);
      return;
    }
  }
  integrateNear(position - patch_.centre, targets_.unknowns.empty());
}

}  // namespace echolu
