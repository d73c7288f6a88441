// After factoring, a few plane waves are checked, to know how far the factors alone can be trusted.
import { addon, borrowing, type ComplexArray } from '../../native/addon.js';
import { measureResidual, PROBE_DIRECTION } from '../accuracy/residual.js';
import { complexArray, difference, joined, norm, split } from '../../common/complex.js';
import { planeWavesFrom } from '../field/load.js';
import type { Scene } from '../field/solution.js';
import { solveTransposedVectors, withPlaneWaveDensities } from '../field/solve.js';
import { sumByGroup } from '../../geometry/measure.js';
import type { WaveProbe } from '../report.js';
import { spherePoints } from '../../geometry/sphere-points.js';
import type { Patches } from '../surface/patches.js';
import { patchesOf } from '../surface/pieces.js';
import { farFieldFunctional } from './answers.js';
import { Corrector } from './correction.js';
import { amplificationOf, type Level } from './level.js';
import { contributions, markLargest } from './marking.js';
import { draftsOf, finer, wholePieces } from './pieces.js';
import { median, moduli } from './value-errors.js';

/** Bodies are mostly drawn along the axes, and an echo from end on is the hardest. */
const AXES = Float64Array.of(1, 0, 0, -1, 0, 0, 0, 1, 0, 0, -1, 0, 0, 0, 1, 0, 0, -1);
const SOURCES = joined([Float64Array.from(PROBE_DIRECTION), AXES, spherePoints(5)]);
const WAVES = planeWavesFrom(SOURCES);
const RECEIVERS = spherePoints(60);
/** The error is this many times the change that the first level makes, since some is left after it. */
const ERROR_PER_CHANGE = 1.25;
/** One correction measures a change of up to this many accuracies. A larger one needs GMRES. */
const SMALL_CHANGE = 3;
const MOST_LEFT = 0.1;
/** Refined patches are cut in four from this order on, since their factors would be slow. */
const HIGHEST_REFINED_ORDER = 7;
const MOST_AMPLIFICATION_REFINED = 100;

export interface Probing {
  errorEstimate: number;
  probes: WaveProbe[];
  /** Patches that would do better, where these miss the accuracy. */
  refined?: Patches;
}

/** The factors' own densities of the probing waves, one after another, and what they show. */
export function solveProbes(
  scene: Scene,
  isPlain: boolean,
): { densities: ComplexArray; residual: number; amplification: number } {
  const densities = withPlaneWaveDensities(scene, SOURCES, (vectors) =>
    addon().readVectors(vectors),
  );
  const each = split(densities, WAVES.length);
  return {
    densities,
    residual: measureResidual(scene, each[0]),
    amplification: isPlain ? 1 : amplificationOf(scene, each),
  };
}

export function probeWaves(
  scene: Scene,
  level: Level,
  own: ComplexArray,
  mayRefine: boolean,
): Probing {
  const { accuracy } = level;
  const corrector = new Corrector(scene, level);
  const corrected = corrector.correct(WAVES, corrector.fromFactored.prolong(own), (change) =>
    change < SMALL_CHANGE * accuracy * scene.signalShare ? Infinity : MOST_LEFT,
  );
  const directions = joined([RECEIVERS, SOURCES, SOURCES.map((part) => -part)]);
  const farFieldsOf = ({ system, team }: Scene, densities: ComplexArray): ComplexArray[] =>
    borrowing(addon().createVectors(densities, WAVES.length), (vectors) =>
      split(addon().fullFarField(system.equation, team, directions, vectors), WAVES.length),
    );
  const better = farFieldsOf(corrector.scene, joined(corrected.map(({ density }) => density)));
  const changes = farFieldsOf(scene, own).map((values, wave) => difference(better[wave], values));

  const count = RECEIVERS.length / 3;
  const pattern = (values: ComplexArray): ComplexArray => values.subarray(0, 2 * count);
  const probes = WAVES.map(({ direction }, wave): WaveProbe => {
    const sizes = moduli(better[wave]);
    const errors = moduli(changes[wave]).map((change) => ERROR_PER_CHANGE * change);
    const [back, ahead] = [count + wave, count + WAVES.length + wave];
    return {
      direction,
      echo: sizes[back],
      echoError: errors[back],
      pattern: median(sizes.subarray(0, count)),
      patternError: median(errors.subarray(0, count)),
      forward: sizes[ahead],
      forwardError: errors[ahead],
    };
  });
  const errorEstimate = Math.max(
    ...changes.map(
      (change, wave) => (ERROR_PER_CHANGE * norm(pattern(change))) / norm(pattern(better[wave])),
    ),
  );
  // Where a resonance amplifies every error, no affordable factors would pass.
  if (errorEstimate <= accuracy || !mayRefine || level.amplification > MOST_AMPLIFICATION_REFINED)
    return { errorEstimate, probes };

  const functionals = changes.map((change, wave) => {
    const scale = 1 / norm(pattern(better[wave])) ** 2;
    const weights = complexArray(count, (at) => ({
      re: scale * change[2 * at],
      im: -scale * change[2 * at + 1],
    }));
    return farFieldFunctional(scene, RECEIVERS, weights);
  });
  const duals = corrector.fromFactored.prolong(solveTransposedVectors(scene, joined(functionals)));
  const parts = contributions(
    level.pieces.orders,
    split(duals, WAVES.length),
    corrected.map(({ residual }) => residual),
  );
  const { patches } = scene.system;
  const marks = markLargest(
    sumByGroup(parts, level.pieces.owners, patches.orders.length),
    Math.max((0.3 * accuracy) / errorEstimate, 0.02),
  );
  const drafts = draftsOf(wholePieces(patches), patches).flatMap((draft, patch) =>
    marks[patch] ? finer(draft, level.singular, HIGHEST_REFINED_ORDER) : draft,
  );
  return { errorEstimate, probes, refined: patchesOf(drafts, patches.geometry, patches.regions) };
}
