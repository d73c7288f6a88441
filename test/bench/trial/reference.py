"""Independent values for the trial, from the axisymmetric solver in the folder that is the argument.

Reads a JSON list of problems, and prints a line of JSON for each: its wavenumber, and the real and
imaginary parts of its values in turn.
"""

import json
import sys
import warnings
from multiprocessing import Pool

sys.dont_write_bytecode = True
sys.path.insert(0, sys.argv[1])
warnings.simplefilter("ignore")
import axisymmetric
import numpy as np

GAUSS = axisymmetric.leggauss
AIR_IMPEDANCE = 343 * 1.204


def curve(segment):
    if "from" in segment:
        return axisymmetric.line(segment["from"], segment["to"])
    return axisymmetric.arc(0, segment["a"], segment["b"], *segment["angles"])


def solve(problem, wavenumber, levels, order):
    profile = [(curve(segment), segment["region"]) for segment in problem["profile"]]
    axisymmetric.leggauss = GAUSS
    size = min(1.5 * problem["meshing"]["size"], 3 / wavenumber)
    solver = axisymmetric.Reference(profile, size, levels, order)
    # The solver's own rules leave 2 to 8 % on a sharp resonance. Those round the ring have 8 points or more.
    axisymmetric.leggauss = lambda count: GAUSS(count + (20 if count >= 8 else 4))
    velocities, source = problem.get("velocities", {}), problem.get("source")
    solver.factor(wavenumber).solve(
        plane=0 if velocities or source else 1,
        source=source,
        flux={name: 1j * wavenumber * AIR_IMPEDANCE * value for name, value in velocities.items()},
        zeta={name: complex(*value) for name, value in problem.get("impedances", {}).items()},
    )
    if "points" in problem:
        return solver.total(*zip(*problem["points"]))
    return solver.far(problem["azimuths"])


def resonance(problem):
    """Near a pole the reciprocal of a value is linear in k, so secant steps find it."""
    wavenumber, step = problem["wavenumber"], 0.02
    for _ in range(4):
        low, high = (1 / solve(problem, k, 1, 5)[0] for k in (wavenumber, wavenumber * (1 + step)))
        wavenumber *= 1 + np.clip((step * low / (low - high)).real, -0.15, 0.15)
        step /= 3
    return wavenumber


def answer(problem):
    wavenumber = resonance(problem) if problem.get("isResonant") else problem["wavenumber"]
    has_knife_edge = any(value == [0, 0] for value in problem.get("impedances", {}).values())
    values = solve(problem, wavenumber, 7 if has_knife_edge else 5, 6)
    return json.dumps({"wavenumber": wavenumber, "values": values.view(float).tolist()})


if __name__ == "__main__":
    with Pool() as pool:
        print(*pool.map(answer, json.load(sys.stdin), 1), sep="\n")
