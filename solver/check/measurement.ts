// A measurement says what to read off the solutions of some drives, and how to judge it. Those that
// have the same drives share one solve and one check.
import { joined, total } from '../../common/complex.js';
import type { ComplexArray } from '../../native/addon.js';
import { inspectSources } from '../field/incident.js';
import type { Load } from '../field/load.js';
import type { Scene } from '../field/solution.js';
import type { Level } from './level.js';
import {
  Refinement,
  solveFactored,
  type CheckRequest,
  type Observer,
  type Solved,
} from './refinement.js';
import { overallError, type Observation } from './value-errors.js';
import { inFixedOrder } from './wave-basis.js';
import { areTerminated, terminated, TERMINATED_SHARE } from './termination.js';
import { ElasticRefinement } from './elastic-refinement.js';

/** Drives that share each product, and the most numbers that their vectors may hold. */
export const BATCH_SIZE = 16;
const MOST_BATCH_ENTRIES = 1e6;
/** A batch of more than this many times as many gains no more. */
const MOST_TIMES = 3;
/** With more values that miss than this, every patch matters to one of them. */
export const MOST_VALUES_AIMED_AT = 256;

export interface CheckOutcome {
  /** Relative, over all the values. */
  error: number;
  lackingBytes?: number;
}

export interface Checked {
  /** The absolute error of each value. Both are absent from an answer that was not checked. */
  errors?: Float64Array;
  outcome?: CheckOutcome;
  warnings: string[];
}

/** Each batch is spread over the list, so the first is typical of the rest. It may take `times` the usual memory. */
export function batchesOf(length: number, { system }: Scene, times = 1): number[][] {
  const size = Math.ceil(
    Math.min(
      Math.min(times, MOST_TIMES) * BATCH_SIZE,
      (times * MOST_BATCH_ENTRIES) / system.unknowns,
    ),
  );
  const count = Math.ceil(length / size);
  return Array.from({ length: count }, (_, batch) =>
    Array.from({ length: Math.ceil((length - batch) / count) }, (_, at) => batch + at * count),
  );
}

/** Of each drive. */
export interface Observed<Result> extends Omit<Checked, 'errors'> {
  results: Result[];
  errors?: Float64Array[];
}

export interface Measurement<
  Answer,
  Result extends Observation = Observation,
> extends Observer<Result> {
  drives: Load[];
  /** It is read off the equation for the velocity on a soft body: see `withSoftFluxScene`. */
  isOfSoftFlux?: boolean;
  /** Its values are judged by their weights, so they cannot be judged with others. */
  isWeighted?: boolean;
  answer(observed: Observed<Result>): Answer;
}

interface Together extends Observation {
  parts: Observation[];
}

/** Solves the drives that the measurements have in common. The caller releases `level`. */
export function observeTogether(
  scene: Scene,
  measurements: Measurement<unknown>[],
  request?: CheckRequest,
): { observed: Observed<Observation>[]; level?: Level } {
  const loadCount = measurements[0].drives.length;
  const observe = (solving: Solving): Observed<Observation>[] =>
    observeWith(scene, measurements, solving);
  if (scene.walls) {
    const elastic = new ElasticRefinement(scene, scene.walls, request);
    try {
      return {
        observed: observe(
          request ? { request, refinement: elastic } : { solve: (loads) => elastic.solve(loads) },
        ),
      };
    } finally {
      elastic.release();
    }
  }
  if (!request) return { observed: observe({ solve: (loads) => solveFactored(scene, loads) }) };
  return Refinement.use(scene, request, loadCount, (refinement) => ({
    observed: observe({ request, refinement }),
    level: refinement.handOverFirstLevel(),
  }));
}

type Solving =
  | { request?: undefined; solve: (loads: Load[]) => Solved[] }
  | { request: CheckRequest; refinement: Pick<Refinement, 'settle'> };

function observeWith(
  scene: Scene,
  measurements: Measurement<unknown>[],
  solving: Solving,
): Observed<Observation>[] {
  const { request } = solving;
  const [{ drives }] = measurements;
  const rough = drives.flatMap((drive) => inspectSources(scene, drive));
  const observed = measurements.map((): Observed<Observation> => ({
    results: new Array<Observation>(drives.length),
    warnings: request?.isCorrected ? [] : rough,
    ...(request && { errors: new Array<Float64Array>(drives.length), outcome: { error: 0 } }),
  }));
  // Waves share a level with those of their batch, which must not depend on the order of the list.
  const order = inFixedOrder(
    Float64Array.from(
      drives.flatMap((drive) => (drive.kind === 'planeWave' ? drive.direction : [0, 0, 0])),
    ),
  );
  const isTerminated = areTerminated(drives);
  const combine = isTerminated ? terminated : (solved: Solved[]): Solved[] => solved;
  const batches = isTerminated
    ? [[...drives.keys()]]
    : batchesOf(drives.length, scene).map((batch) => batch.map((at) => order[at]));
  if (!solving.request) {
    for (const batch of batches)
      combine(solving.solve(batch.map((index) => drives[index]))).forEach((solved, at) =>
        measurements.forEach((each, part) => {
          observed[part].results[batch[at]] = each.observe(solved, batch[at]);
        }),
      );
    return observed;
  }
  for (const batch of batches) {
    const { results, errors, scales, lackingBytes } = solving.refinement.settle(
      batch.map((index) => drives[index]),
      { ...jointObserver(measurements, batch, isTerminated ? TERMINATED_SHARE : 1), combine },
    );
    const [ownErrors, ownScales] = [errors, scales].map((all) =>
      all.map((whole, at) => cutLike(whole, results[at].parts)),
    );
    observed.forEach((own, part) => {
      batch.forEach((index, at) => {
        own.results[index] = results[at].parts[part];
        if (own.errors) own.errors[index] = ownErrors[at][part];
      });
      const error = overallError(
        joined(ownErrors.map((each) => each[part])),
        joined(ownScales.map((each) => each[part])),
        results[0].weights,
      );
      own.outcome = {
        error: Math.max(own.outcome?.error ?? 0, error),
        lackingBytes: own.outcome?.lackingBytes ?? lackingBytes,
      };
    });
  }
  return observed;
}

/** Lays the values of the measurements end to end. `batch` has the place of each drive in their list, and they may take `share` of the accuracy. */
function jointObserver(
  measurements: Measurement<unknown>[],
  batch: number[],
  share: number,
): Observer<Together> {
  const latest: Observation[][] = [];
  return {
    observe(solved, at) {
      const parts = (latest[at] = measurements.map((each) => each.observe(solved, batch[at])));
      return {
        parts,
        values: joined(parts.map(({ values }) => values)),
        scales: joined(parts.map(({ scales }) => scales)),
        weights: parts[0].weights,
      };
    },
    commonScales(results) {
      const byPart = measurements.map((each, part) => {
        const own = results.map(({ parts }) => parts[part]);
        return each.commonScales?.(own, batch) ?? own.map(({ scales }) => scales);
      });
      return results.map((_, at) =>
        joined(byPart.map((scales) => scales[at])).map((scale) => share * scale),
      );
    },
    functional(weights, at) {
      let whole: ComplexArray | undefined;
      for (const [part, own] of cutLike(weights, latest[at], 2).entries()) {
        const isLast =
          !whole && part === latest[at].findLastIndex(({ values }) => values.length > 0);
        if (!isLast && own.every((weight) => weight === 0)) continue;
        const functional = measurements[part].functional?.(own, batch[at]);
        if (!functional) return undefined;
        whole = whole ? total(whole, functional) : functional;
      }
      return whole;
    },
  };
}

/** Views of `whole`, with `width` numbers for each value of each part. */
function cutLike(whole: Float64Array, parts: Observation[], width = 1): Float64Array[] {
  let end = 0;
  return parts.map(({ scales }) => whole.subarray(end, (end += width * scales.length)));
}

export function aimedAt(weights: ComplexArray): number[] {
  const aimed: number[] = [];
  for (let at = 0; at < weights.length; at += 2)
    if (weights[at] !== 0 || weights[at + 1] !== 0) aimed.push(at / 2);
  return aimed;
}
