import type { ComplexArray } from '../../native/addon.js';
import { difference, norm } from '../../common/complex.js';
import { type Solver } from '../field/solve.js';
import { seededRandom } from '../../common/random.js';
import { gather } from '../../geometry/edit-mesh.js';
import { normalize, type Vector } from '../../geometry/vector.js';
import { rowsTimes } from '../equation/system.js';
import { addVolumeRows } from '../equation/volume-rows.js';

const SAMPLED_ROWS = 768;

/** Along no axis or diagonal, so that no symmetry of the body flatters the check. */
export const PROBE_DIRECTION: Vector = normalize([0.53, 0.71, 0.37]);

/** ‖Aσ − b‖ / ‖b‖ for the density that solves for `wave`, on rows of the true matrix from all over the body. */
export function measureResidual(
  { system, team }: Solver,
  density: ComplexArray,
  wave: ComplexArray,
): number {
  const { unknowns } = system;
  const count = Math.min(SAMPLED_ROWS, unknowns);
  const random = seededRandom(1);
  const rows = Uint32Array.from(
    { length: count },
    (_, row) => ((row + random()) * unknowns) / count,
  );
  const left = difference(wave, addVolumeRows(system, density, new Float64Array(density.length)));
  const product = rowsTimes(system, team, density, 0, rows);
  return norm(difference(product, gather(left, rows, 2))) / norm(gather(wave, rows, 2));
}
