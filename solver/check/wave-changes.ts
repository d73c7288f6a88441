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
import { gather } from '../../geometry/edit-mesh.js';
import { between, dot, pointAt } from '../../geometry/vector.js';
import { addon, borrowing, type ComplexArray } from '../../native/addon.js';
import { planeWavesFrom } from '../field/load.js';
import type { Scene, Solution } from '../field/solution.js';
import { Corrector } from './correction.js';
import { amplificationOf, firstLevel, suits, type Level } from './level.js';
import { radiatingBounds } from './lobes.js';
import { batchesOf } from './measurement.js';
import { solveFactored, type CheckRequest } from './refinement.js';
import { waveGroups } from './wave-basis.js';

/** Every batch computes the kernel anew, so one grows by its usual size for each this much of the check's room. */
const BYTES_PER_USUAL_BATCH = 2e9;
/** What a batch takes while it is corrected, for each node of each wave. */
const BYTES_PER_ENTRY = 600;
/** These few show the amplification. */
const SAMPLED_WAVES = 8;
/** GMRES may leave this much. That takes one step, without which an edge is missed. */
const MOST_LEFT = 0.7;

/** Waves of one basis that share each product. */
export interface WaveBatch {
  /** Their places among the sources. */
  places: number[];
  sources: Float64Array;
  /** Where they are heard. By reciprocity a receiver is a wave too, so a basis serves for both ends of an echo. */
  receivers: Float64Array;
}

export interface WavePlan {
  /** The request's own, or a new one that the caller releases. */
  level: Level;
  batches: WaveBatch[];
  /** How many of them fit in memory at once. */
  lanes: number;
}

/** Without receivers, for the echoes. */
export function planWaves(
  scene: Scene,
  sources: Float64Array,
  receivers: Float64Array | undefined,
  { accuracy, mostBytes, first }: CheckRequest,
): WavePlan {
  const { system } = scene;
  const room = Math.max(mostBytes / BYTES_PER_USUAL_BATCH, 1);
  const groups = waveGroups(sources, radiatingBounds(system), system.wavenumber);
  const batches = Array.from(groups, ({ basis }) => {
    const heard = receivers ?? gather(sources, basis, 3);
    return batchesOf(basis.length, scene, room).map((batch): WaveBatch => {
      const places = batch.map((at) => basis[at]);
      return { places, sources: gather(sources, places, 3), receivers: heard };
    });
  }).flat();
  const waves = planeWavesFrom(batches[0].sources);
  const step = Math.ceil(waves.length / SAMPLED_WAVES);
  const densities = solveFactored(
    scene,
    waves.filter((_, at) => at % step === 0),
  ).map(({ solution }) => solution.density);
  const demand = { accuracy, mostBytes, amplification: amplificationOf(scene, densities) };
  const level =
    first && suits(first, demand, scene) ? { ...first, mostBytes } : firstLevel(scene, demand);
  const bytes = BYTES_PER_ENTRY * waves.length * level.system.unknowns;
  return { level, batches, lanes: Math.max(Math.floor((mostBytes - level.bytes) / bytes), 1) };
}

/** For each wave, the change at every receiver. `waveCount` is that of all the batches. */
export function batchChanges(
  scene: Scene,
  level: Level,
  { sources, receivers }: WaveBatch,
  waveCount: number,
): ComplexArray[] {
  const waves = planeWavesFrom(sources);
  const isPlain = level.amplification === 1;
  const own = solveFactored({ ...scene, isPlain }, waves).map(({ solution }) => solution);
  const corrector = new Corrector(scene, level, waveCount);
  const guesses = corrector.fromFactored.prolong(joined(own.map(({ density }) => density)));
  const better = corrector.correct(waves, guesses, () => MOST_LEFT);
  const before = farFieldsOf(scene, own, receivers);
  return farFieldsOf(corrector.scene, better, receivers).map((after, wave) =>
    difference(after, before[wave]),
  );
}

/** Source by source, from the changes of the bases' waves, which `ofBases` has by their places. */
export function mixedChanges(
  { system }: Scene,
  sources: Float64Array,
  receivers: Float64Array | undefined,
  ofBases: Map<number, ComplexArray>,
): ComplexArray {
  const bounds = radiatingBounds(system);
  const centre = between(bounds.min, bounds.max, 0.5);
  const phaseOf = (source: number): number =>
    system.wavenumber * dot(pointAt(sources, source), centre);
  const width = receivers ? receivers.length / 3 : 1;
  const changes = new Float64Array((2 * width * sources.length) / 3);
  for (const { members, basis, weightsOf } of waveGroups(sources, bounds, system.wavenumber)) {
    const rows = basis.map((source) => {
      const change = ofBases.get(source) ?? new Float64Array();
      return complexArray(change.length / 2, (to) =>
        times(
          complexAt(change, to),
          polar(1, phaseOf(source) + (receivers ? 0 : phaseOf(basis[to]))),
        ),
      );
    });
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
  return changes;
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
