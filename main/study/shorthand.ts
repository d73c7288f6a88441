// A study may give a value as the command line takes it, or as the name of a table.
import type { ZodType } from 'zod';
import { InputError } from '../../common/input-error.js';
import { checkedArgument, isRecord, type keyedError, type KeyPath } from '../contract/arguments.js';
import { bandsText, frequencyRangeText } from '../contract/frequency-range.js';
import { complexText, signalText, sliceText, sourcesText } from '../contract/question-values.js';
import {
  accuracyText,
  angleRangeText,
  directionText,
  inMetres,
  lengthText,
} from '../contract/values.js';
import { velocityFileSchema } from '../contract/velocity-field.js';
import { readDirectionTable } from '../tables/direction-table.js';
import { boundaryFrom } from '../tables/boundary-table.js';
import { readPointTable } from '../tables/point-table.js';
import { readSourceTable } from '../tables/source-table.js';
import { readTableFile } from '../tables/table-file.js';
import { readVelocityFile } from '../velocities/read-velocities.js';
import {
  baffleText,
  mirrorText,
  planeText,
  typedBoundaryText,
} from '../contract/material-values.js';

type Placed = (path: string) => string;

function parsed<Value>(schema: ZodType<Value>): (text: string) => Value {
  return (text) => {
    const { data, error } = schema.safeParse(text);
    if (error) throw new InputError(error.issues[0].message);
    return data;
  };
}

/** By key, what a text or a lone number there stands for. */
export const SHORTHANDS: Record<string, ((text: string, placed: Placed) => unknown) | undefined> = {
  frequencies: parsed(frequencyRangeText),
  bands: (text) => (/^\d+$/.test(text) ? Number(text) : parsed(bandsText)(text)),
  accuracy: parsed(accuracyText),
  azimuths: parsed(angleRangeText),
  elevations: parsed(angleRangeText),
  axis: parsed(directionText),
  slice: parsed(sliceText),
  signal: parsed(signalText),
  velocity: parsed(complexText),
  strength: parsed(complexText),
  simplify: (text) => inMetres(parsed(lengthText)(text), 'm'),
  thicken: (text) => (text === 'auto' ? text : inMetres(parsed(lengthText)(text), 'm')),
  mirror: parsed(mirrorText),
  baffle: parsed(baffleText),
  planes: (text) => text.split(';').map(parsed(planeText)),
  points: (text, placed) => Array.from(readTableFile(placed(text), readPointTable)),
  sources: (text, placed) => readTableFile(placed(text), readSourceTable),
  directions: (text, placed) =>
    /[a-z]{2}/i.test(text)
      ? readTableFile(placed(text), readDirectionTable)
      : parsed(sourcesText)(text),
  boundary(text, placed) {
    const { region, boundary } = parsed(typedBoundaryText)(text);
    if (region !== undefined)
      throw new InputError('Give the condition of a region under regionBoundaries.');
    return boundaryFrom(boundary, 'physics', placed);
  },
};

export function withoutShorthand(
  given: unknown,
  placed: Placed,
  refusal: typeof keyedError,
): Promise<unknown> {
  async function expand(value: unknown, path: KeyPath, convention: unknown): Promise<unknown> {
    const key = String(path.at(-1));
    // The axis of a plane is a letter, and not a direction.
    const isLetter = key === 'axis' && path.some((each) => each === 'planes' || each === 'baffle');
    const shorthand =
      path.at(-2) === 'planes'
        ? parsed(planeText)
        : Object.hasOwn(SHORTHANDS, key) && !isLetter
          ? SHORTHANDS[key]
          : undefined;
    try {
      if (key === 'field' && value && !(isRecord(value) && 'values' in value)) {
        const { file, mesh, ...rest } = checkedArgument(
          velocityFileSchema,
          typeof value === 'string' ? { file: value } : value,
        );
        return await readVelocityFile(
          { ...rest, file: placed(file), mesh: mesh && placed(mesh) },
          convention === 'engineering' ? convention : 'physics',
        );
      }
      if (shorthand && (typeof value === 'string' || typeof value === 'number'))
        return shorthand(String(value), placed);
    } catch (error) {
      throw error instanceof InputError ? refusal(path, error.message, error.remedy) : error;
    }
    if (!isRecord(value) || typeof value[0] === 'number' || ArrayBuffer.isView(value)) return value;
    const entries: [string, unknown][] = [];
    for (const [name, item] of Object.entries(value))
      entries.push([name, await expand(item, [...path, name], value.convention ?? convention)]);
    return Array.isArray(value) ? entries.map(([, item]) => item) : Object.fromEntries(entries);
  }
  return expand(given, [], undefined);
}
