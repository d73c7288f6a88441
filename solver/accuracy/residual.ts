import { addon, type ComplexArray } from '../../native/addon.js';
import { complexArray, complexAt, relativeDifference } from '../../common/complex.js';
import { planeWaveRightHandSide, type Solver } from '../field/solve.js';
import { seededRandom } from '../../common/random.js';
import { normalize, type Vector } from '../../geometry/vector.js';

const SAMPLED_ROWS = 768;

/** Along no axis or diagonal, so that no symmetry of the body flatters the check. */
export const PROBE_DIRECTION: Vector = normalize([0.53, 0.71, 0.37]);

/** ‖Aσ − b‖ / ‖b‖ for the density of that plane wave, on rows of the true matrix from all over the body. */
export function measureResidual({ system, team }: Solver, density: ComplexArray): number {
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
