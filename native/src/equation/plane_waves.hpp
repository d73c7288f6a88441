#pragma once

#include <span>
#include <vector>

#include "core/team.hpp"
#include "equation/equation.hpp"

// Directions are unit vectors away from the body, as x, y, z triples. Vectors have a row per
// right-hand side and a column per unknown.
namespace echolu {

// The right-hand side −(a + b ∂/∂n) p of the unit plane wave from each direction.
template <class Real>
void fillPlaneWaves(const Equation& equation, std::span<const double> directions,
                    View<std::complex<Real>> vectors);

// The far field of each density in its own direction.
template <class Real>
std::vector<Complex> pairedFarField(const Equation& equation, std::span<const double> directions,
                                    View<std::complex<Real>> densities);

// The far field of each density in every direction, density by density.
template <class Real>
std::vector<Complex> fullFarField(const Equation& equation, std::span<const double> directions,
                                  View<std::complex<Real>> densities, Team& team);

}  // namespace echolu
