// The base-ten fractional-octave bands of IEC 61260-1, and the frequencies that sample each.
import { InputError } from '../../../common/input-error.js';
import { strictlyWithin } from '../../../common/sorted.js';
import { formatFrequency } from '../../contract/format.js';
import { risingSet, tidied } from '../../contract/frequency-range.js';

const OCTAVE = 10 ** 0.3;
/** A nominal frequency differs from the exact one by under this factor. */
const NOMINAL = 1.013;
/** Files give a frequency to about six digits. */
const ROUNDING = 1e-6;

export interface Band {
  middle: number;
  /** Rising, from edge to edge, and odd in number. Each three are a panel of Simpson's rule. */
  frequencies: number[];
}

export interface BandRange {
  lowest: number;
  highest: number;
  /** The whole of each band must lie in the range, and not only its middle. */
  isCover: boolean;
}

export interface BandSampling {
  /** The fewest steps to a band, and the widest in Hz. */
  steps: number;
  widest: number;
  /** Rising. No panel reaches over one of these. */
  corners: number[];
}

export function bandsIn(
  { lowest, highest, isCover }: BandRange,
  perOctave: number,
  { steps: fewest, widest, corners }: BandSampling,
): Band[] {
  const at = (place: number): number => tidied(1000 * OCTAVE ** (place / perOctave));
  const placeOf = (frequency: number): number =>
    (perOctave * Math.log(frequency / 1000)) / Math.log(OCTAVE);
  // With an even number to the octave, 1 kHz is an edge.
  const offset = perOctave % 2 === 0 ? 0.5 : 0;
  const [slack, half] = isCover ? [1 + ROUNDING, 0.5] : [NOMINAL, 0];
  const [first, last] = [
    Math.ceil(placeOf(lowest / slack) + half - offset),
    Math.floor(placeOf(highest * slack) - half - offset),
  ];
  const range = `from ${formatFrequency(lowest)} to ${formatFrequency(highest)}`;
  if (last < first)
    throw new InputError(
      isCover
        ? `The velocities, ${range}, cover no whole band.`
        : `No band has its middle ${range}.`,
    );
  return Array.from({ length: last - first + 1 }, (_, band) => {
    const place = first + band + offset;
    const needed = (at(place + 0.5) - at(place - 0.5)) / widest;
    const steps = fewest * 2 ** Math.max(Math.ceil(Math.log2(needed / fewest)), 0);
    const frequencies = Array.from({ length: steps + 1 }, (__, step) =>
      at(place - 0.5 + step / steps),
    );
    return withPanelEdges({ middle: at(place), frequencies }, corners);
  });
}

/** Cuts each panel at those of the rising frequencies that lie in it. */
export function withPanelEdges(band: Band, edges: number[]): Band {
  const frequencies = panelsOf(band).flatMap(([low, middle, high]) => {
    const inner = strictlyWithin(edges, low * (1 + ROUNDING / 100), high * (1 - ROUNDING / 100));
    if (inner.length === 0) return [low, middle, high];
    const ends = [low, ...inner, high];
    return [...ends, ...ends.slice(1).map((end, at) => tidied(Math.sqrt(ends[at] * end)))];
  });
  return { ...band, frequencies: risingSet(frequencies) };
}

export function panelsOf({ frequencies }: Band): number[][] {
  return Array.from({ length: frequencies.length >> 1 }, (_, panel) =>
    frequencies.slice(2 * panel, 2 * panel + 3),
  );
}
