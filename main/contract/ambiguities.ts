// Typed text that has a valid meaning, but more likely another. It keeps its meaning, with a warning.
import type { ZodType } from 'zod';

export type Warn = (warning: string) => void;
type AmbiguityTest = (text: string) => string | undefined;

const tests = new WeakMap<ZodType, AmbiguityTest>();

export function withAmbiguity<Schema extends ZodType>(schema: Schema, test: AmbiguityTest): Schema {
  tests.set(schema, test);
  return schema;
}

/** For a text that the schema has accepted. */
export function ambiguityIn(schema: ZodType, text: string): string | undefined {
  return tests.get(schema)?.(text);
}

/** The end of the text is RE,IM. */
export function complexAmbiguity(text: string): string | undefined {
  const [, re, im] = /(?:^|[=:])\s*([+-]?\d+),([1-9]\d*)\s*$/.exec(text) ?? [];
  return (
    im &&
    `This is read as ${re}+${im}i, which you can also write. If the comma is a decimal mark, write ${re}.${im}.`
  );
}

/** Ranges in MATLAB's order, and decimal commas. `valueOf` reads one value. */
export function rangeAmbiguity(
  text: string,
  valueOf: (part: string) => number,
): string | undefined {
  const items = text.split(',').map((item) => item.split(':'));
  for (const [at, parts] of items.entries()) {
    const [start, stop, step] = parts.map(valueOf);
    if (Math.abs(step) > Math.abs(stop - start) && stop !== 0)
      return `${parts.join(':')} gives ${parts[0]} alone, since a range is START:STOP:STEP. For steps of ${parts[1]} up to ${parts[2]}, write ${parts[0]}:${parts[2]}:${parts[1]}.`;
    const next = items.at(at + 1)?.join(':') ?? '';
    const last = parts[parts.length - 1];
    if (!/^\s*[+-]?\d+$/.test(last) || !/^\d*[1-9]$/.test(next)) continue;
    const isInside = (valueOf(next) - start) * (stop - valueOf(next)) > 0;
    if (next.startsWith('0') || isInside || (items.length === 2 && /^(?:\d|[27]5)$/.test(next)))
      return `The comma makes ${next} a value of its own. If it is a decimal mark, write ${last.trim()}.${next}.`;
  }
  return undefined;
}
