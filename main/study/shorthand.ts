// A study may give a value as the command line takes it, or as the name of a table.
import type { ZodType } from 'zod';
import { InputError } from '../../common/input-error.js';
import type { Boundary } from '../../solver/settings.js';
import { checkedArgument, isRecord, type keyedError, type KeyPath } from '../contract/arguments.js';
import { bandRangeText, bandsText, frequencyRangeText } from '../contract/frequency-range.js';
import {
  complexSpeedText,
  complexText,
  pistonText,
  forceText,
  forceVectorText,
  pressureText,
  signalText,
  velocityText,
  sliceText,
  sourcesText,
  speedVectorText,
} from '../contract/question-values.js';
import {
  accuracyText,
  angleRangeText,
  coordinateText,
  degreesText,
  densityText,
  frequencyText,
  numberText,
  refinedBallText,
  refinedRegionText,
  pointText,
  shareText,
  soundSpeedText,
  directionText,
  inMetres,
  lengthText,
} from '../contract/values.js';
import { modeFileSchema, velocityFileSchema } from '../contract/velocity-field.js';
import { readDirectionTable } from '../files/tables/direction-table.js';
import { boundaryFrom } from '../files/tables/boundary-table.js';
import { readPointTable } from '../files/tables/point-table.js';
import { readSourceTable } from '../files/tables/source-table.js';
import { readTableFile } from '../files/tables/table-file.js';
import { readModeFile, readVelocityFile } from '../files/velocities/read-velocities.js';
import {
  baffleText,
  fillText,
  mediumText,
  mirrorText,
  planeText,
  typedBoundaryText,
  type TypedBoundary,
} from '../contract/material-values.js';
import { convertedBoundary, type Convention } from '../contract/convention.js';
import { ambiguityIn, type Warn } from '../contract/ambiguities.js';
import { copiesText, turnsText } from '../contract/placement-text.js';
import { driversFrom } from '../files/driver-list.js';

/** Where a study's files are, and where its warnings go. */
export interface Reading {
  placed: (path: string) => string;
  warn: Warn;
  /** That of the part of the study which is being read. */
  convention?: Convention;
  hasBands?: boolean;
}

function parsed<Value>(schema: ZodType<Value>): (text: string, reading: Reading) => Value {
  return (text, { warn }) => {
    const { data, error } = schema.safeParse(text);
    if (error) throw new InputError(error.issues[0].message);
    const warning = ambiguityIn(schema, text);
    if (warning) warn(`${text}: ${warning}`);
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

/** In the study's convention, as its other values are, though a file may have its own. */
function boundaryOf(
  typed: TypedBoundary['boundary'],
  { convention = 'physics', warn, placed }: Reading,
): Boundary {
  return convertedBoundary(boundaryFrom(typed, convention, warn, placed), convention);
}

type Shorthands = Partial<Record<string, (text: string, reading: Reading) => unknown>>;

function forKeys(read: Shorthands[string], ...keys: string[]): Shorthands {
  return Object.fromEntries(keys.map((key) => [key, read]));
}

/** By key, what a text or a lone number there stands for. */
const SHORTHANDS: Shorthands = {
  frequencies(text, reading) {
    const frequencies = parsed(frequencyRangeText)(text, reading);
    return reading.hasBands ? parsed(bandRangeText)(text, reading) : frequencies;
  },
  bands: (text, reading) => (/^\d+$/.test(text) ? Number(text) : parsed(bandsText)(text, reading)),
  accuracy: parsed(accuracyText),
  azimuths: parsed(angleRangeText),
  elevations: parsed(angleRangeText),
  axis: parsed(directionText),
  slice: parsed(sliceText),
  signal: parsed(signalText),
  velocity: parsed(complexSpeedText),
  strength: parsed(complexText),
  pressure: (text, reading) => parsed(pressureText)(text, reading).pressure,
  force: parsed(forceVectorText),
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
  copies: parsed(copiesText),
  boundary(text, reading) {
    const { region, boundary } = parsed(typedBoundaryText)(text, reading);
    if (region !== undefined)
      throw new InputError('Give the condition of a region under regionBoundaries.');
    return boundaryOf(boundary, reading);
  },
};

/** Keys that take a number, and a text where it has a unit. */
const WITH_UNITS: Shorthands = {
  ...forKeys(parsed(frequencyText), 'frequency', 'sampleRate'),
  ...forKeys(parsed(degreesText), 'azimuth', 'elevation', 'mean', 'deviation', 'smooth', 'degrees'),
  ...forKeys(parsed(coordinateText), 'radius', 'width', 'thickness', 'diameter'),
  ...forKeys(parsed(pointText), 'centre', 'at', 'move', 'step'),
  ...forKeys(lowerCase, 'up', 'plane', 'side', 'condition'),
  ...forKeys(parsed(complexText), 'impedance', 'admittance', 'transfer'),
  porosity: parsed(shareText),
  fluid: (text, reading) => parsed(fillText)(`0,0,0=${text}`, reading).fluid,
  absorption: parsed(numberText),
};

/** Lists whose option may be repeated: what one text among them stands for. A lone text is a list of one. */
const REPEATED: Shorthands = {
  ...forKeys((text) => text, 'others', 'omit', 'regions'),
  planes: (text, reading) => text.split(';').map((plane) => parsed(planeText)(plane, reading)),
  rotate: parsed(turnsText),
  fills: parsed(fillText),
  velocities: parsed(velocityText),
  pistons: parsed(pistonText),
  forces: parsed(forceText),
  pressures: parsed(pressureText),
  localRefinements: (text, reading) =>
    parsed(text.split(',').length > 3 ? refinedBallText : refinedRegionText)(text, reading),
  regionBoundaries(text, reading) {
    const { region, boundary } = parsed(typedBoundaryText)(text, reading);
    if (region === undefined) throw new InputError('Name the region, as in "lid=soft".');
    return { region, boundary: boundaryOf(boundary, reading) };
  },
  sources: (text, reading) =>
    pointText.safeParse(text).success
      ? { position: parsed(pointText)(text, reading), strength: { re: 1, im: 0 } }
      : readTableFile(reading.placed(text), readSourceTable, reading.warn),
  points: (text, { placed }) =>
    pointText.safeParse(text).data ??
    coordinateText.safeParse(text).data ??
    Array.from(readTableFile(placed(text), readPointTable)),
  directions: (text, reading) =>
    /[a-z]{2}/i.test(text.replace(/(?<=\d)\s*(?:deg|rad)(?=[,:]|$)/gi, ''))
      ? readTableFile(reading.placed(text), readDirectionTable)
      : parsed(sourcesText)(text, reading),
};

/** Lists that the command line writes with commas. */
const COMMA_LISTS = [
  'frequencies',
  'azimuths',
  'elevations',
  'mirror',
  'position',
  'force',
  'centre',
  'at',
  'move',
  'step',
];

const isText = (value: unknown): value is string => typeof value === 'string';

function entryOf(table: Shorthands, key: string): Shorthands[string] {
  return Object.hasOwn(table, key) ? table[key] : undefined;
}

/** What may stand under a key beside its own type, for the published schema. */
export function textsUnder(key: string): { alone: boolean; inList: boolean } {
  const inList = !!entryOf(REPEATED, key) || COMMA_LISTS.includes(key);
  return {
    alone:
      inList ||
      !!(entryOf(SHORTHANDS, key) ?? entryOf(WITH_UNITS, key)) ||
      ['start', 'stop', 'duration', 'window'].includes(key),
    inList,
  };
}

/** A list or a table with texts among its parts, as the one text that the command line takes. */
function joined(key: string, value: unknown): unknown {
  if (!isRecord(value) || ArrayBuffer.isView(value)) return value;
  if (COMMA_LISTS.includes(key) && Array.isArray(value) && value.some(isText)) return value.join();
  if (key !== 'signal' || !Object.values(value).some(isText)) return value;
  const { start, stop, duration, window, ...unknown } = value;
  const given = (parts: unknown[]): unknown[] => parts.filter((part) => part !== undefined);
  return Object.keys(unknown).length > 0
    ? value
    : given([given([start, stop]).join(':'), duration, window]).join();
}

/** `plainKeys` tells which keys take nothing but a number, or nothing but true or false. */
export function withoutShorthand(
  given: unknown,
  reading: Reading,
  refusal: typeof keyedError,
  plainKeys: () => Map<string, string>,
): Promise<unknown> {
  const { placed } = reading;
  const hasBands = isRecord(given) && given.bands !== undefined;
  async function expand(written: unknown, path: KeyPath, convention: unknown): Promise<unknown> {
    const key = String(path.at(-1));
    if (key === 'drivers' && written !== undefined)
      return driversFrom(written, reading, (rest, message) => refusal([...path, ...rest], message));
    // The axis of a plane or a turn is a letter, and not a direction.
    const isLetter =
      key === 'axis' && path.some((each) => ['planes', 'baffle', 'rotate'].includes(String(each)));
    const value = joined(key, written);
    const shorthand = isLetter
      ? lowerCase
      : (entryOf(SHORTHANDS, key) ?? (isText(value) ? entryOf(WITH_UNITS, key) : undefined));
    const own = lowerCase(String(convention)) === 'engineering' ? 'engineering' : 'physics';
    const repeated = entryOf(REPEATED, key);
    if (repeated && Array.isArray(value) && value.some(isText)) {
      const items: unknown[] = [];
      for (const [at, item] of value.entries())
        items.push(await expand(item, [...path, at], convention));
      return items.flat();
    }
    try {
      if (repeated && isText(value))
        return [repeated(value, { ...reading, convention: own })].flat();
      const listed = entryOf(REPEATED, String(path.at(-2)));
      if (listed && isText(value) && typeof path.at(-1) === 'number')
        return listed(value, { ...reading, convention: own });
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
      if (key === 'modes' && value && !(isRecord(value) && 'values' in value)) {
        const { file, mesh, ...rest } = checkedArgument(
          modeFileSchema,
          isText(value) ? { file: value } : value,
        );
        return await readModeFile({ ...rest, file: placed(file), mesh: mesh && placed(mesh) });
      }
      if (shorthand && (typeof value === 'string' || typeof value === 'number'))
        return shorthand(String(value), { ...reading, convention: own, hasBands });
      if (isText(value) && /^\s*(?:[\d.+\-−]|(?:true|false)\s*$)/i.test(value)) {
        const type = plainKeys().get(key);
        if (type === 'number') return parsed(numberText)(value, reading);
        if (type === 'boolean' && /^\s*[tf]/i.test(value)) return /t/i.test(value);
      }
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
