#pragma once

#include <span>
#include <vector>

#include "core/team.hpp"
#include "equation/equation.hpp"

// The operator itself, apart from its factorization.
namespace echolu {

// The bounded kernel's part of `evaluatePotential`, summed in this precision.
template <class Real>
Matrix<Complex> boundedPotential(const Equation& equation, const Targets& targets,
                                 View<Complex> densities, double tolerance, Team& team);

// The targets' rows times each column of `densities`, which share one tree and one quadrature. A
// tolerance of 0 costs targets × unknowns, and is exact.
Matrix<Complex> evaluatePotential(const Equation& equation, const Targets& targets,
                                  View<Complex> densities, double tolerance, Team& team);

// The sum of the rows of targets at x, y, z triples, each times its strength. Near a target, where
// the nodes alone would miss its peak, a row is the projection of the kernel on the patch's
// polynomials.
std::vector<Complex> sumRows(const Equation& equation, std::span<const double> places,
                             std::span<const Complex> strengths, Team& team);

}  // namespace echolu
