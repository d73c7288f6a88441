import * as z from 'zod';
import { settingsSchema, wavenumberSchema } from './factorization.js';
import { formatCount } from './format.js';
import {
  frequencyText,
  Malformed,
  numberText,
  parseNumber,
  steppedValues,
  textSchema,
} from './values.js';

/** In steps: lets a rounded step end on STOP. */
const SLACK = 1e-7;

export const MOST_FREQUENCIES = 10_000;
const tooMany = `A sweep may have at most ${formatCount(MOST_FREQUENCIES)} frequencies.`;

/** In hertz: rising, and each once. */
export const frequenciesSchema = z
  .array(settingsSchema.shape.frequency)
  .min(1, { error: 'The range has no frequency in it.' })
  .max(MOST_FREQUENCIES, { error: tooMany })
  .transform(risingSet);

export function risingSet(values: Iterable<number>): number[] {
  return [...new Set(values)].sort((a, b) => a - b);
}

/** Drops the last digits, so that two ways to the same frequency give the same number. */
export function tidied(frequency: number): number {
  return Number(frequency.toPrecision(12));
}

function parseRange(text: string, valueText: z.ZodType<number, string>): number[] {
  const values = new Set<number>();
  const valueOf = (part: string): number => {
    const { data, error } = valueText.safeParse(part);
    if (error) throw new Malformed(error.issues[0].message);
    return data;
  };
  for (const item of text.split(',')) {
    const parts = item.split(':');
    if (parts.length !== 1 && parts.length !== 3)
      throw new Malformed('Write a range as START:STOP:STEP, where STEP may be 1/12oct or 200log.');
    const [start, stop = start] = parts.slice(0, 2).map(valueOf);
    if (stop < start) throw new Malformed('A range must rise from START to STOP.');
    const room = MOST_FREQUENCIES - values.size;
    const ratios = equalRatios(start, stop, parts.at(2) ?? '', room);
    const step = ratios || parts.length === 1 ? 1 : valueOf(parts[2]);
    if (!ratios && stop > start && step > (stop - start) * (1 + SLACK))
      throw new Malformed('The step is longer than the range. Give each of the three its unit.');
    for (const value of ratios ?? steppedValues(start, stop, step, room, tooMany))
      values.add(value);
  }
  return risingSet(values);
}

/** For a step such as `1/12oct` or `200log`. */
function equalRatios(
  start: number,
  stop: number,
  step: string,
  room: number,
): number[] | undefined {
  const [, amount, form] = /^(.*?)\s*(oct|log)\s*$/i.exec(step) ?? [];
  if (!form) return undefined;
  const [top, bottom = 1, ...rest] = amount.split('/').map(parseNumber);
  const [size, octaves, isCount] = [
    top / bottom,
    Math.log2(stop / start),
    form.toLowerCase() === 'log',
  ];
  if (isCount && !(Number.isInteger(size) && size >= 2 && stop > start))
    throw new Malformed(
      'A logarithmic range needs a STOP above its START, and a whole number of values from 2.',
    );
  if (!(size > 0 && size < Infinity) || rest.length > 0)
    throw new Malformed('Write a step in octaves as 1/12oct.');
  const count = isCount ? size : Math.floor(octaves / size + SLACK) + 1;
  if (count > room) throw new Malformed(tooMany);
  return Array.from({ length: count }, (_, at) =>
    tidied(start * 2 ** (at * (isCount ? octaves / (size - 1) : size))),
  );
}

const bandsError = 'Write the bands as 1/1, 1/3, or another fraction of an octave down to 1/24.';

/** Bands to an octave. */
export const bandsSchema = z
  .int({ error: bandsError })
  .min(1, { error: bandsError })
  .max(24, { error: bandsError });

export const bandsText = textSchema((text) => {
  const [whole, count = '1'] = /^\s*1(?:\/(\d+))?\s*(?:oct)?\s*$/i.exec(text) ?? [];
  return whole ? Number(count) : NaN;
}).pipe(bandsSchema);

/** A comma list of frequencies and of `START:STOP:STEP`, to hertz: rising, and each once. */
export const frequencyRangeText = textSchema((text) => parseRange(text, frequencyText));

/** The same in rad/m. */
export const wavenumberRangeText = textSchema((text) =>
  parseRange(text, numberText.pipe(wavenumberSchema)),
);

/** The shortest range that reads back as these very frequencies, and else their list. */
export function frequenciesText(values: number[]): string {
  const [first, last] = [values[0], values[values.length - 1]];
  const steps = [
    tidied(values[1] - first),
    `1/${Math.round(1 / Math.log2(values[1] / first))}oct`,
    `${values.length}log`,
  ];
  const ranges = values.length > 3 ? steps.map((step) => `${first}:${last}:${step}`) : [];
  return (
    ranges.find((text) => frequencyRangeText.safeParse(text).data?.join() === values.join()) ??
    values.join()
  );
}
