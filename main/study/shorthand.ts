// A study may give a value as the command line takes it, or as the name of a table.
import type { ZodType } from 'zod';
import { InputError } from '../../common/input-error.js';
import { checkedArgument, isRecord, type keyedError, type KeyPath } from '../contract/arguments.js';
import { bandsText, frequencyRangeText } from '../contract/frequency-range.js';
import {
  complexSpeedText,
  complexText,
  signalText,
  sliceText,
  sourcesText,
  speedVectorText,
} from '../contract/question-values.js';
import {
  accuracyText,
  angleRangeText,
  coordinateText,
  densityText,
  pointText,
  soundSpeedText,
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
  mediumText,
  mirrorText,
  planeText,
  typedBoundaryText,
} from '../contract/material-values.js';
import { convertedBoundary, type Convention } from '../contract/convention.js';
import { doubtAbout, type Warn } from '../contract/doubts.js';

/** Where a study's files are, and where its warnings go. */
export interface Reading {
  placed: (path: string) => string;
  warn: Warn;
  /** That of the part of the study which is being read. */
  convention?: Convention;
}

function parsed<Value>(schema: ZodType<Value>): (text: string, reading: Reading) => Value {
  return (text, { warn }) => {
    const { data, error } = schema.safeParse(text);
    if (error) throw new InputError(error.issues[0].message);
    const doubt = doubtAbout(schema, text);
    if (doubt) warn(`${text}: ${doubt}`);
    return data;
  };
}

const length = (text: string, reading: Reading): number =>
  inMetres(parsed(lengthText)(text, reading), 'm');
const lowerCase = (text: string): string => text.toLowerCase();

/** The whole vector may be a text, or any of its components. */
function pistonVelocity(value: unknown, reading: Reading): unknown {
  if (typeof value === 'string') return parsed(speedVectorText)(value, reading);
  return Array.isArray(value)
    ? value.map((part: unknown) =>
        typeof part === 'string' ? parsed(complexSpeedText)(part, reading) : part,
      )
    : value;
}

/** By key, what a text or a lone number there stands for. */
export const SHORTHANDS: Record<string, ((text: string, reading: Reading) => unknown) | undefined> =
  {
    frequencies: parsed(frequencyRangeText),
    bands: (text, reading) =>
      /^\d+$/.test(text) ? Number(text) : parsed(bandsText)(text, reading),
    accuracy: parsed(accuracyText),
    azimuths: parsed(angleRangeText),
    elevations: parsed(angleRangeText),
    axis: parsed(directionText),
    slice: parsed(sliceText),
    signal: parsed(signalText),
    velocity: parsed(complexSpeedText),
    strength: parsed(complexText),
    simplify: length,
    unit: lowerCase,
    convention: lowerCase,
    medium: parsed(mediumText),
    soundSpeed: parsed(soundSpeedText),
    density: parsed(densityText),
    offset: parsed(coordinateText),
    position: parsed(pointText),
    thicken: (text, reading) => (lowerCase(text) === 'auto' ? 'auto' : length(text, reading)),
    mirror: parsed(mirrorText),
    baffle: parsed(baffleText),
    planes: (text, reading) => text.split(';').map((plane) => parsed(planeText)(plane, reading)),
    points: (text, { placed }) => Array.from(readTableFile(placed(text), readPointTable)),
    sources: (text, { placed, warn }) => readTableFile(placed(text), readSourceTable, warn),
    directions: (text, reading) =>
      /[a-z]{2}/i.test(text.replace(/(?<=\d)\s*(?:deg|rad)(?=[,:]|$)/gi, ''))
        ? readTableFile(reading.placed(text), readDirectionTable)
        : parsed(sourcesText)(text, reading),
    boundary(text, reading) {
      const { region, boundary } = parsed(typedBoundaryText)(text, reading);
      if (region !== undefined)
        throw new InputError('Give the condition of a region under regionBoundaries.');
      // In the study's convention, as its other values are, though a file may have its own.
      const { convention = 'physics', warn, placed } = reading;
      return convertedBoundary(boundaryFrom(boundary, convention, warn, placed), convention);
    },
  };

export function withoutShorthand(
  given: unknown,
  reading: Reading,
  refusal: typeof keyedError,
): Promise<unknown> {
  const { placed } = reading;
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
    const own = lowerCase(String(convention)) === 'engineering' ? 'engineering' : 'physics';
    try {
      if (key === 'velocity' && path.at(-3) === 'pistons') return pistonVelocity(value, reading);
      if (key === 'field' && value && !(isRecord(value) && 'values' in value)) {
        const { file, mesh, ...rest } = checkedArgument(
          velocityFileSchema,
          typeof value === 'string' ? { file: value } : value,
        );
        return await readVelocityFile(
          { ...rest, file: placed(file), mesh: mesh && placed(mesh) },
          own,
        );
      }
      if (shorthand && (typeof value === 'string' || typeof value === 'number'))
        return shorthand(String(value), { ...reading, convention: own });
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
