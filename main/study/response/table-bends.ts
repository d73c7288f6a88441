// A material table is linear between its rows, so a response is smooth only between its corners.
import { modulus, quotient, type Complex } from '../../../common/complex.js';
import {
  isImpedance,
  isSheet,
  isSoft,
  regionConditions,
  tableCorners,
} from '../../../solver/equation/conditions.js';
import type { Boundary } from '../../../solver/settings.js';
import type { StudyRequest } from '../../contract/study.js';
import { risingSet } from '../../contract/frequency-range.js';

/** A stretch of a table is smooth if the polynomial through this many points follows it. */
const NODES = 7;
/** Stands in for the absorption of a wall that has none. */
const LEAST_ABSORPTION = 1e-6;
/** A longer stretch is never cut at its very end, so that the cuts take n log n steps. */
const MOST_ROWS_CUT_FREELY = 64;

type Materials = StudyRequest['settings'];

/**
 * The rising frequencies at which a table bends by enough to change a field by `tolerance`.
 *
 * The field is analytic and bounded in the reflection coefficient r on the unit disk. By the
 * Schwarz–Pick lemma it changes by about 2|δr| / (1 − |r|²) at most, however sharp a resonance is.
 */
export function bendsOf(settings: Materials, tolerance: number): number[] {
  const boundaries = [settings, ...(settings.regionBoundaries ?? [])].map((each) => each.boundary);
  const bends = [...new Set(boundaries)].flatMap((boundary) => {
    const rows = tableCorners({ boundary });
    if (rows.length === 0) return [];
    const reflection = reflectionOf(boundary, settings);
    // Beyond its ends a table is held constant, or refused.
    return [rows[0], ...innerBends(rows, reflection, tolerance), rows[rows.length - 1]];
  });
  return risingSet(bends);
}

/** At normal incidence. */
function reflectionOf(boundary: Boundary, settings: Materials): (frequency: number) => Complex {
  return (frequency) => {
    const [condition] = regionConditions(
      { ...settings, boundary, regionBoundaries: undefined, frequency },
      [''],
    );
    // A sheet in a duct acts as the wall ζ + 1.
    if (isSheet(condition)) return quotient(condition, { ...condition, re: condition.re + 2 });
    return isImpedance(condition)
      ? quotient({ ...condition, re: condition.re - 1 }, { ...condition, re: condition.re + 1 })
      : { re: isSoft(condition) ? -1 : 1, im: 0 };
  };
}

function innerBends(
  rows: number[],
  reflectionAt: (frequency: number) => Complex,
  tolerance: number,
): number[] {
  // Each row, and the middle between each two.
  const places = rows.flatMap((row, at) => (at > 0 ? [(rows[at - 1] + row) / 2, row] : row));
  const exact = places.map(reflectionAt);
  const missAt = (at: number, { re, im }: Complex): number =>
    (2 * Math.hypot(re - exact[at].re, im - exact[at].im)) /
    (Math.abs(1 - modulus(exact[at]) ** 2) + LEAST_ABSORPTION);

  const bends: number[] = [];
  const stretches = [[0, places.length - 1]];
  for (const [first, last] of stretches) {
    if (last - first <= 2) continue;
    const smooth = polynomialThrough(reflectionAt, places[first], places[last], NODES);
    let at = first;
    while (at <= last && missAt(at, smooth(places[at])) <= tolerance) at++;
    if (at > last) continue;
    // The row that lies farthest from the chord is a true corner.
    const chord = polynomialThrough(reflectionAt, places[first], places[last], 2);
    const margin = last - first > 2 * MOST_ROWS_CUT_FREELY ? 2 * Math.ceil((last - first) / 20) : 2;
    let [bend, worst] = [first + margin, 0];
    for (let row = first + margin; row <= last - margin; row += 2) {
      const miss = missAt(row, chord(places[row]));
      if (miss > worst) [bend, worst] = [row, miss];
    }
    bends.push(places[bend]);
    stretches.push([first, bend], [bend, last]);
  }
  return bends;
}

/** Through Chebyshev's points from end to end, in barycentric form. */
function polynomialThrough(
  valueAt: (x: number) => Complex,
  low: number,
  high: number,
  count: number,
): (x: number) => Complex {
  const nodes = Array.from({ length: count }, (_, at) => {
    const x = Math.min(low + (high - low) * Math.sin((Math.PI * at) / (2 * count - 2)) ** 2, high);
    return { x, weight: (-1) ** at / (at % (count - 1) === 0 ? 2 : 1), value: valueAt(x) };
  });
  return (x) => {
    let [re, im, whole] = [0, 0, 0];
    for (const node of nodes) {
      if (node.x === x) return node.value;
      const term = node.weight / (x - node.x);
      re += term * node.value.re;
      im += term * node.value.im;
      whole += term;
    }
    return { re: re / whole, im: im / whole };
  };
}
