// Each kind of answer, from the factors alone or, given a request, checked.
import type { ComplexArray } from '../../native/addon.js';
import { addMultiple, complexAt, joined, norm } from '../../common/complex.js';
import { transposed } from '../equation/coefficients.js';
import { changedDomain, withDomains } from '../equation/system.js';
import type { Load } from '../field/load.js';
import { sealedOff } from '../field/pockets.js';
import { scatteredFarField, wholeFarField } from '../field/radiation.js';
import { type Scene } from '../field/solution.js';
import { planeWaveRightHandSide } from '../field/solve.js';
import {
  directTraces,
  polished,
  softTraces,
  surfaceFieldOf,
  withSoftFluxScene,
  type SurfaceField,
  type Traces,
} from '../field/surface-field.js';
import { spherePoints } from '../../geometry/sphere-points.js';
import { pointAt, type Vector } from '../../geometry/vector.js';
import { formulationOf } from '../physics/formulations.js';
import {
  Refinement,
  solveFactored,
  type CheckRequest,
  type Observer,
  type Solved,
} from './refinement.js';
import { directionScaler, NULL_SHARE, radiatingBounds } from './lobes.js';
import { median, moduli, type Observation } from './value-errors.js';
import { inFixedOrder } from './wave-basis.js';
import { inspectSources } from '../field/incident.js';
import type { Level } from './level.js';

/** Excitations that share each product, and the most numbers that their vectors may hold. */
const BATCH_SIZE = 16;
const MOST_BATCH_ENTRIES = 1e6;
const TYPICAL_DIRECTIONS = spherePoints(6);
/** With more values that miss than this, every patch matters to one of them. */
export const MOST_VALUES_AIMED_AT = 256;

export interface CheckOutcome {
  /** Relative, over all the values. */
  error: number;
  lackingBytes?: number;
  /** For the next question's `first`. The caller releases it. */
  level?: Level;
}

export interface Checked {
  /** The absolute error of each value. Both are absent from an answer that was not checked. */
  errors?: Float64Array;
  outcome?: CheckOutcome;
  warnings: string[];
}

/** Each batch is spread over the list, so the first is typical of the rest. */
export function batchesOf(length: number, { system }: Scene): number[][] {
  const size = Math.min(BATCH_SIZE, Math.ceil(MOST_BATCH_ENTRIES / system.unknowns));
  const count = Math.ceil(length / size);
  return Array.from({ length: count }, (_, batch) =>
    Array.from({ length: Math.ceil((length - batch) / count) }, (_, at) => batch + at * count),
  );
}

/** What `observer` makes of each load. Its `index` counts them all. */
export function observeAll<Result extends Observation>(
  scene: Scene,
  loads: Load[],
  observer: Observer<Result>,
  request?: CheckRequest,
): Omit<Checked, 'errors'> & { results: Result[]; errors?: Float64Array[] } {
  const rough = loads.flatMap((load) => inspectSources(scene, load));
  // Waves share a level with those of their batch, which must not depend on the order of the list.
  const order = inFixedOrder(
    Float64Array.from(
      loads.flatMap((load) => (load.kind === 'planeWave' ? load.direction : [0, 0, 0])),
    ),
  );
  const batches = batchesOf(loads.length, scene).map((batch) => batch.map((at) => order[at]));
  const results = new Array<Result>(loads.length);
  if (!request) {
    for (const batch of batches) {
      solveFactored(
        scene,
        batch.map((index) => loads[index]),
      ).forEach((solved, at) => (results[batch[at]] = observer.observe(solved, batch[at])));
    }
    return { results, warnings: rough };
  }
  const errors = new Array<Float64Array>(loads.length);
  const outcome: CheckOutcome = { error: 0 };
  Refinement.use(scene, request, (refinement) => {
    for (const batch of batches) {
      const settled = refinement.settle<Result>(
        batch.map((index) => loads[index]),
        {
          commonScales:
            observer.commonScales && ((own) => observer.commonScales?.(own, batch) ?? []),
          observe: (solved, at) => observer.observe(solved, batch[at]),
          functional: (weights, at) => observer.functional?.(weights, batch[at]),
        },
      );
      batch.forEach(
        (index, at) =>
          ([results[index], errors[index]] = [settled.results[at], settled.errors[at]]),
      );
      outcome.error = Math.max(outcome.error, settled.error);
      outcome.lackingBytes ??= settled.lackingBytes;
    }
    outcome.level = refinement.handOverFirstLevel();
  });
  return { results, errors, outcome, warnings: request.isCorrected ? [] : rough };
}

/**
 * The far field of each load at every receiver, one after another. Without receivers, the
 * echo of each plane wave. `withDirect` adds the sound that point sources send directly.
 */
export function farFields(
  scene: Scene,
  loads: Load[],
  receivers: Float64Array | undefined,
  withDirect: boolean,
  request?: CheckRequest,
): Checked & { amplitudes: ComplexArray } {
  const receiversOf = (index: number): Float64Array =>
    receivers ?? Float64Array.from((loads[index] as { direction: Vector }).direction);
  const { wavenumber } = scene.system;
  const bounds = radiatingBounds(scene.system);
  const scaler = request && receivers && directionScaler(receivers, bounds);
  const sealed = sealedOff(scene, loads).map(([isSealed]) => isSealed === 1);
  const observer: Observer<Observation> = {
    observe({ scene: level, solution }, index) {
      const at = (directions: Float64Array): ComplexArray => {
        if (sealed[index]) return sealedFarField(scene, loads[index], directions, withDirect);
        return withDirect
          ? wholeFarField(level, solution, loads[index], directions)
          : scatteredFarField(level, solution, directions);
      };
      const both = at(joined([TYPICAL_DIRECTIONS, receiversOf(index)]));
      const count = TYPICAL_DIRECTIONS.length / 3;
      const faintest = loads[index].kind === 'planeWave' ? scene.faintest.amplitude : 0;
      const least = Math.max(
        ((request?.nullShare ?? NULL_SHARE) * norm(both.subarray(0, 2 * count))) / Math.sqrt(count),
        faintest,
      );
      const values = both.slice(2 * count);
      const sizes = moduli(values);
      const scales = (scaler?.(sizes, wavenumber) ?? sizes).map((scale, at) =>
        Math.max(scale, least, request?.leastScales?.[index * sizes.length + at] ?? 0),
      );
      return { values, scales };
    },
    functional: (weights, index) => farFieldFunctional(scene, receiversOf(index), weights),
  };
  if (!receivers) {
    observer.commonScales = (echoes, indices) => {
      const sizes = moduli(joined(echoes.map(({ values }) => values)));
      const scales = directionScaler(
        joined(indices.map(receiversOf)),
        bounds,
        true,
      )(sizes, wavenumber);
      return echoes.map((echo, at) => echo.scales.map((own) => Math.max(own, scales[at])));
    };
  }
  const { results, errors, ...rest } = observeAll(scene, loads, observer, request);
  return {
    ...rest,
    amplitudes: joined(results.map(({ values }) => values)),
    errors: errors && joined(errors),
    warnings: [
      ...rest.warnings,
      ...(sealed.includes(true)
        ? ['Walls seal the source off, so none of its sound gets away.']
        : []),
    ],
  };
}

/** What is scattered cancels the direct sound exactly. */
function sealedFarField(
  scene: Scene,
  load: Load,
  directions: Float64Array,
  withDirect: boolean,
): ComplexArray {
  const nothing = { density: new Float64Array(2 * scene.system.unknowns) };
  return wholeFarField(scene, nothing, load, directions).map((part) => (withDirect ? 0 : 0 - part));
}

/** At the factored nodes. The error is the pressure's in Pa or, where soft, the velocity's in m/s. */
export function surfaceField(
  scene: Scene,
  load: Load,
  request?: CheckRequest,
): Checked & SurfaceField {
  if (!formulationOf(scene.system).isDirect && load.kind !== 'vibration') {
    return withSoftFluxScene(scene, (soft) =>
      observeSurface(soft, load, request, ({ scene: level, atFactoredNodes }) =>
        softTraces(level === soft ? polished(soft, load, atFactoredNodes()) : atFactoredNodes()),
      ),
    );
  }
  let flux: ComplexArray | undefined;
  return observeSurface(scene, load, request, ({ solution, atFactoredNodes }) => {
    // The factors' own solution is observed first.
    flux ??= solution.flux;
    return directTraces(scene.system, { density: atFactoredNodes(), flux });
  });
}

function observeSurface(
  scene: Scene,
  load: Load,
  request: CheckRequest | undefined,
  tracesOf: (solved: Solved) => Traces,
): Checked & SurfaceField {
  const observe = (solved: Solved): Observation & { field: SurfaceField } => {
    const field = surfaceFieldOf(scene, tracesOf(solved));
    const [ofPressure, ofVelocity] = [moduli(field.pressure), moduli(field.velocity)];
    // A surface is read as one picture, so its weak nodes are judged against the median.
    const [pressureScales, velocityScales] = [
      ofPressure,
      ofVelocity.map((size, node) => (ofPressure[node] === 0 ? size : 0)),
    ].map((sizes) => {
      const middle = median(sizes.filter((size) => size > 0));
      return sizes.map((size) => Math.max(size, middle));
    });
    return {
      field,
      values: field.pressure.map((part, at) =>
        ofPressure[at >> 1] === 0 ? field.velocity[at] : part,
      ),
      scales: ofPressure.map((size, node) => (size === 0 ? velocityScales : pressureScales)[node]),
      weights: field.weights,
    };
  };
  const { results, errors, ...rest } = observeAll(scene, [load], { observe }, request);
  return { ...rest, ...results[0].field, errors: errors?.[0] };
}

/** By reciprocity, a receiver's row is a plane wave in the transposed equation. */
export function farFieldFunctional(
  { system }: Scene,
  receivers: Float64Array,
  weights: ComplexArray,
): ComplexArray {
  const aimed = aimedAt(weights);
  const step = Math.ceil(aimed.length / MOST_VALUES_AIMED_AT);
  return withDomains(system, [changedDomain(system.domains[0], transposed)], (reciprocal) => {
    const sum = new Float64Array(2 * system.unknowns);
    for (const receiver of aimed.filter((_, at) => at % step === 0)) {
      const wave = planeWaveRightHandSide(reciprocal, pointAt(receivers, receiver));
      addMultiple(sum, complexAt(weights, receiver), wave);
    }
    return sum;
  });
}

export function aimedAt(weights: ComplexArray): number[] {
  const aimed: number[] = [];
  for (let at = 0; at < weights.length; at += 2)
    if (weights[at] !== 0 || weights[at + 1] !== 0) aimed.push(at / 2);
  return aimed;
}
