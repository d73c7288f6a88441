import { countBelow, strictlyWithin, within } from '../../../common/sorted.js';

/** No fit is trusted with fewer samples than the first of these, or between two corners the second. */
export const [FIRST_SAMPLES, FIRST_SAMPLES_OF_A_PIECE] = [8, 5];

const RANGE_SHARE = 0.6;

/**
 * The frequencies of a smooth stretch to solve before any fit: both ends, and enough between them.
 * They are uneven, so that no echo can hide by its period, and at most `widest` apart.
 */
export function seedsOf(
  wanted: number[],
  solved: number[],
  widest: number,
  fewest: number,
): number[] {
  const [lowest, highest] = [wanted[0], wanted[wanted.length - 1]];
  const seeds = [lowest, highest];
  // Resonances and echoes crowd toward the top of a list that is even in log frequency, so the place of a
  // frequency is mostly its share of the range, and partly its share of the list.
  const places = wanted.map(
    (frequency, at) =>
      (1 - RANGE_SHARE) * at +
      (RANGE_SHARE * (wanted.length - 1) * (frequency - lowest)) / (highest - lowest || 1),
  );
  const mostSteps = Math.min((1.3 * wanted.length) / (fewest - 1), wanted.length / (fewest - 2));
  const isSparse = within(solved, lowest, highest).length < fewest;
  const fill = (first: number, last: number): void => {
    const inside = strictlyWithin(solved, wanted[first], wanted[last]);
    const ends = [wanted[first], ...inside, wanted[last]];
    const isWide = ends.some((each, at) => each - ends[at - 1] > widest);
    const isBare = isSparse && inside.length === 0 && places[last] - places[first] > mostSteps;
    if (last - first < 2 || !(isWide || isBare)) return;
    const aim = places[first] + 0.46 * (places[last] - places[first]);
    const above = countBelow(places, aim);
    const nearest = aim - places[above - 1] < places[above] - aim ? above - 1 : above;
    const middle = Math.min(Math.max(nearest, first + 1), last - 1);
    if (inside.length === 0) seeds.push(wanted[middle]);
    fill(first, middle);
    fill(middle, last);
  };
  fill(0, wanted.length - 1);
  return seeds;
}
