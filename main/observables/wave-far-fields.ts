// The far fields of plane waves. A few are checked one by one. Many get the first level's change
// all together, and only those that may still miss the accuracy go further.
import { joined, split, total } from '../../common/complex.js';
import { pointAt } from '../../geometry/vector.js';
import type { Checked } from '../../solver/check/answers.js';
import { NOISE_SHARE } from '../../solver/check/refinement.js';
import { directionScaler, NULL_SHARE } from '../../solver/check/lobes.js';
import { errorsAfter, median, moduli, overallError } from '../../solver/check/value-errors.js';
import { wallsOf, withWallImages } from '../../solver/layout/arrangement.js';
import { poseProblem } from '../../solver/problem.js';
import type { Factorization, SolveOptions } from '../engine/factorization.js';

/** Up to this many waves share the products of one check. */
const MOST_WAVES_ALWAYS_CHECKED = 16;
/** A change has nulls of its own, so it is judged by those over this many lobes. */
const BORROWED_LOBES = 4;

/** Each gives all its values source by source, in whatever way is quickest. */
export interface ManyWaves {
  /** The factors' own amplitudes. */
  solve: () => Promise<Float64Array>;
  /** What the first level adds to them. */
  change: () => Promise<Float64Array>;
}

/** Without receivers, the echoes. */
export async function waveFarFields(
  factorization: Factorization,
  sources: Float64Array,
  receivers: Float64Array | undefined,
  { solve, change }: ManyWaves,
  options: SolveOptions,
): Promise<Checked & { amplitudes: Float64Array }> {
  if (options.unchecked) return { amplitudes: await solve(), warnings: [] };
  const count = sources.length / 3;
  if (count <= MOST_WAVES_ALWAYS_CHECKED) return factorization.scatter(sources, receivers, options);

  const { accuracy, isCorrected } = factorization.aimOf(options);
  const [own, changes] = [await solve(), await change()];
  const [amplitudes, sizes] = [total(own, changes), moduli(changes)];
  const { body, settings, summary } = factorization;
  const bounds = withWallImages(body.report.bounds, wallsOf(settings));
  const scaler = directionScaler(receivers ?? sources, bounds, !receivers);
  const patternsOf = (all: Float64Array): Float64Array[] => split(all, receivers ? count : 1);
  const { amplitude: faintest } = poseProblem(body, settings).faintest;
  const scales = joined(
    patternsOf(moduli(amplitudes)).map((pattern) =>
      scaler(pattern, summary.wavenumber, Math.max(faintest, NULL_SHARE * median(pattern))),
    ),
  );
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

  const checked = await factorization.scatter(
    Float64Array.from(unsure.flatMap((source) => pointAt(sources, source))),
    receivers,
    { ...options, leastScales: joined(unsure.map((source) => rowOf(scales, source))) },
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
