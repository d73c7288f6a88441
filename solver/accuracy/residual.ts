import { addon, type ComplexArray } from '../../native/addon.js';
import { complexArray, complexAt, relativeDifference } from '../complex.js';
import { planeWaveRightHandSide, withPlaneWaveDensities, type Solver } from '../field/solve.js';
import { seededRandom } from '../random.js';
import { normalize, type Vector } from '../vector.js';

const SAMPLED_ROWS = 768;

/** Along no axis or diagonal, so that no symmetry of the body flatters the check. */
export const PROBE_DIRECTION: Vector = normalize([0.53, 0.71, 0.37]);

export function probeDensity(solver: Solver): ComplexArray {
  return withPlaneWaveDensities(solver, Float64Array.from(PROBE_DIRECTION), (densities) =>
    addon().readVectors(densities),
  );
}

/** ‖Aσ − b‖ / ‖b‖ for the probing plane wave, on rows of the true matrix from all over the body. */
export function measureResidual(solver: Solver): number {
  const { system, team } = solver;
  const density = probeDensity(solver);
  const { equation, unknowns } = system;
  const count = Math.min(SAMPLED_ROWS, unknowns);
  const random = seededRandom(1);
  const rows = Uint32Array.from(
    { length: count },
    (_, row) => ((row + random()) * unknowns) / count,
  );
  const wave = planeWaveRightHandSide(system, PROBE_DIRECTION);
  return relativeDifference(
    addon().evaluateRows(equation, team, rows, density, 0),
    complexArray(count, (row) => complexAt(wave, rows[row])),
  );
}
