import { quotient, type Complex } from '../../common/complex.js';
import { isImpedance, type Condition } from '../../solver/equation/conditions.js';

/** The largest deviation of the reflection coefficient at normal incidence. */
const LARGEST_DEVIATION = 0.03;

/**
 * The frequencies at which an impedance table bends, by Douglas and Peucker's rule. A fit would not
 * see a narrow feature of the table between two samples.
 */
export function bendsOf(
  frequencies: number[],
  conditionsAt: (frequency: number) => Condition[],
): number[] {
  const reflection = (condition: Condition): Complex =>
    !isImpedance(condition)
      ? { re: condition === 'soft' ? -1 : 1, im: 0 }
      : quotient({ ...condition, re: condition.re - 1 }, { ...condition, re: condition.re + 1 });
  const rows = frequencies.map((frequency) =>
    conditionsAt(frequency)
      .map(reflection)
      .flatMap(({ re, im }) => [re, im]),
  );
  const between = (first: number, last: number): number[] => {
    const deviations = rows.slice(first + 1, last).map((row, at) => {
      const share =
        (frequencies[first + 1 + at] - frequencies[first]) /
        (frequencies[last] - frequencies[first]);
      return Math.max(
        ...row.map((part, column) =>
          Math.abs(part - (1 - share) * rows[first][column] - share * rows[last][column]),
        ),
      );
    });
    const worst = Math.max(0, ...deviations);
    if (!(worst > LARGEST_DEVIATION)) return [];
    const bend = first + 1 + deviations.indexOf(worst);
    return [...between(first, bend), frequencies[bend], ...between(bend, last)];
  };
  return between(0, frequencies.length - 1);
}
