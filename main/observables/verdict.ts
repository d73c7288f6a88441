import type { CheckOutcome } from '../../solver/check/measurement.js';
import { conditionWarnings } from '../../solver/equation/conditions.js';
import { isCorrected } from '../../solver/settings.js';
import { surfaceWaveWarnings } from '../../solver/surface/surface-waves.js';
import { percentText, type Check } from '../contract/check.js';
import { formatBytes } from '../contract/format.js';
import type { Factorization, SolveOptions } from '../engine/factorization.js';
import { NO_EFFECT } from '../../solver/layout/remarks.js';

/** What a check's outcome means for the user, with the warnings of the factorization that still hold. */
export function verdictOn(
  factorization: Factorization,
  outcome: CheckOutcome | undefined,
  options: SolveOptions,
): { check?: Check; warnings: string[] } {
  const { body, settings, summary, memoryLimit } = factorization;
  const aim = factorization.aimOf(options);
  if (!outcome) {
    const isUntold =
      summary.errorEstimate > aim.accuracy && isCorrected(settings) && summary.probes;
    const warning = `This answer was not checked, and the factors alone may be wrong by about ${percentText(summary.errorEstimate)}.`;
    return { warnings: [...summary.warnings, ...(isUntold ? [warning] : [])] };
  }
  // A correction removes the errors of the factors, but not a warning about the problem itself.
  const warnings = aim.isCorrected
    ? [
        ...conditionWarnings(settings, body.mesh.regionNames),
        ...summary.warnings.filter((warning) => warning.endsWith(NO_EFFECT)),
        ...surfaceWaveWarnings(body, settings),
      ]
    : [...summary.warnings];
  if (outcome.error > aim.accuracy) {
    const remedy = !aim.isCorrected
      ? 'The resolution that you set is kept. Raise it, or give an accuracy to have the answer corrected.'
      : outcome.lackingBytes
        ? `Refining further needs about ${formatBytes(outcome.lackingBytes)} for the check, more than the memory limit of ${formatBytes(memoryLimit)} leaves. Allow more memory, or accept this accuracy.`
        : 'Refining did not settle them, as happens on a very sharp resonance or beside an edge. Factor with a tighter accuracy, or add the damping that the real body has.';
    warnings.push(
      `These values may be wrong by about ${percentText(outcome.error)}, above the ${percentText(aim.accuracy)} target. ${remedy}`,
    );
  }
  return { check: { errorEstimate: outcome.error, ...aim }, warnings };
}
