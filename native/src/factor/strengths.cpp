#include "factor/strengths.hpp"

#include <cmath>

#include "simd/dispatch.hpp"

namespace echolu {

template <class Real>
std::vector<float> strengthsOf(const Workspace<Real>& workspace, const SchurFactor<Real>& factor,
                               Team& team) {
  std::vector<float> strengths(factor.bases.columns);
  team.parallelFor(factor.shares.size(), [&](Size index) {
    const Share<Real>& share = factor.shares[index];
    const bool hasLowRank = !share.coefficients.empty();
    std::vector<Real> reaches(share.width);
    for (Size at = 0; at < share.places.size(); ++at) {
      const Real influence =
          workspace.influence[workspace.cells[share.cell].active[share.places[at]]];
      if (!hasLowRank) reaches[at] = influence * influence;
      for (Size term = 0; hasLowRank && term < share.width; ++term)
        reaches[term] += std::norm(influence * share.coefficients(term, at));
    }
    float least = 0;
    for (Size term = share.width; term-- > 0;) {
      const double length = simd::squaredNorm(factor.bases.columnRange(share.first + term, 1));
      const float own = std::max(least, static_cast<float>(std::sqrt(length * reaches[term])));
      strengths[share.first + term] = own;
      if (hasLowRank) least = own;
    }
  });
  return strengths;
}

float negligibleProduct(std::vector<float> lower, std::vector<float> upper, double allowance) {
  std::ranges::sort(lower, std::greater{});
  std::ranges::sort(upper);
  const auto isAllowed = [&](double bound) {
    double total = 0;
    double weakSquares = 0;
    auto next = upper.begin();
    for (const double strength : lower) {
      for (; next != upper.end() && strength * *next <= bound; ++next)
        weakSquares += double{*next} * *next;
      total += strength * strength * weakSquares;
    }
    return total <= allowance;
  };
  // The first bound is allowed even if every product reaches it.
  double bound = std::sqrt(allowance / static_cast<double>(lower.size() * upper.size() + 1));
  for (const double growth : {16.0, 4.0, 2.0, std::sqrt(2.0), std::pow(2.0, 0.25)}) {
    if (isAllowed(growth * bound)) bound *= growth;
  }
  return static_cast<float>(bound);
}

template std::vector<float> strengthsOf(const Workspace<float>&, const SchurFactor<float>&, Team&);
template std::vector<float> strengthsOf(const Workspace<double>&, const SchurFactor<double>&,
                                        Team&);

}  // namespace echolu
