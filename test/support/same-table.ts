import { expect } from 'vitest';
import { parseCsv } from './csv-rows.js';

/** These tell how a value was found, and a loudest direction may tie with another. */
const NOT_COMPARED = /error|^interpolated$|^axis_/;
const PLACES = /^(frequency_hz|band_|time_s|source_|receiver_|[xyz]_m$)/;

/** The size of the amplitude behind a cell, so that one tolerance serves every column. */
function amplitudeOf(name: string, row: Record<string, number>): number {
  if (name.endsWith('_db')) return 10 ** (row[name] / 20);
  return /_(m2|w)$|efficiency/.test(name) ? Math.sqrt(Math.abs(row[name])) : row[name];
}

/**
 * A CSV has the rows and the columns of an earlier one, and perhaps more columns. Each value is
 * within `tolerance` of the largest in its column, or in either part of a complex one.
 */
export function expectSameTable(
  text: string,
  earlier: string,
  tolerance: number,
  label = '',
): void {
  const [rows, expected] = [text, earlier].map(parseCsv);
  const names = Object.keys(expected[0]);
  expect(Object.keys(rows[0]), label).toEqual(expect.arrayContaining(names));
  expect(rows.length, label).toBe(expected.length);
  const whole = (name: string) => name.replace(/(^|_)(re|im)(?=_|$)/, '');
  for (const name of names.filter((each) => !NOT_COMPARED.test(each))) {
    const isPhase = name === 'phase_deg';
    const sizes = names
      .filter((other) => whole(other) === whole(name))
      .flatMap((part) => expected.map((row) => Math.abs(amplitudeOf(part, row))));
    const scale = isPhase ? 180 / Math.PI : Math.max(...sizes);
    const misses = rows.map((row, at) => {
      const miss = Math.abs(amplitudeOf(name, row) - amplitudeOf(name, expected[at]));
      return isPhase ? Math.min(miss, 360 - miss) : miss;
    });
    expect(Math.max(...misses), `${label} ${name}`).toBeLessThanOrEqual(
      (PLACES.test(name) ? 1e-9 : tolerance) * scale,
    );
  }
}
