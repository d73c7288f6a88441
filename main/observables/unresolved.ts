// A value that is smaller than its own error has no known level, and the verdict must say so.
import { countOf, modulusAt, sizeOf, type Dataset, type Quantity } from '../contract/dataset.js';

/** The error of a level whose value is as large as its error. */
const DOUBLING_DECIBELS = 20 * Math.log10(2);

const WARNING =
  'Some values are smaller than their own errors, so they are only known to be weak, and have no level. Ask for a tighter accuracy to resolve them.';

/** For a finished dataset. Each level follows the quantity that it is made from, or has errors of its own. */
export function withUnresolved(dataset: Dataset): Dataset {
  const { check, axes } = dataset;
  if (!check) return dataset;
  const moments = axes[0].name === 'time' ? sizeOf(axes[0]) : 1;
  let [hasUnresolved, worst] = [false, 0];
  let source: boolean[] = [];
  const quantities = dataset.quantities.map((quantity): Quantity => {
    const { unit, values, errors } = quantity;
    if (unit === 'dB') {
      const isLost = (row: number): boolean =>
        moments === 1 && (source[row] || (errors?.[row] ?? 0) > DOUBLING_DECIBELS);
      if (!values.some((_, row) => isLost(row))) return quantity;
      hasUnresolved = true;
      const blank = (value: number, row: number): number => (isLost(row) ? NaN : value);
      return { ...quantity, values: values.map(blank), errors: errors?.map(blank) };
    }
    // A real ratio, such as a delay, may well pass through zero.
    if (!errors || (quantity.role === 'ratio' && !quantity.isComplex)) return quantity;
    source = [];
    if (moments === 1 && !mayBeLost(quantity, errors)) return quantity;
    // A signal in time passes through zero, so it is judged by its peak.
    const [sizes, uncertainties] = [
      peaksOf(countOf(quantity), moments, (row) => modulusAt(quantity, row)),
      peaksOf(countOf(quantity), moments, (row) => errors[row]),
    ];
    // An exact zero, as behind a plane, is known.
    source = Array.from(sizes, (size, row) => size > 0 && uncertainties[row] > size);
    const largest = sizes.reduce((a, b) => Math.max(a, b), 0);
    source.forEach((isLost, row) => {
      if (isLost) [hasUnresolved, worst] = [true, Math.max(worst, uncertainties[row] / largest)];
    });
    return quantity;
  });
  if (!hasUnresolved) return dataset;
  // A null between lobes is no fault, but an error that shows beside the largest value is.
  return {
    ...dataset,
    quantities,
    check: { ...check, errorEstimate: Math.max(check.errorEstimate, worst), hasUnresolved },
    warnings: [...dataset.warnings, ...(worst > check.accuracy ? [WARNING] : [])],
  };
}

/** A quick look that clears nearly every quantity, since a modulus is no less than either part. */
function mayBeLost({ values, isComplex }: Quantity, errors: Float64Array): boolean {
  for (let row = 0; row < errors.length; row++) {
    const part = isComplex
      ? Math.max(Math.abs(values[2 * row]), Math.abs(values[2 * row + 1]))
      : Math.abs(values[row]);
    if (errors[row] > part) return true;
  }
  return false;
}

/** The largest over the first axis, of `moments` places, for each place on the others. */
function peaksOf(count: number, moments: number, at: (row: number) => number): Float64Array {
  const peaks = new Float64Array(count / moments);
  for (let row = 0; row < count; row++)
    peaks[row % peaks.length] = Math.max(peaks[row % peaks.length], at(row) || 0);
  return peaks;
}
