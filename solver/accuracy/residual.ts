import type { ComplexArray } from '../../native/addon.js';
import { difference, norm } from '../../common/complex.js';
import { paritiesOf, type Solver } from '../field/solve.js';
import { seededRandom } from '../../common/random.js';
import { gather } from '../../geometry/edit-mesh.js';
import { normalize, type Vector } from '../../geometry/vector.js';
import { byParity } from '../equation/parities.js';
import { factoredUnknowns, rowsTimes, withParity } from '../equation/system.js';
import { addVolumeRows } from '../equation/volume-rows.js';

const SAMPLED_ROWS = 768;

/** Along no axis or diagonal, so that no symmetry of the body flatters the check. */
export const PROBE_DIRECTION: Vector = normalize([0.53, 0.71, 0.37]);

/** ‖Aσ − b‖ / ‖b‖ for the density that solves for `wave`, on rows of the true matrix from all over the factored part. */
export function measureResidual(solver: Solver, density: ComplexArray, wave: ComplexArray): number {
  const { system, team } = solver;
  const unknowns = factoredUnknowns(system);
  const count = Math.min(SAMPLED_ROWS, unknowns);
  const random = seededRandom(1);
  const rows = Uint32Array.from(
    { length: count },
    (_, row) => ((row + random()) * unknowns) / count,
  );
  const left = difference(wave, addVolumeRows(system, density, new Float64Array(density.length)));
  const product = byParity(system, paritiesOf(solver), density, (parity, part) => {
    const values = withParity(system, parity, (equation) =>
      rowsTimes({ equation, unknowns }, team, part, 0, rows),
    );
    const spread = new Float64Array(part.length);
    rows.forEach((row, at) => spread.set(values.subarray(2 * at, 2 * at + 2), 2 * row));
    return spread;
  });
  return norm(gather(difference(product, left), rows, 2)) / norm(gather(wave, rows, 2));
}
