import { addon } from '../../native/addon.js';

const SIZE = 256;
/** The rate of cgemm, in operations a second, for which the costs are stated. */
const REFERENCE_RATE = 70e9;
/** Products are only part of a run, and the rest differs less between processors. */
const SENSITIVITY = 0.55;
/** An idle core takes about half of this to reach its full clock, so less is trusted less. */
const MOST_SECONDS_TIMED = 0.3;
const MOST_SHARE_TIMED = 0.03;

let [bestRate, secondsTimed] = [0, 0];

/** What a run that the costs put at `seconds` takes on this processor. */
export function onThisMachine(seconds: number): number {
  while (secondsTimed < Math.min(MOST_SHARE_TIMED * seconds, MOST_SECONDS_TIMED)) {
    const start = performance.now();
    addon().multiplySquares(SIZE);
    const taken = (performance.now() - start) / 1000;
    bestRate = Math.max(bestRate, (8 * SIZE ** 3) / taken);
    secondsTimed += taken;
  }
  const trust = Math.min(0.5 + (0.5 * secondsTimed) / MOST_SECONDS_TIMED, 1);
  return seconds * (REFERENCE_RATE / bestRate) ** (trust * SENSITIVITY);
}
