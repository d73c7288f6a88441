// The far fields of plane waves. A few are checked one by one. Many are left to the factors, with
// the errors that the probing waves showed, wherever those errors meet the accuracy.
import type { Checked } from '../../solver/check/answers.js';
import { moduli, overallError, scalesOf } from '../../solver/check/value-errors.js';
import { expectedErrors } from '../../solver/check/wave-errors.js';
import { joined, split } from '../../common/complex.js';
import { pointAt } from '../../geometry/vector.js';
import type { Factorization, SolveOptions } from '../factorization.js';
import { poseProblem } from '../../solver/problem.js';

/** Up to this many waves share the products of one check. */
const MOST_WAVES_ALWAYS_CHECKED = 16;

/**
 * Without receivers, the echoes. `solveAll` gives the factors' own amplitudes, source by source,
 * in whatever way is quickest.
 */
export async function waveFarFields(
  factorization: Factorization,
  sources: Float64Array,
  receivers: Float64Array | undefined,
  solveAll: () => Promise<Float64Array>,
  options: SolveOptions,
): Promise<Checked & { amplitudes: Float64Array }> {
  const count = sources.length / 3;
  if (options.unchecked) return { amplitudes: await solveAll(), warnings: [] };
  if (count <= MOST_WAVES_ALWAYS_CHECKED) return factorization.scatter(sources, receivers, options);

  const { accuracy, isCorrected } = factorization.aimOf(options);
  const { faintest } = poseProblem(factorization.body, factorization.settings);
  const probes = await factorization.waveProbes(sources, options);
  const amplitudes = await solveAll();
  const errors = expectedErrors(probes, sources, receivers, moduli(amplitudes));
  const width = errors.length / count;
  const scalesNow = (): Float64Array =>
    joined(
      split(moduli(amplitudes), receivers ? count : 1).map((sizes) =>
        scalesOf(sizes, faintest.amplitude),
      ),
    );
  const scales = scalesNow();
  const doubtful = Array.from({ length: isCorrected ? count : 0 }, (_, source) => source).filter(
    (source) =>
      errors
        .subarray(width * source, width * (source + 1))
        .some((error, at) => error > accuracy * scales[width * source + at]),
  );
  if (doubtful.length === 0)
    return { amplitudes, errors, outcome: { error: overallError(errors, scales) }, warnings: [] };

  const chosen = Float64Array.from(doubtful.flatMap((source) => pointAt(sources, source)));
  const checked = await factorization.scatter(chosen, receivers, options);
  doubtful.forEach((source, at) => {
    amplitudes.set(
      checked.amplitudes.subarray(2 * width * at, 2 * width * (at + 1)),
      2 * width * source,
    );
    errors.set(checked.errors?.subarray(width * at, width * (at + 1)) ?? [], width * source);
  });
  const outcome = { ...checked.outcome, error: overallError(errors, scalesNow()) };
  return { amplitudes, errors, outcome, warnings: [] };
}
