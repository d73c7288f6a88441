#pragma once

#include <span>
#include <vector>

#include "core/team.hpp"
#include "equation/equation.hpp"

// The operator itself, apart from its factorization.
namespace echolu {

// The targets' rows times each column of `densities`, which share one tree and one quadrature. A
// tolerance of 0 costs targets × unknowns, and is exact.
Matrix<Complex> evaluatePotential(const Equation& equation, const Targets& targets,
                                  View<Complex> densities, double tolerance, Team& team);

// The sum of the targets' rows, each times its strength. Near a target, where the nodes alone would
// miss its peak, a row is the projection of the kernel on the patch's polynomials.
std::vector<Complex> sumRows(const Equation& equation, const Targets& targets,
                             std::span<const Complex> strengths, Team& team);

// Solves with LU of the whole matrix, in place, and returns ln det.
Complex solveDense(const Equation& equation, std::span<Complex> rightHandSide, Team& team);

}  // namespace echolu
