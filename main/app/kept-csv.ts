import { convertedArray, type Convention } from '../contract/convention.js';
import type { FarFieldData } from '../contract/results.js';
import { answerCsv } from '../results/answer-csv.js';

/** As the command line writes it. The first piece is the header. */
export function keptFarFieldCsv(
  frequency: number,
  { source, drive, receivers, amplitudes, errors }: FarFieldData,
  convention: Convention,
  listsErrors = false,
): Generator<string> {
  return answerCsv({
    kind: 'farField',
    sources: drive ? 'none' : source ? [source] : 'monostatic',
    receivers,
    amplitudes: convertedArray(amplitudes, convention),
    errorEstimates: errors,
    listsErrors,
    frequency,
    convention,
    warnings: [],
  });
}
