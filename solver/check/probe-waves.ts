// After factoring, a few plane waves are checked, to know how far the factors alone can be trusted.
import { complexArray, difference, joined, norm, split } from '../../common/complex.js';
import { sumByGroup } from '../../geometry/measure.js';
import { spherePoints } from '../../geometry/sphere-points.js';
import { add, normalize, pointAt, scale, type Vector } from '../../geometry/vector.js';
import { addon, type ComplexArray } from '../../native/addon.js';
import { measureResidual, PROBE_DIRECTION } from '../accuracy/residual.js';
import { ONE } from '../equation/coefficients.js';
import { immersion, OUTSIDE } from '../field/immersion.js';
import { planeWavesFrom, type Load } from '../field/load.js';
import { drivingOf, type Scene, type Solution } from '../field/solution.js';
import { solveTransposedVectors } from '../field/solve.js';
import type { WaveProbe } from '../report.js';
import type { Patches } from '../surface/patches.js';
import { patchesOf } from '../surface/pieces.js';
import { farFieldFunctional } from './far-fields.js';
import { Corrector } from './correction.js';
import { solveFactored } from './refinement.js';
import { amplificationOf, type Level } from './level.js';
import { contributions, markLargest } from './marking.js';
import {
  draftsOf,
  finer,
  leadersOfPieces,
  markedAlike,
  refinePieces,
  wholePieces,
} from './pieces.js';
import { median, moduli } from './value-errors.js';
import { farFieldsOf } from './wave-changes.js';

/** Bodies are mostly drawn along the axes, and an echo from end on is the hardest. */
const AXES = Float64Array.of(1, 0, 0, -1, 0, 0, 0, 1, 0, 0, -1, 0, 0, 0, 1, 0, 0, -1);
const SOURCES = joined([Float64Array.from(PROBE_DIRECTION), AXES, spherePoints(5)]);
/** A wave that grazes a soft plane vanishes, so it rises by at least this sine. */
const LEAST_RISE = 0.3;
const RECEIVERS = spherePoints(60);
/** The error is this many times the change that the first level makes, since some is left after it. */
const ERROR_PER_CHANGE = 1.25;
/** One correction measures a change of up to this many accuracies. A larger one needs GMRES. */
const SMALL_CHANGE = 3;
/** A plate seen edge on scatters next to nothing, so a pattern is judged against this much of the median one. */
const WEAKEST_SHARE = 0.2;
const MOST_LEFT = 0.1;
/** Refined patches are cut in four from this order on, since their factors would be slow. */
const HIGHEST_REFINED_ORDER = 7;
const MOST_AMPLIFICATION_REFINED = 100;

export interface Probing {
  errorEstimate: number;
  /** An interior has none. */
  probes?: WaveProbe[];
  /** Patches that would do better, where these miss the accuracy. */
  refined?: Patches;
}

/** From the fluid's side of every plane. */
function probingWaves({ system }: Scene): Extract<Load, { kind: 'planeWave' }>[] {
  return planeWavesFrom(SOURCES).map((wave) => {
    const { walls } = system.arrangement;
    const turned = walls.reduce(
      (direction, { axis, sign, isSoft }) =>
        direction.with(
          axis,
          sign * Math.max(Math.abs(direction[axis]), isSoft ? LEAST_RISE : 0),
        ) as Vector,
      wave.direction,
    );
    return walls.length > 0 ? { ...wave, direction: normalize(turned) } : wave;
  });
}

/** In an interior a point source takes their place, as deep in the fluid as a few tries find. */
function probingLoads(scene: Scene): Load[] {
  if (!scene.system.arrangement.isInterior) return probingWaves(scene);
  const { points, normals, weights } = addon().surfaceNodes(scene.system.surface);
  const tries = [8, 4, 2, 1, 0.3, 0.05].flatMap((depth) =>
    [0.13, 0.37, 0.61, 0.89].map((share) => {
      const node = Math.floor(share * weights.length);
      return add(
        pointAt(points, node),
        scale(pointAt(normals, node), depth * Math.sqrt(weights[node])),
      );
    }),
  );
  const { shares } = immersion(scene, Float64Array.from(tries.flat()));
  return [
    {
      kind: 'pointSources',
      sources: [
        {
          position: tries.find((_, at) => shares[at] > OUTSIDE) ?? tries[tries.length - 1],
          strength: ONE,
        },
      ],
    },
  ];
}

/** The factors' own solutions for the probing waves, and what they show. */
export function solveProbes(
  scene: Scene,
  isPlain: boolean,
): { solutions: Solution[]; residual: number; amplification: number } {
  const loads = probingLoads(scene);
  const solutions = solveFactored({ ...scene, isPlain }, loads).map(({ solution }) => solution);
  return {
    solutions,
    residual: measureResidual(
      scene,
      solutions[0].density,
      drivingOf(scene, loads[0]).rightHandSide,
    ),
    amplification: isPlain
      ? 1
      : amplificationOf(
          scene,
          solutions.map(({ density }) => density),
        ),
  };
}

export function probeWaves(
  scene: Scene,
  level: Level,
  own: Solution[],
  mayRefine: boolean,
): Probing {
  const { accuracy } = level;
  const corrector = new Corrector(scene, level, own.length);
  const guesses = corrector.fromFactored.prolong(joined(own.map(({ density }) => density)));
  const corrected = corrector.correct(probingLoads(scene), guesses, (change) =>
    change < SMALL_CHANGE * accuracy * scene.signalShare ? Infinity : MOST_LEFT,
  );
  if (scene.system.arrangement.isInterior) {
    const [{ density }] = corrected;
    return {
      errorEstimate:
        (ERROR_PER_CHANGE * norm(corrector.fromFactored.restrict(difference(density, guesses)))) /
        norm(density),
    };
  }
  const waves = probingWaves(scene);
  const sources = Float64Array.from(waves.flatMap(({ direction }) => direction));
  const directions = joined([RECEIVERS, sources, sources.map((part) => -part)]);
  const better = farFieldsOf(corrector.scene, corrected, directions);
  const changes = farFieldsOf(scene, own, directions).map((values, wave) =>
    difference(better[wave], values),
  );

  const count = RECEIVERS.length / 3;
  const pattern = (values: ComplexArray): ComplexArray => values.subarray(0, 2 * count);
  const probes = waves.map(({ direction }, wave): WaveProbe => {
    const sizes = moduli(better[wave]);
    const errors = moduli(changes[wave]).map((change) => ERROR_PER_CHANGE * change);
    const [back, ahead] = [count + wave, count + waves.length + wave];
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
  const strengths = Float64Array.from(better, (values) => norm(pattern(values)));
  const errorEstimate = Math.max(
    ...changes.map(
      (change, wave) =>
        (ERROR_PER_CHANGE * norm(pattern(change))) /
        Math.max(
          strengths[wave],
          WEAKEST_SHARE * median(strengths),
          Math.sqrt(count) * scene.faintest.amplitude,
        ),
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
    split(duals, waves.length),
    corrected.map(({ residual }) => residual),
  );
  const { patches } = scene.system;
  const marks = markLargest(
    sumByGroup(parts, level.pieces.owners, patches.orders.length),
    Math.max((0.3 * accuracy) / errorEstimate, 0.02),
  );
  const whole = wholePieces(patches);
  const alike = markedAlike(marks, leadersOfPieces(whole, scene.system));
  const { pieces } = refinePieces(whole, scene.system, (draft, patch) =>
    alike[patch] ? finer(draft, level.singular, HIGHEST_REFINED_ORDER) : [draft],
  );
  const drafts = draftsOf(pieces, patches);
  return { errorEstimate, probes, refined: patchesOf(drafts, patches.geometry, patches.regions) };
}
