import * as z from 'zod';
import { settingsSchema } from './factorization.js';
import { formatCount } from './format.js';
import {
  accepted,
  frequencyText,
  parseFrequency,
  steppedValues,
  textSchema,
  wavenumberText,
} from './values.js';
import { withAmbiguity, rangeAmbiguity } from './ambiguities.js';
import { Malformed, parseNumber } from './quantities.js';
import { between } from '../../common/schemas.js';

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

function parseRange(
  text: string,
  valueText: z.ZodType<number, string>,
  hasStops = false,
): number[] {
  const values = new Set<number>();
  const valueOf = (part: string): number => accepted(valueText, part);
  for (const item of text.split(',')) {
    const parts = item.split(':');
    if (parts.length !== 1 && parts.length !== 3)
      throw new Malformed('Write a range as START:STOP:STEP, where STEP may be 1/12oct or 200log.');
    if (/^\s*-/.test(parts.at(1) ?? ''))
      throw new Malformed(
        'Write a falling range as START:STOP:STEP. The negative STEP comes last.',
      );
    const [start, stop = start] = parts.slice(0, 2).map(valueOf);
    const isFalling = /^\s*-/.test(parts.at(2) ?? '') && stop <= start;
    if (stop < start && !isFalling)
      throw new Malformed(
        'A range must rise from START to STOP, or have a negative STEP. The STEP comes last.',
      );
    const room = MOST_FREQUENCIES - values.size;
    const ratios = equalRatios(start, stop, parts.at(2) ?? '', room);
    const step =
      ratios || parts.length === 1 ? 1 : valueOf(isFalling ? parts[2].replace('-', '') : parts[2]);
    if (!ratios && stop !== start && step > Math.abs(stop - start) * (1 + SLACK))
      throw new Malformed(
        'The step is longer than the range. Give each of the three its unit, in the order START:STOP:STEP.',
      );
    for (const value of ratios ??
      steppedValues(start, stop, isFalling ? -step : step, room, tooMany))
      values.add(value);
    if (hasStops) values.add(stop);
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
  const [, amount, form] = /^(.*?)\s*(oct|log)(?:aves?)?\s*$/i.exec(step) ?? [];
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

/** A bare number is in hertz, though it stands beside kilohertz that are far higher. */
function unitAmbiguity(text: string): string | undefined {
  const items = text.split(',').map((item) => item.trim());
  const stated = items.find((item) => /^[^:]*[kmg]hz$/i.test(item));
  const bare = items.filter((item) => !/[:z]/i.test(item));
  if (
    !stated ||
    bare.length === 0 ||
    bare.some((item) => 20 * Number(item) > parseFrequency(stated))
  )
    return undefined;
  const unit = stated.slice(-3);
  const each = items.map((item) => (bare.includes(item) ? item + unit : item)).join();
  const decimal = /^\s*\d+,\d+\s*\w+\s*$/.test(text)
    ? `, or ${items.join('.')} for one frequency`
    : '';
  return `A number without a unit is in hertz, so this has ${bare.map((item) => `${item} Hz`).join(' and ')}. For ${unit}, write ${each}${decimal}.`;
}

const bandsError = 'Write the bands as 1/1, 1/3, or another fraction of an octave down to 1/24.';

/** Bands to an octave. */
export const bandsSchema = between(1, 24, bandsError).int({ error: bandsError });

export const bandsText = textSchema((text) => {
  const [whole, count = '1'] = /^\s*1(?:\/(\d+))?\s*(?:oct(?:aves?)?)?\s*$/i.exec(text) ?? [];
  return whole ? Number(count) : NaN;
}).pipe(bandsSchema);

/** A comma list of frequencies and of `START:STOP:STEP`, to hertz: rising, and each once. */
export const frequencyRangeText = withAmbiguity(
  textSchema((text) => parseRange(text, frequencyText)),
  (text) =>
    unitAmbiguity(text) ??
    rangeAmbiguity(text, (part) => (/oct|log/i.test(part) ? NaN : parseFrequency(part))),
);

/** Bands reach to the STOP that was typed, even where no step ends on it. */
export const bandRangeText = textSchema((text) => parseRange(text, frequencyText, true));

/** The same in rad/m. */
export const wavenumberRangeText = withAmbiguity(
  textSchema((text) => parseRange(text, wavenumberText)),
  (text) => rangeAmbiguity(text, Number),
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
