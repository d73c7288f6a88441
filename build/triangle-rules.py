"""Writes solver/surface/triangle-rules.json: Vioreanu-Rokhlin rules of orders 1 to 9.

Run `python3 build/triangle-rules.py` (needs NumPy and SciPy), then `npm run format`.
The rules of some orders belong to a family, of which we take the one nearest the eigenvalues.
"""

import json
from fractions import Fraction
from itertools import permutations
from math import factorial
from pathlib import Path

import numpy as np
from scipy.optimize import least_squares
from scipy.special import eval_jacobi

EXACTNESS = [1, 2, 4, 5, 7, 8, 10, 12, 14]
CORNERS = np.exp(2j * np.pi * np.arange(3) / 3)


def basis(degree, u, v):
    """Orthonormal Koornwinder polynomials on the unit triangle, shape (polynomials, points)."""
    return np.array([
        np.sqrt(2 * (2 * m + 1) * (m + n + 1))
        * eval_jacobi(m, 0, 0, 2 * u / (1 - v) - 1) * (1 - v) ** m
        * eval_jacobi(n, 2 * m + 1, 0, 2 * v - 1)
        for m in range(degree + 1) for n in range(degree + 1 - m)
    ])


def spectral_nodes(order):
    """Eigenvalues of multiplication by x + iy on an equilateral triangle, as barycentric rows."""
    abscissas, weights = np.polynomial.legendre.leggauss(order + 1)
    s, v = (grid.ravel() for grid in np.meshgrid((abscissas + 1) / 2, (abscissas + 1) / 2))
    u, weights = s * (1 - v), np.outer(weights, weights).ravel() * (1 - v) / 4
    values = basis(order - 1, u, v)
    z = CORNERS @ np.array([u, v, 1 - u - v])
    eigenvalues = np.linalg.eigvals((values * weights * z) @ values.T)
    return (1 + 2 * np.outer(eigenvalues, CORNERS.conj()).real) / 3


def starting_orbits(order):
    """One list per symmetry orbit: its weight, then its 0, 1 or 2 free barycentric coordinates."""
    nodes = spectral_nodes(order)
    values = basis(order - 1, nodes[:, 0], nodes[:, 1])
    weights = np.linalg.solve(values, np.eye(len(nodes))[0] / np.sqrt(2))
    orbits = {}
    for (low, middle, high), weight in zip(np.sort(nodes), weights):
        distinct = int(middle - low > 1e-6) + int(high - middle > 1e-6)
        orbits[round(low, 6), round(middle, 6)] = [weight, *[middle, low][:distinct]]
    return [orbits[key] for key in sorted(orbits)]


def expand(parameters, sizes):
    """Rows (u, v, weight) of every node, in floats or in fractions as the parameters are."""
    rows, remaining = [], iter(parameters)
    for size in sizes:
        weight, *free = (next(remaining) for _ in range(size))
        if size == 1:
            third = type(weight)(1) / 3
            points = [(third, third)]
        elif size == 2:
            a, b = free[0], 1 - 2 * free[0]
            points = [(a, a), (a, b), (b, a)]
        else:
            points = permutations([*free, 1 - sum(free)], 2)
        rows += [(u, v, weight) for u, v in points]
    return rows


def polish(parameters, sizes, degree):
    """Newton steps on exact monomial errors, so that only the final rounding is left."""
    powers = [(m, n) for m in range(degree + 1) for n in range(degree + 1 - m)]

    def errors(values):
        rows = expand(values, sizes)
        return np.array([
            sum(w * u**m * v**n for u, v, w in rows)
            * Fraction(factorial(m + n + 2), factorial(m) * factorial(n)) - 1
            for m, n in powers
        ])

    steps = 1e-30j * np.eye(len(parameters))
    jacobian = np.array([errors(parameters + step).imag * 1e30 for step in steps]).T
    inverse = np.linalg.pinv(jacobian, 1e-12)
    exact = [Fraction(value) for value in parameters]
    for _ in range(4):
        exact = [x - Fraction(dx) for x, dx in zip(exact, inverse @ errors(exact).astype(float))]
    assert abs(errors(exact)).max() < 1e-24, f"no rule of exactness {degree}"
    return exact


def rule(order):
    degree = EXACTNESS[order - 1]
    orbits = starting_orbits(order)
    sizes = [len(orbit) for orbit in orbits]
    # Logarithms as unknowns keep the weights and the free coordinates positive.
    start = np.log(np.concatenate(orbits))
    spectral = np.array(expand(np.exp(start), sizes)).T[:2].ravel()

    def errors(logarithms, pull):
        u, v, weights = np.array(expand(np.exp(logarithms), sizes)).T
        moments = basis(degree, u, v) @ weights
        moments[0] -= 1 / np.sqrt(2)
        return np.concatenate([moments, pull * (np.array([u, v]).ravel() - spectral)])

    # Reach the family, then slide along it back toward the eigenvalues.
    logarithms = start
    for pull in [0, 1e-2, 1e-3, 1e-4, 0]:
        logarithms = least_squares(errors, logarithms, args=(pull,), method="lm").x
    u, v, weights = np.array(expand(polish(np.exp(logarithms), sizes, degree), sizes), float).T
    margin = min(u.min(), v.min(), (1 - u - v).min())
    assert len(u) == order * (order + 1) // 2 and margin > 0 and weights.min() > 0
    condition = np.linalg.cond(basis(order - 1, u, v) * np.sqrt(weights))
    print(f"order {order}: margin {margin:.4f}, condition number {condition:.2f}")
    return {"u": u.tolist(), "v": v.tolist(), "weights": weights.tolist()}


if __name__ == "__main__":
    table = [rule(order) for order in range(1, len(EXACTNESS) + 1)]
    path = Path(__file__).parent.parent / "solver/surface/triangle-rules.json"
    path.write_text(json.dumps(table) + "\n")
