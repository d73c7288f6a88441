// The far fields of plane waves. A few are checked one by one. Many get the first level's change
// all together, and only those that may still miss the accuracy go further.
import { joined, split, total } from '../../common/complex.js';
import { pointAt } from '../../geometry/vector.js';
import { NOISE_SHARE } from '../../solver/check/refinement.js';
import { directionScaler, NULL_SHARE } from '../../solver/check/lobes.js';
import { errorsAfter, median, moduli, overallError } from '../../solver/check/value-errors.js';
import { planeWavesFrom } from '../../solver/field/load.js';
import { wallsOf, withWallImages } from '../../solver/layout/arrangement.js';
import { poseProblem } from '../../solver/problem.js';
import type { WaveProbe } from '../../solver/report.js';
import type { DirectionGrid } from '../contract/directions.js';
import type { Answer, Factorization, Need, SolveOptions } from './factorization.js';
import { PointTree } from '../../geometry/scattered/point-tree.js';

/** Up to this many waves share the products of one check. */
const MOST_WAVES_ALWAYS_CHECKED = 16;
/** A change has nulls of its own, so it is judged by those over this many lobes. */
const BORROWED_LOBES = 4;
/** The worst echo has erred by up to twice as much as the worst of the probing waves. */
const WORST_PER_PROBE = 2.5;
/** Where that leaves every value within this share of the accuracy, there is nothing to correct. */
const MOST_PROBED_SHARE = 0.5;

/** Source by source at every receiver or, without receivers, the echoes. Both are unit vectors. */
export interface Waves {
  sources: Float64Array;
  receivers?: Float64Array;
  /** The sources of the echoes, where they lie on one. Most of them need then not be solved. */
  grid?: DirectionGrid;
}

export type WavesNeed = Waves & { kind: 'waves' };

/** As drives of their own, where they are few enough. With a structure, all are but the echoes on a grid. */
export function asFewWaves(need: WavesNeed, { unchecked }: SolveOptions, isElastic = false): Need {
  const { sources, receivers, grid } = need;
  const most = !unchecked ? MOST_WAVES_ALWAYS_CHECKED : receivers ? 1 : 0;
  return sources.length / 3 <= most || (isElastic && !grid)
    ? { kind: 'farField', drives: planeWavesFrom(sources), receivers }
    : need;
}

/** In metres: more than the factors' own error in any direction, by the waves that were checked after factoring. */
function probedError(probes: WaveProbe[], hasForward: boolean): number {
  const errors = probes.flatMap(({ echoError, patternError, forwardError }) => [
    echoError,
    patternError,
    hasForward ? forwardError : 0,
  ]);
  return WORST_PER_PROBE * Math.max(...errors);
}

/** Those that fix the rest are solved and checked one by one. Each of the others takes the errors of the two nearest. */
export async function elasticEchoes(
  factorization: Factorization,
  waves: Waves,
  options: SolveOptions,
): Promise<Answer<'farField'>> {
  let solved: Answer<'farField'> & { sources: Float64Array } = {
    amplitudes: waves.sources,
    sources: waves.sources,
    warnings: [],
  };
  const amplitudes = await factorization.overGrid(waves, options, async (sources) => {
    solved = {
      ...(await factorization.answer(
        { kind: 'farField', drives: planeWavesFrom(sources) },
        options,
      )),
      sources,
    };
    return solved.amplitudes;
  });
  const { sources, errors: own, ...rest } = solved;
  if (!own || amplitudes === solved.amplitudes) return { ...rest, amplitudes, errors: own };
  const tree = new PointTree(sources);
  const errors = new Float64Array(waves.sources.length / 3).map((_, at) =>
    Math.max(...tree.nearest(pointAt(waves.sources, at), 2).map(({ index }) => own[index])),
  );
  return { ...rest, amplitudes, errors };
}

export async function manyWaves(
  factorization: Factorization,
  waves: Waves,
  options: SolveOptions,
): Promise<Answer<'farField'>> {
  const { sources, receivers } = waves;
  const own = await factorization.amplitudes(waves, options);
  if (options.unchecked) return { amplitudes: own, warnings: [] };

  const count = sources.length / 3;
  const { accuracy, isCorrected } = factorization.aimOf(options);
  const { body, settings, summary } = factorization;
  const bounds = withWallImages(body.report.bounds, wallsOf(settings));
  const scaler = directionScaler(receivers ?? sources, bounds, !receivers);
  const patternsOf = (all: Float64Array): Float64Array[] => split(all, receivers ? count : 1);
  const { amplitude: faintest } = poseProblem(body, settings).faintest;
  const scalesOf = (values: Float64Array): Float64Array =>
    joined(
      patternsOf(moduli(values)).map((pattern) =>
        scaler(pattern, summary.wavenumber, Math.max(faintest, NULL_SHARE * median(pattern))),
      ),
    );
  if (summary.probes) {
    const [ownScales, ofProbes] = [scalesOf(own), probedError(summary.probes, !!receivers)];
    const probed = ownScales.map((scale) => ofProbes + NOISE_SHARE * accuracy * scale);
    const error = overallError(probed, ownScales);
    if (error <= MOST_PROBED_SHARE * accuracy)
      return { amplitudes: own, errors: probed, outcome: { error }, warnings: [] };
  }

  const changes = await factorization.amplitudeChanges(waves, options);
  const [amplitudes, sizes] = [total(own, changes), moduli(changes)];
  const scales = scalesOf(amplitudes);
  const nearby = patternsOf(sizes).map((pattern) =>
    scaler(pattern, summary.wavenumber / BORROWED_LOBES),
  );
  const errors = errorsAfter(joined(nearby), scales, NOISE_SHARE * accuracy);
  if (!isCorrected) {
    const whole = errors.map((error, at) => Math.hypot(error, sizes[at]));
    const outcome = { error: overallError(whole, scales) };
    return { amplitudes: own, errors: whole, outcome, warnings: [] };
  }

  const width = errors.length / count;
  const rowOf = (values: Float64Array, source: number, parts = 1): Float64Array =>
    values.subarray(parts * width * source, parts * width * (source + 1));
  const unsure = Array.from({ length: count }, (_, source) => source).filter(
    (source) => overallError(rowOf(errors, source), rowOf(scales, source)) > accuracy,
  );
  if (unsure.length === 0)
    return { amplitudes, errors, outcome: { error: overallError(errors, scales) }, warnings: [] };

  const drives = planeWavesFrom(
    Float64Array.from(unsure.flatMap((source) => pointAt(sources, source))),
  );
  const leastScales = joined(unsure.map((source) => rowOf(scales, source)));
  const checked = await factorization.answer(
    { kind: 'farField', drives, receivers, leastScales },
    options,
  );
  unsure.forEach((source, at) => {
    rowOf(amplitudes, source, 2).set(rowOf(checked.amplitudes, at, 2));
    if (checked.errors) rowOf(errors, source).set(rowOf(checked.errors, at));
    // The further check has judged these against their scales as it left them.
    rowOf(scales, source).fill(0);
  });
  const outcome = {
    ...checked.outcome,
    error: Math.max(checked.outcome?.error ?? 0, overallError(errors, scales)),
  };
  return { amplitudes, errors, outcome, warnings: [] };
}
