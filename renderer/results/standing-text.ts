import type { ResultState } from '../../main/contract/results.js';
import { counted } from '../controls/counted.js';

/** How far a response has come, and all that its run had to say. */
export function standingText(result: ResultState): string {
  const { isResponse, hasStudy, isComplete, wanted, solved, notes, failure } = result;
  const progress = isComplete
    ? `${wanted} of ${wanted} frequencies, from ${counted(solved, 'factorization')}.`
    : `Unfinished: ${solved} solved so far, for ${wanted} frequencies.`;
  return [isResponse && hasStudy && progress, ...notes, failure].filter(Boolean).join(' ');
}
