import { addon } from '../../native/addon.js';

const SIZE = 256;
/** The rate of cgemm, in operations a second, for which the costs are stated. */
const REFERENCE_RATE = 70e9;
/** Products are only part of a run, and the rest differs less between processors. */
const SENSITIVITY = 0.55;
/** An idle core takes about half of this to reach its full clock, so less is trusted less. */
const SECONDS_TO_WAKE = 0.3;
const MOST_SHARE_TIMED = 0.01;
const LEAST_PRODUCTS_TIMED = 8;

let [bestRate, productsTimed, secondsAwake] = [0, 0, 0];

/**
 * What a run that the costs put at `seconds` takes on this processor. The work of the last
 * `secondsBusy` has woken the core as well as timing it would.
 */
export function onThisMachine(seconds: number, secondsBusy = 0): number {
  if (productsTimed === 0) secondsAwake = secondsBusy;
  const wanted = Math.min(MOST_SHARE_TIMED * seconds, SECONDS_TO_WAKE);
  for (; productsTimed < LEAST_PRODUCTS_TIMED || secondsAwake < wanted; productsTimed++) {
    const start = performance.now();
    addon().multiplySquares(SIZE);
    const taken = (performance.now() - start) / 1000;
    bestRate = Math.max(bestRate, (8 * SIZE ** 3) / taken);
    secondsAwake += taken;
  }
  const trust = Math.min(0.5 + (0.5 * secondsAwake) / SECONDS_TO_WAKE, 1);
  return seconds * (REFERENCE_RATE / bestRate) ** (trust * SENSITIVITY);
}
