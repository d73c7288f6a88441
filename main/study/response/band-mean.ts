// Energy means over a band, under white noise. Each panel is summed with parabolas and with straight
// lines, and the difference is its error.
import { difference } from '../../../common/complex.js';
import { gaussLegendre } from '../../../geometry/measure.js';
import { overallError } from '../../../solver/check/value-errors.js';
import { percentText } from '../../contract/check.js';
import {
  frequencyAxis,
  numbered,
  sizesOf,
  type Dataset,
  type Quantity,
} from '../../contract/dataset.js';
import { formatFrequency } from '../../contract/format.js';
import { panelsOf, type Band } from './bands.js';
import { isSilent } from './direct-sound.js';
import type { Traits } from './traits.js';

/** Sums one cycle of interference to 1e-4. */
const CYCLE_RULE = gaussLegendre(5);
/** In a band. Further cycles are sampled unevenly, and average out. */
const MOST_CYCLES = 20_000;

/** By the fine rule and by the coarse one. */
type Sums = [Float64Array, Float64Array];

export interface BandMean {
  dataset: Dataset;
  /** For each panel: the largest relative error that it causes. */
  misses: number[];
}

const isEnergy = ({ isComplex, role }: Quantity): boolean => !!isComplex && role !== 'ratio';

/** A complex quantity becomes its root mean square. `datasets` are at the band's frequencies. */
export function bandMean(
  band: Band,
  datasets: Dataset[],
  traits: Traits,
  accuracy: number,
): BandMean {
  const { middle, frequencies } = band;
  const width = frequencies[frequencies.length - 1] - frequencies[0];
  const centre = datasets[datasets.length >> 1];
  const panels = panelsOf(band);
  const spread = Math.min(traits.direct?.spread() ?? 0, MOST_CYCLES / width);
  const summed = centre.quantities.map((like, index) => {
    const all = datasets.map(({ quantities }) => quantities[index]);
    const parts = panels.map((places, panel): Sums => {
      const three = all.slice(2 * panel, 2 * panel + 3);
      return index === traits.direct?.quantity
        ? interferenceSums(places, three, traits, spread)
        : plainSums(places, three);
    });
    const [fine, coarse] = [0, 1].map((rule) => {
      const means = new Float64Array(parts[0][rule].length);
      for (const part of parts) part[rule].forEach((sum, at) => (means[at] += sum / width));
      return isEnergy(like) ? means.map((mean) => Math.sqrt(Math.max(mean, 0))) : means;
    });
    const mean = { ...like, isComplex: like.isComplex && !isEnergy(like), values: fine };
    const gaps = sizesOf({ ...mean, values: difference(fine, coarse) });
    const errors = like.errors?.map((_, row) => {
      const squares = all.map((each) => (each.errors?.[row] ?? 0) ** 2);
      return Math.hypot(Math.sqrt(trapezoidSum(frequencies, squares) / width), gaps[row]);
    });
    return { like, parts, gaps, quantity: like.role === 'label' ? like : { ...mean, errors } };
  });

  const quantities = summed.map(({ quantity }) => quantity);
  const scales = traits.scalesOf(quantities, middle);
  const judged = summed.flatMap((each, at) =>
    each.like.role === 'label' ? [] : { ...each, scales: scales[at] },
  );
  const worstOf = (errorsOf: (each: (typeof judged)[number]) => Float64Array): number =>
    Math.max(
      ...judged.map((each) =>
        overallError(
          errorsOf(each).map((error) => error || 0),
          each.scales,
        ),
      ),
    );
  const misses = panels.map((_, panel) =>
    worstOf(({ like, parts, quantity }) =>
      sizesOf({ ...quantity, values: difference(...parts[panel]) }).map(
        (gap, row) => gap / (width * (isEnergy(like) ? 2 * quantity.values[row] : 1)),
      ),
    ),
  );
  const ofRule = worstOf(({ gaps }) => gaps);
  const errorEstimate = worstOf(({ quantity, gaps }) => quantity.errors ?? gaps);
  const edges = [
    numbered('band_low', 'Hz', [frequencies[0]]),
    numbered('band_high', 'Hz', frequencies.slice(-1)),
  ];
  const subject = `The mean of the band at ${formatFrequency(middle)} may be wrong by about ${percentText(errorEstimate)}`;
  const warning =
    ofRule > accuracy / 2
      ? `${subject}, since it has too few frequencies for its peaks. A resonance with no loss has no mean.`
      : `${subject}, as the values within it are.`;
  const dataset = {
    ...centre,
    axes: [frequencyAxis([middle], ...edges), ...centre.axes.slice(1)],
    quantities,
    check: centre.check && { ...centre.check, errorEstimate },
    warnings: [
      ...new Set(datasets.flatMap(({ warnings }) => warnings)),
      ...(errorEstimate > accuracy ? [warning] : []),
    ],
  };
  return { dataset, misses };
}

function trapezoidSum(places: number[], values: number[]): number {
  return places
    .slice(1)
    .reduce(
      (sum, place, at) => sum + ((place - places[at]) * (values[at] + values[at + 1])) / 2,
      0,
    );
}

/** By Simpson's rule and by the trapezoid rule. */
function plainSums([low, middle, high]: number[], three: Quantity[]): Sums {
  const [left, right] = [middle - low, high - middle];
  const [a, b, c] = three.map((each) =>
    isEnergy(each) ? sizesOf(each).map((size) => size * size) : each.values,
  );
  const sums = (weights: number[]): Float64Array =>
    a.map((first, at) => weights[0] * first + weights[1] * b[at] + weights[2] * c[at]);
  const simpson = [2 - right / left, (left + right) ** 2 / (left * right), 2 - left / right];
  return [
    sums(simpson.map((factor) => (factor * (left + right)) / 6)),
    sums([left / 2, (left + right) / 2, right / 2]),
  ];
}

/** ∫ |direct + the body's sound|², where only the latter, without its delay, is interpolated. */
function interferenceSums(
  places: number[],
  three: Quantity[],
  traits: Traits,
  spread: number,
): Sums {
  const { direct, delayed } = traits;
  const directAt = (frequency: number): Float64Array =>
    direct?.at(frequency) ?? new Float64Array(three[0].values.length);
  const own = three.map(({ values }, at) =>
    delayed(difference(values, directAt(places[at])), -places[at]),
  );
  const sums: Sums = [new Float64Array(own[0].length / 2), new Float64Array(own[0].length / 2)];
  for (const half of [0, 1]) {
    const [low, high] = places.slice(half);
    const cycles = Math.max(Math.ceil((high - low) * spread), 1);
    // Uneven pieces cannot fall in step with a cycle that is too short for them.
    const edgeOf = (piece: number): number =>
      low +
      ((high - low) * (piece + (piece < cycles ? 0.3 * ((0.618034 * piece) % 1) : 0))) / cycles;
    for (let piece = 0; piece < cycles; piece++) {
      const [start, length] = [edgeOf(piece), edgeOf(piece + 1) - edgeOf(piece)];
      for (const [node, weight] of CYCLE_RULE) {
        const frequency = start + node * length;
        const parabola = places.map((place) =>
          places.reduce(
            (all, other) => (other === place ? all : (all * (frequency - other)) / (place - other)),
            1,
          ),
        );
        const share = (frequency - low) / (high - low);
        const line = half === 0 ? [1 - share, share, 0] : [0, 1 - share, share];
        const known = delayed(directAt(frequency), -frequency);
        [parabola, line].forEach(([a, b, c], rule) => {
          for (let part = 0; part < known.length; part++)
            sums[rule][part >> 1] +=
              weight *
              length *
              (known[part] + a * own[0][part] + b * own[1][part] + c * own[2][part]) ** 2;
        });
      }
    }
  }
  const heard = (rule: Float64Array): Float64Array =>
    rule.map((sum, row) => (isSilent(three, row) ? 0 : sum));
  return [heard(sums[0]), heard(sums[1])];
}
