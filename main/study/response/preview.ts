// The rough shape of an unfinished response. It is only for looking at, and is never a result.
import { complexArray, complexAt, modulus, polar } from '../../../common/complex.js';
import { strictlyWithin } from '../../../common/sorted.js';
import {
  frequencyAxis,
  numbered,
  rowCount,
  type Dataset,
  type Quantity,
} from '../../contract/dataset.js';
import type { Traits } from './traits.js';

/** Between the solved frequencies, a preview has about this many frequencies and values at most. */
const [MOST_ADDED, MOST_VALUES_ADDED] = [200, 100_000];
/** Beyond this it passes over some solved frequencies, since all of them may not fit in memory. */
const MOST_VALUES_SOLVED = 1_000_000;

/**
 * A dataset for each solved frequency, and for some of the wanted ones between them. A level is
 * straight in log frequency: the fits cost more, and invent peaks from too few samples.
 */
export function* previewRows(
  allSolved: number[],
  read: (frequency: number) => Dataset,
  wanted: number[],
  { delayed }: Traits,
): Generator<Dataset> {
  const count = rowCount(read(allSolved[0]));
  const frequencies = thinned(allSolved, MOST_VALUES_SOLVED / count);
  const solved = frequencies.map(read);
  const shown = thinned(wanted, Math.min(MOST_ADDED, MOST_VALUES_ADDED / count));
  const shifted = (like: Quantity, values: Float64Array, frequency: number): Float64Array =>
    like.isComplex && like.role !== 'ratio' ? delayed(values, frequency) : values;
  for (const [at, dataset] of solved.entries()) {
    const [low, high = low] = frequencies.slice(at, at + 2);
    yield rowOf(dataset, low, false, ({ values }) => values);
    for (const frequency of high > low ? strictlyWithin(shown, low, high) : []) {
      const share = Math.log(frequency / low) / Math.log(high / low);
      yield rowOf(dataset, frequency, true, (like, index) => {
        const [from, to] = [like.values, solved[at + 1].quantities[index].values];
        if (like.role === 'label') return share <= 0.5 ? from : to;
        if (!like.isComplex) return from.map((value, row) => blended(value, to[row], share));
        const ends = [shifted(like, from, -low), shifted(like, to, -high)];
        return shifted(like, turned(ends[0], ends[1], share), frequency);
      });
    }
  }
}

/** Both ends stay. */
function thinned(frequencies: number[], most: number): number[] {
  const step = Math.ceil(frequencies.length / most);
  return frequencies.filter((_, at) => at % step === 0 || at === frequencies.length - 1);
}

function rowOf(
  { kind, axes, quantities, convention, referencePressure, slice }: Dataset,
  frequency: number,
  isInterpolated: boolean,
  valuesOf: (like: Quantity, index: number) => Float64Array,
): Dataset {
  const mark = numbered('interpolated', '', [Number(isInterpolated)]);
  return {
    kind,
    axes: [frequencyAxis([frequency], mark), ...axes.slice(1)],
    quantities: quantities.map((like, index) => ({
      ...like,
      values: valuesOf(like, index),
      errors: undefined,
    })),
    convention,
    referencePressure,
    slice,
    warnings: [],
  };
}

/** A power law, or a straight line where the sign changes. */
function blended(from: number, to: number, share: number): number {
  return from * to > 0 ? from * (to / from) ** share : from + share * (to - from);
}

/** Modulus and phase apart, since a chord between two phases would dip. The phase takes the shorter way. */
function turned(from: Float64Array, to: Float64Array, share: number): Float64Array {
  return complexArray(from.length / 2, (row) => {
    const [a, b] = [complexAt(from, row), complexAt(to, row)];
    const turn = Math.atan2(a.re * b.im - a.im * b.re, a.re * b.re + a.im * b.im);
    return polar(blended(modulus(a), modulus(b), share), Math.atan2(a.im, a.re) + share * turn);
  });
}
