// How a field was understood, in words that cannot be read in two ways.
import { z } from 'zod';
import { formatNumber } from '../../main/contract/format.js';
import {
  complexText,
  forceVectorText,
  speedVectorText,
} from '../../main/contract/question-values.js';
import {
  complexReading,
  complexVectorReading,
  vectorReading,
} from '../../main/contract/study-facts.js';
import { angleRangeText, pointText } from '../../main/contract/values.js';
import { counted } from './counted.js';
import { ambiguityIn } from '../../main/contract/ambiguities.js';

export interface Reading {
  error: string | undefined;
  reading?: string;
}

/** `0,005` is a decimal comma to many, and 5i to the command line. */
export const typedComplex = z
  .string()
  .refine(
    (text) => !/^\s*[+-]?\d+,\d+(?:e[+-]?\d+)?\s*$/i.test(text),
    'Write a decimal point, or put a space after the comma for RE, IM.',
  )
  .pipe(complexText);

export function readingOf<Value>(
  schema: z.ZodType<Value, string>,
  text: string,
  words: (value: Value) => string,
): Reading {
  const { data, error } = schema.safeParse(text);
  return error
    ? { error: error.issues[0].message }
    : {
        error: undefined,
        reading: [words(data), ambiguityIn(schema, text)].filter(Boolean).join('. '),
      };
}

export function complexRead(text: string, unit: string): Reading {
  return readingOf(typedComplex, text, (value) => `${complexReading(value)} ${unit}`);
}

export function pointRead(text: string, unit: string): Reading {
  return readingOf(pointText, text, (point) => `${vectorReading(point)} ${unit}`);
}

export function pistonRead(text: string, unit: string): Reading {
  return readingOf(speedVectorText, text, (vector) => `${complexVectorReading(vector)} ${unit}`);
}

export function forceRead(text: string): Reading {
  return readingOf(forceVectorText, text, (vector) => `${complexVectorReading(vector)} N`);
}

export function anglesRead(text: string): Reading {
  return readingOf(angleRangeText, text, rangeWords);
}

export function rangeWords(
  values: number[],
  format = (angle: number): string => `${formatNumber(angle)}°`,
): string {
  return values.length <= 2
    ? values.map(format).join(' and ')
    : `${counted(values.length, 'value')}, ${format(values[0])} to ${format(values[values.length - 1])}`;
}
