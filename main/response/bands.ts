// Energy means over the base-ten fractional-octave bands of IEC 61260-1.
import { InputError } from '../../common/input-error.js';
import {
  countOf,
  frequencyAxis,
  modulusAt,
  numbered,
  type Dataset,
  type Quantity,
} from '../contract/dataset.js';
import { formatFrequency } from '../contract/format.js';
import { risingSet, tidied } from '../contract/frequency-range.js';

const OCTAVE = 10 ** 0.3;

export interface Band {
  middle: number;
  /** Rising, from edge to edge, and odd in number. */
  frequencies: number[];
}

/** Those whose middles lie in the range, as far as a nominal frequency differs from the exact one. */
export function bandsIn(lowest: number, highest: number, perOctave: number, steps: number): Band[] {
  const at = (place: number): number => tidied(1000 * OCTAVE ** (place / perOctave));
  const placeOf = (frequency: number): number =>
    (perOctave * Math.log(frequency / 1000)) / Math.log(OCTAVE);
  // With an even number to the octave, 1 kHz is an edge.
  const offset = perOctave % 2 === 0 ? 0.5 : 0;
  const [first, last] = [
    Math.ceil(placeOf(lowest / 1.013) - offset),
    Math.floor(placeOf(highest * 1.013) - offset),
  ];
  if (last < first)
    throw new InputError(
      `No band has its middle from ${formatFrequency(lowest)} to ${formatFrequency(highest)}.`,
    );
  return Array.from({ length: last - first + 1 }, (_, band) => {
    const place = first + band + offset;
    return {
      middle: at(place),
      frequencies: Array.from({ length: steps + 1 }, (_, step) => at(place - 0.5 + step / steps)),
    };
  });
}

/** Halves the steps about which the energy bends, where the band's mean is not yet sure. */
export function finerBand(band: Band, datasets: Dataset[], accuracy: number): Band {
  const { frequencies } = band;
  const misses = pairMisses(band, datasets);
  if (misses.reduce((a, b) => a + b) <= accuracy) return band;
  const added = misses.flatMap((miss, pair) =>
    miss > accuracy / misses.length
      ? [0, 1].map((step) =>
          tidied(Math.sqrt(frequencies[2 * pair + step] * frequencies[2 * pair + step + 1])),
        )
      : [],
  );
  return { ...band, frequencies: risingSet([...frequencies, ...added]) };
}

/** A complex quantity becomes its root mean square. The energy is that of white noise. */
export function bandMean(band: Band, datasets: Dataset[], isInterpolated?: boolean): Dataset {
  const { middle, frequencies } = band;
  const [fine, coarse] = [simpsonWeights(frequencies), trapezoidWeights(frequencies)];
  const centre = datasets[datasets.length >> 1];
  let worst = 0;
  const quantities = centre.quantities.map((like, index): Quantity => {
    if (like.role === 'label') return like;
    const all = datasets.map(({ quantities: own }) => own[index]);
    const mean = (valueOf: (quantity: Quantity) => number, weights = fine): number =>
      all.reduce((sum, each, at) => sum + weights[at] * valueOf(each), 0);
    const isEnergy = like.isComplex && like.role !== 'ratio';
    const means = (weights: number[]): Float64Array =>
      isEnergy
        ? new Float64Array(countOf(like)).map((_, row) =>
            Math.sqrt(
              Math.max(
                mean((each) => modulusAt(each, row) ** 2, weights),
                0,
              ),
            ),
          )
        : like.values.map((_, part) => mean(({ values }) => values[part], weights));
    const quantity = { ...like, isComplex: like.isComplex && !isEnergy, values: means(fine) };
    const rough = means(coarse);
    const gaps = { ...quantity, values: quantity.values.map((part, at) => part - rough[at]) };
    for (let row = 0; index === 0 && row < countOf(like); row++)
      worst = Math.max(worst, modulusAt(gaps, row) / modulusAt(quantity, row) || 0);
    return {
      ...quantity,
      errors: like.errors?.map((_, row) =>
        Math.hypot(
          Math.sqrt(mean(({ errors }) => (errors?.[row] ?? 0) ** 2, coarse)),
          modulusAt(gaps, row),
        ),
      ),
    };
  });
  const edges = [
    numbered('band_low', 'Hz', [frequencies[0]]),
    numbered('band_high', 'Hz', frequencies.slice(-1)),
  ];
  const marks =
    isInterpolated === undefined ? [] : [numbered('interpolated', '', [Number(isInterpolated)])];
  const errorEstimate = Math.hypot(
    worst,
    Math.max(...datasets.map(({ check }) => check?.errorEstimate ?? 0)),
  );
  const warning = `The band at ${formatFrequency(middle)} has too few frequencies for its peaks, so its mean may be wrong by ${Math.ceil(100 * worst)} %.`;
  return {
    ...centre,
    axes: [frequencyAxis([middle], ...edges, ...marks), ...centre.axes.slice(1)],
    quantities,
    check: centre.check && { ...centre.check, errorEstimate },
    warnings: [
      ...datasets.flatMap(({ warnings }) => warnings),
      ...(worst > (centre.check?.accuracy ?? 0.01) ? [warning] : []),
    ],
  };
}

/** For each pair of steps: how far its two rules differ, as a share of the band's energy. */
function pairMisses({ frequencies }: Band, datasets: Dataset[]): number[] {
  const energyAt = (at: number, row: number): number => {
    const [first] = datasets[at].quantities;
    return modulusAt(first, row) ** (first.isComplex ? 2 : 1) || 0;
  };
  const weights = trapezoidWeights(frequencies);
  const rows = countOf(datasets[0].quantities[0]);
  const wholes = new Float64Array(rows).map((_, row) =>
    weights.reduce((sum, weight, at) => sum + weight * energyAt(at, row), 0),
  );
  return Array.from({ length: frequencies.length >> 1 }, (_, pair) => {
    const three = frequencies.slice(2 * pair, 2 * pair + 3);
    const share = (three[2] - three[0]) / (frequencies[frequencies.length - 1] - frequencies[0]);
    const [fine, coarse] = [simpsonWeights(three), trapezoidWeights(three)];
    const missAt = (row: number): number =>
      Math.abs(
        fine.reduce(
          (sum, weight, at) => sum + (weight - coarse[at]) * energyAt(2 * pair + at, row),
          0,
        ),
      );
    return (
      share * wholes.reduce((worst, whole, row) => Math.max(worst, missAt(row) / whole || 0), 0)
    );
  });
}

/** Both rules give a mean: their weights add up to 1. */
function trapezoidWeights(places: number[]): number[] {
  const last = places.length - 1;
  return places.map(
    (_, at) =>
      (places[Math.min(at + 1, last)] - places[Math.max(at - 1, 0)]) /
      (2 * (places[last] - places[0])),
  );
}

function simpsonWeights(places: number[]): number[] {
  const weights = places.map(() => 0);
  for (let at = 0; at + 2 < places.length; at += 2) {
    const [left, right] = [places[at + 1] - places[at], places[at + 2] - places[at + 1]];
    const sixth = (left + right) / (6 * (places[places.length - 1] - places[0]));
    [2 - right / left, (left + right) ** 2 / (left * right), 2 - left / right].forEach(
      (factor, step) => (weights[at + step] += sixth * factor),
    );
  }
  return weights;
}
