import { convertedArray, type Convention } from '../contract/convention.js';
import type { FarFieldData } from '../contract/results.js';
import { answerCsv } from '../results/answer-csv.js';

/** As the command line writes it. The first piece is the header. */
export function keptFarFieldCsv(
  frequency: number,
  { source, drive, receivers, amplitudes }: FarFieldData,
  convention: Convention,
): Generator<string> {
  return answerCsv({
    kind: 'farField',
    sources: drive ? 'none' : source ? [source] : 'monostatic',
    receivers,
    amplitudes: convertedArray(amplitudes, convention),
    frequency,
    convention,
    warnings: [],
  });
}
