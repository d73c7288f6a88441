import {
  addon,
  borrowing,
  type ComplexArray,
  type Team,
  type Vectors,
} from '../../native/addon.js';
import type { System } from '../equation/system.js';
import { applyFactors, solveFactors, solveTransposed, type Factors } from '../factor/factors.js';
import type { Vector } from '../../geometry/vector.js';

/** Single-precision solves leave a residual of about a tenth of this. */
const FINEST_SINGLE_SOLVE = 2e-5;

/** A factored system, and the team that works on it now. */
export interface Solver {
  system: System;
  factors: Factors;
  /** The residual that its factors were made for. */
  tolerance: number;
  /** See `Problem`. */
  signalShare: number;
  /** The factors are those of the system's transpose. */
  isTransposed?: boolean;
  team: Team;
}

/** Lends `use` the densities of unit plane waves that come from `directions`. */
export function withPlaneWaveDensities<Result>(
  { system, factors, tolerance, team }: Solver,
  directions: Float64Array,
  use: (densities: Vectors) => Result,
): Result {
  const single = tolerance >= FINEST_SINGLE_SOLVE;
  return borrowing(addon().planeWaves(system.equation, directions, single), (vectors) => {
    solveFactors(factors, team, vectors);
    return use(vectors);
  });
}

/** The right-hand side of a unit plane wave that comes from `direction`. */
export function planeWaveRightHandSide({ equation }: System, direction: Vector): ComplexArray {
  return borrowing(addon().planeWaves(equation, Float64Array.from(direction), false), (vectors) =>
    addon().readVectors(vectors),
  );
}

/** A⁻¹ times each of the vectors, which lie one after another. */
export function solveVectors(solver: Solver, vectors: ComplexArray): ComplexArray {
  return transformed(solver, vectors, solver.isTransposed ? solveTransposed : solveFactors);
}

export function solveTransposedVectors(solver: Solver, vectors: ComplexArray): ComplexArray {
  return transformed(solver, vectors, solver.isTransposed ? solveFactors : solveTransposed);
}

/** For fast sums over the surface, which must add little to the error of the solve. */
export function summingTolerance({ tolerance }: Solver): number {
  return Math.min(tolerance / 10, 1e-5);
}

/** A, as its factors have it, times each of the vectors. */
export function applyToVectors(solver: Solver, vectors: ComplexArray): ComplexArray {
  return transformed(solver, vectors, applyFactors);
}

function transformed(
  { system, factors, team }: Solver,
  values: ComplexArray,
  act: typeof solveFactors,
): ComplexArray {
  return borrowing(
    addon().createVectors(values, values.length / (2 * system.unknowns)),
    (vectors) => {
      act(factors, team, vectors);
      return addon().readVectors(vectors);
    },
  );
}
