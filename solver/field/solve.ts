import {
  addMultiple,
  bilinear,
  complexArray,
  complexAt,
  difference,
  joined,
  quotient,
  scaled,
  split,
  times,
} from '../../common/complex.js';
import {
  addon,
  borrowing,
  type ComplexArray,
  type Team,
  type Vectors,
} from '../../native/addon.js';
import { coefficientsAt, ONE, ZERO } from '../equation/coefficients.js';
import { byParity } from '../equation/parities.js';
import type { System } from '../equation/system.js';
import { COMPONENTS } from '../equation/unknowns.js';
import { volumeRowsOf } from '../equation/volume-rows.js';
import { applyFactors, solveFactors, solveTransposed, type Factors } from '../factor/factors.js';
import type { Problem } from '../problem.js';

/** Single-precision solves leave a residual of about a tenth of this. */
const FINEST_SINGLE_SOLVE = 2e-5;

/** A factored system, and the team that works on it now. The tolerance is the one that its factors were made for. */
export interface Solver extends Pick<Problem, 'tolerance' | 'signalShare' | 'faintest'> {
  system: System;
  /** For a mirrored body these are the even parity's, and `odd` has any others that the loads at hand need. */
  factors: Factors;
  odd?: Record<number, Factors>;
  /** The factors are those of the system's transpose. */
  isTransposed?: boolean;
  /** The factors are far looser than the tolerance: see check/polish.ts. */
  isLoose?: boolean;
  /** Nothing amplifies the rounding of a solve, so it may be in single precision if the tolerance allows. */
  isPlain?: boolean;
  team: Team;
}

export function paritiesOf({ odd = {} }: Solver): number[] {
  return [0, ...Object.keys(odd).map(Number)];
}

/** Without the parities that are not at hand. */
export function projected(solver: Solver, vectors: ComplexArray): ComplexArray {
  return byParity(solver.system, paritiesOf(solver), vectors, (_, part) => part);
}

/** Lends `use` the densities that give the far fields of unit plane waves from `directions`. */
export function withPlaneWaveDensities<Result>(
  solver: Solver,
  directions: Float64Array,
  use: (densities: Vectors) => Result,
): Result {
  const { system, factors, tolerance, team } = solver;
  if (system.part || system.domains.length > 1) {
    const waves = planeWaveRightHandSide(system, directions);
    const [densities, passing] = [solveVectors(solver, waves), passingDensity(system, waves)];
    return borrowing(
      addon().createVectors(
        passing ? difference(densities, passing) : densities,
        directions.length / 3,
      ),
      use,
    );
  }
  return borrowing(
    addon().planeWaves(system.equation, directions, tolerance >= FINEST_SINGLE_SOLVE),
    (vectors) => {
      solveFactors(factors, team, vectors);
      return use(vectors);
    },
  );
}

/** The right-hand sides of unit plane waves that come from these directions. */
export function planeWaveRightHandSide(
  { equation }: System,
  directions: ArrayLike<number>,
): ComplexArray {
  return borrowing(addon().planeWaves(equation, Float64Array.from(directions), false), (vectors) =>
    addon().readVectors(vectors),
  );
}

/**
 * The density of plane waves that pass a weak interface unchanged, from their right-hand sides. It
 * has no far field. Taking it out first keeps its quadrature error from burying a faint echo.
 */
export function passingDensity(
  { arrangement: { zones, spaces }, patches, domains, unknowns, map }: System,
  waves: ComplexArray,
): ComplexArray | undefined {
  if (!zones.some(({ isWeak }) => isWeak)) return undefined;
  const shares = Array.from(patches.regions, (zone, patch) => {
    const { isWeak, front } = zones[zone];
    const isSecond = map.components[patch] === COMPONENTS.second;
    const { b, c } = coefficientsAt(domains[0].coefficients, patch);
    return !isWeak || spaces[front] !== 0 ? ZERO : isSecond ? quotient(ONE, times(b, c)) : ONE;
  });
  return complexArray(waves.length / 2, (at) =>
    times(shares[map.patchOf[at % unknowns]], complexAt(waves, at)),
  );
}

/** A⁻¹ times each of the vectors, which lie one after another. */
export function solveVectors(solver: Solver, vectors: ComplexArray): ComplexArray {
  return solveWhole(solver, vectors, !!solver.isTransposed);
}

export function solveTransposedVectors(solver: Solver, vectors: ComplexArray): ComplexArray {
  return solveWhole(solver, vectors, !solver.isTransposed);
}

/** For fast sums over the surface, which must add little to the error of the solve. */
export function summingTolerance({ tolerance }: Solver): number {
  return Math.min(tolerance / 10, 1e-5);
}

/** A, as its factors have it, times each of the vectors. */
export function applyToVectors(solver: Solver, vectors: ComplexArray): ComplexArray {
  return transformed(solver, vectors, applyFactors);
}

/** The factors know nothing of the volume rows, which come in one by one, by Sherman and Morrison's formula. */
function solveWhole(solver: Solver, vectors: ComplexArray, isTransposed: boolean): ComplexArray {
  const act = isTransposed ? solveTransposed : solveFactors;
  const rows = volumeRowsOf(solver.system).map(({ row, column }) =>
    isTransposed ? { row: column, column: row } : { row, column },
  );
  if (rows.length === 0) return transformed(solver, vectors, act);
  const all = joined([...rows.map(({ column }) => column), vectors]);
  const solved = split(transformed(solver, all, act), all.length / (2 * solver.system.unknowns));
  rows.forEach(({ row }, at) => {
    const { re, im } = bilinear(row, solved[at]);
    for (const later of solved.slice(at + 1))
      addMultiple(
        later,
        scaled(quotient(bilinear(row, later), { re: 1 + re, im }), -1),
        solved[at],
      );
  });
  return joined(solved.slice(rows.length));
}

function transformed(solver: Solver, values: ComplexArray, act: typeof solveFactors): ComplexArray {
  return byParity(solver.system, paritiesOf(solver), values, (parity, part) => {
    const factors = solver.odd?.[parity] ?? solver.factors;
    return borrowing(
      addon().createVectors(
        part,
        part.length / (2 * factors.unknowns),
        !!solver.isPlain && solver.tolerance >= FINEST_SINGLE_SOLVE,
      ),
      (vectors) => {
        act(factors, solver.team, vectors);
        return addon().readVectors(vectors);
      },
    );
  });
}
