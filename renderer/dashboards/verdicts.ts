import { percentText } from '../../main/contract/check.js';
import { DEFAULT_ACCURACY } from '../../main/contract/factorization.js';
import { formatNumber } from '../../main/contract/format.js';
import type { FactorSummary } from '../../main/contract/state.js';

export interface Verdict {
  name: string;
  value: string;
  isMet: boolean;
  outcome: string;
  meaning: string;
}

export function verdictsOf(
  { residual, errorEstimate }: Pick<FactorSummary, 'residual' | 'errorEstimate'>,
  tolerance: number,
  accuracy = DEFAULT_ACCURACY,
): Verdict[] {
  const judge = (isMet: boolean, target: string): Pick<Verdict, 'isMet' | 'outcome'> => ({
    isMet,
    outcome: `${isMet ? 'Meets' : 'Misses'} the ${target}`,
  });
  return [
    {
      name: 'Error estimate',
      value: `${formatNumber(100 * errorEstimate, 2)} % (${errorInDecibels(errorEstimate)})`,
      ...judge(errorEstimate <= accuracy, `${percentText(accuracy)} target`),
      meaning:
        'How far the factors alone were off for twelve plane waves. Each result is checked as well, and has its own error.',
    },
    {
      name: 'Residual',
      value: residual.toExponential(1),
      ...judge(residual <= tolerance, `tolerance of ${tolerance.toExponential()}`),
      meaning:
        'The share of a plane wave that a solve leaves unbalanced in the full equations. It measures the compression, not the resolution.',
    },
  ];
}

/** 20·log10(1 ± error). The two sides differ once the error is large. */
export function errorInDecibels(error: number): string {
  const above = 20 * Math.log10(1 + error);
  const below = error < 1 ? -20 * Math.log10(1 - error) : Infinity;
  if (below < 0.001) return 'under 0.001 dB';
  if (error <= 0.05) return `±${formatNumber(below, 2)} dB`;
  return `+${formatNumber(above, 2)} / -${error < 1 ? formatNumber(below, 2) : '∞'} dB`;
}
