// One output over frequency needs two samples for each resonance, to fix both its pole and its height.
// All the outputs of a solution share its poles, so with enough of them one sample will do. Witnesses
// are such outputs: smooth sums of the pressure over each space's walls, whatever the patches are.
import { joined } from '../../common/complex.js';
import { spherePoints } from '../../geometry/sphere-points.js';
import { distance, pointAt, scale, type Bounds } from '../../geometry/vector.js';
import { addon, type ComplexArray } from '../../native/addon.js';
import type { Load } from '../field/load.js';
import { directTraces } from '../field/surface-field.js';
import type { Solved } from './correction.js';
import type { Measurement } from './measurement.js';
import type { Observation } from './value-errors.js';

/** For each space and each drive, of which only the first few have any. */
export const WITNESSES = 16;
const [MOST_SPACES, MOST_DRIVES] = [3, 2];
/** The finest of the weights has this many cycles across the body. */
const MOST_CYCLES = 4;
const DIRECTIONS = spherePoints(WITNESSES);

/** They are not judged. `bounds` are the body's. */
export function witnesses(
  drives: Load[],
  bounds: Bounds,
): Measurement<ComplexArray, Observation & { sums: ComplexArray }> {
  const nothing = new Float64Array();
  return {
    drives,
    observe: (solved, index) => ({
      sums: index < MOST_DRIVES ? sumsOf(solved, bounds) : nothing,
      values: nothing,
      scales: nothing,
    }),
    answer: ({ results }) => joined(results.map(({ sums }) => sums)),
  };
}

/** Of a mirrored body, over one part. */
function sumsOf({ scene: { system }, solution }: Solved, { min, max }: Bounds): ComplexArray {
  const { zones, spaces } = system.arrangement;
  const { pressure } = directTraces(system, solution);
  const { points, weights } = addon().surfaceNodes(system.part ?? system.surface);
  const sums = new Float64Array(2 * WITNESSES * Math.min(spaces.length, MOST_SPACES));
  const step = (2 * Math.PI * MOST_CYCLES) / (WITNESSES * distance(min, max));
  for (let witness = 0; witness < WITNESSES; witness++) {
    const [x, y, z] = scale(pointAt(DIRECTIONS, (7 * witness) % WITNESSES), step * (witness + 1));
    for (let node = 0; node < weights.length; node++) {
      const { front } = zones[system.patches.regions[system.map.patchOf[node]]];
      const phase = x * points[3 * node] + y * points[3 * node + 1] + z * points[3 * node + 2];
      const weight = Math.sqrt(weights[node]) * Math.cos(phase + witness);
      const place = 2 * (WITNESSES * Math.min(front, MOST_SPACES - 1) + witness);
      sums[place] += weight * pressure[2 * node];
      sums[place + 1] += weight * pressure[2 * node + 1];
    }
  }
  return sums;
}
