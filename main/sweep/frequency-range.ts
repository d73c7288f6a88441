import type * as z from 'zod';
import { wavenumberSchema } from '../contract/factorization.js';
import { formatCount } from '../contract/format.js';
import { MOST_FREQUENCIES } from '../contract/frequency-sweep.js';
import {
  frequencyText,
  Malformed,
  numberText,
  steppedValues,
  textSchema,
} from '../contract/values.js';

/** In steps: lets a rounded step end on STOP. */
const SLACK = 1e-7;

function parseRange(text: string, valueText: z.ZodType<number, string>): number[] {
  const values = new Set<number>();
  for (const item of text.split(',')) {
    const parts = item.split(':').map((part) => {
      const { data, error } = valueText.safeParse(part);
      if (error) throw new Malformed(error.issues[0].message);
      return data;
    });
    if (parts.length !== 1 && parts.length !== 3)
      throw new Malformed('Write a range as START:STOP:STEP.');
    const [start, stop = start, step = 1] = parts;
    if (stop < start) throw new Malformed('A range must rise from START to STOP.');
    if (stop > start && step > (stop - start) * (1 + SLACK))
      throw new Malformed('The step is longer than the range. Give each of the three its unit.');
    const tooMany = `A sweep may have at most ${formatCount(MOST_FREQUENCIES)} frequencies.`;
    for (const value of steppedValues(start, stop, step, MOST_FREQUENCIES - values.size, tooMany))
      values.add(value);
  }
  return [...values].sort((a, b) => a - b);
}

/** A comma list of frequencies and of `START:STOP:STEP`, to hertz: rising, and each once. */
export const frequencyRangeText = textSchema((text) => parseRange(text, frequencyText));

/** The same in rad/m. */
export const wavenumberRangeText = textSchema((text) =>
  parseRange(text, numberText.pipe(wavenumberSchema)),
);
