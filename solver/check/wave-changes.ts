// What the first level changes in the far field of each of many plane waves. The change is linear
// in the wave, so only a basis of the waves is solved on that level.
import {
  addMultiple,
  complexArray,
  complexAt,
  difference,
  joined,
  polar,
  split,
  times,
} from '../../common/complex.js';
import { between, dot, pointAt } from '../../geometry/vector.js';
import { addon, borrowing, type ComplexArray } from '../../native/addon.js';
import { planeWavesFrom } from '../field/load.js';
import type { Scene, Solution } from '../field/solution.js';
import type { Level } from './level.js';
import { batchesOf } from './measurement.js';
import { Refinement, type CheckRequest } from './refinement.js';
import { radiatingBounds } from './lobes.js';
import { waveGroups } from './wave-basis.js';

/** Every batch computes the kernel anew, so one grows by its usual size for each this much of the check's room. */
const BYTES_PER_USUAL_BATCH = 2e9;

/** Source by source at every receiver or, without receivers, for each echo. */
export function waveChanges(
  scene: Scene,
  sources: Float64Array,
  receivers: Float64Array | undefined,
  request: CheckRequest,
): { changes: ComplexArray; level?: Level } {
  const { wavenumber } = scene.system;
  const bounds = radiatingBounds(scene.system);
  const centre = between(bounds.min, bounds.max, 0.5);
  const phaseOf = (source: number): number => wavenumber * dot(pointAt(sources, source), centre);
  const directionsOf = (some: number[]): Float64Array =>
    Float64Array.from(some.flatMap((source) => pointAt(sources, source)));
  const width = receivers ? receivers.length / 3 : 1;
  const changes = new Float64Array((2 * width * sources.length) / 3);
  const room = Math.max(request.mostBytes / BYTES_PER_USUAL_BATCH, 1);
  return Refinement.use(scene, request, sources.length / 3, (refinement) => {
    for (const { members, basis, weightsOf } of waveGroups(sources, bounds, wavenumber)) {
      // By reciprocity a receiver is a wave too, so the basis serves for both ends of an echo.
      const heard = receivers ?? directionsOf(basis);
      const rows = new Array<ComplexArray>(basis.length);
      for (const batch of batchesOf(basis.length, scene, room)) {
        const { own, better, finer } = refinement.improve(
          planeWavesFrom(directionsOf(batch.map((at) => basis[at]))),
        );
        const [before, after] = [farFieldsOf(scene, own, heard), farFieldsOf(finer, better, heard)];
        batch.forEach((at, index) => {
          const change = difference(after[index], before[index]);
          rows[at] = complexArray(heard.length / 3, (to) =>
            times(
              complexAt(change, to),
              polar(1, phaseOf(basis[at]) + (receivers ? 0 : phaseOf(basis[to]))),
            ),
          );
        });
      }
      members.forEach((source, member) => {
        const weights = weightsOf(member);
        const own = changes.subarray(2 * width * source, 2 * width * (source + 1));
        const sum = weightedSum(rows, weights);
        if (receivers) addMultiple(own, polar(1, -phaseOf(source)), sum);
        else
          addMultiple(
            own,
            polar(1, -2 * phaseOf(source)),
            weightedSum(split(sum, basis.length), weights),
          );
      });
    }
    return { changes, level: refinement.handOverFirstLevel() };
  });
}

function weightedSum(rows: ComplexArray[], weights: Float64Array): ComplexArray {
  const sum = new Float64Array(rows[0].length);
  weights.forEach((weight, index) => {
    const row = rows[index];
    if (weight !== 0) for (let at = 0; at < sum.length; at++) sum[at] += weight * row[at];
  });
  return sum;
}

/** Of plane waves' solutions, each in every direction. */
export function farFieldsOf(
  { system, team }: Scene,
  solutions: Solution[],
  directions: Float64Array,
): ComplexArray[] {
  const densities = solutions.map(({ density, passing }) =>
    passing ? difference(density, passing) : density,
  );
  return borrowing(addon().createVectors(joined(densities), solutions.length), (vectors) =>
    split(addon().fullFarField(system.equation, team, directions, vectors), solutions.length),
  );
}
