// The study file: TOML, with the keys of `documentSchema`.
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { parse, stringify, TomlError } from 'smol-toml';
import * as z from 'zod';
import { InputError } from '../../common/input-error.js';
import { readInputFile } from '../../common/input-file.js';
import { decodeText } from '../../geometry/formats/text-encoding.js';
import { isShapeText } from '../../geometry/shapes/parse-shape.js';
import { isRecord, keyedError, type KeyPath } from '../contract/arguments.js';
import { toleranceFor } from '../contract/factorization.js';
import { frequenciesText } from '../contract/frequency-range.js';
import { media } from '../contract/media.js';
import { STUDY_VERSION } from '../contract/study.js';
import { anglesText } from '../contract/values.js';
import { modeFileSchema, velocityFileSchema } from '../contract/velocity-field.js';
import { convertedSettings, documentSchema, readDocument, type StudyDocument } from './document.js';
import { textsUnder } from './shorthand.js';
import { asParts } from '../contract/placement.js';
import { isDeepStrictEqual } from 'node:util';
import type { Warn } from '../contract/ambiguities.js';
import { driverSchema, type Driver } from '../contract/drivers.js';
import { driversOf } from '../contract/question.js';
import { driversFrom } from '../files/driver-list.js';

/** By key: how a study names a file whose values it holds. */
const FILE_SCHEMAS: Record<string, z.ZodObject> = {
  field: velocityFileSchema,
  modes: modeFileSchema,
};
const MOST_BYTES = 200e6;
/** A longer file would be read too many times over. */
const MOST_LINES_SEARCHED = 5000;

export function readStudyFile(path: string): Promise<StudyDocument> {
  const { given, refusal } = readToml(path, 'a study');
  return readDocument(given, dirname(path), refusal);
}

/** The drivers of a study file, or of one that has nothing else. */
export function readDriverFile(path: string, warn: Warn): Driver[] {
  const { given, refusal } = readToml(path, 'a list of drivers');
  const placed = (file: string): string => (isAbsolute(file) ? file : join(dirname(path), file));
  return driversFrom(given.drivers, { placed, warn }, (rest, message) =>
    refusal(['drivers', ...rest], message),
  );
}

/** With what words a fault by its line. */
function readToml(
  path: string,
  subject: string,
): { given: Record<string, unknown>; refusal: typeof keyedError } {
  const text = decodeText(readInputFile(path, MOST_BYTES, subject));
  let given: Record<string, unknown>;
  try {
    given = parse(text);
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    throw new InputError(
      `${path}, line ${error.line}, column ${error.column}: ${error.message.split('\n')[0].replace('Invalid TOML document: ', '')}.`,
    );
  }
  return {
    given,
    refusal(keys, message, remedy) {
      const line = lineOf(text, given, keys);
      return new InputError(
        `${path}${line ? `, line ${line}` : ''}: ${keyedError(keys, message).message}`,
        remedy,
      );
    },
  };
}

/** Where a key's statement starts or, for a missing key, that of the table which lacks it. */
function lineOf(text: string, given: unknown, path: KeyPath): number | undefined {
  const depthIn = (root: unknown): number => {
    let [value, depth] = [root, 0];
    while (depth < path.length && isRecord(value) && String(path[depth]) in value)
      value = value[String(path[depth++])];
    return depth;
  };
  const [lines, wanted] = [text.split('\n'), depthIn(given)];
  for (
    let count = 1, start = 1;
    wanted > 0 && count <= Math.min(lines.length, MOST_LINES_SEARCHED);
    count++
  ) {
    try {
      if (depthIn(parse(lines.slice(0, count).join('\n'))) === wanted) return start;
      start = count + 1;
    } catch {
      // The statement goes on in the next line.
    }
  }
  return undefined;
}

/** Paths are written as seen from `folder` or, without one, as they are. */
export function studyText(
  { outputs, settings, body, convention = 'physics', ...rest }: StudyDocument,
  folder?: string,
  notes: string[] = [],
): string {
  const pathText = (path: string): string => {
    const seen =
      folder === undefined || isShapeText(path) ? path : relative(resolve(folder), resolve(path));
    return (isAbsolute(path) && seen.startsWith('..') ? path : seen).replaceAll(sep, '/');
  };
  const shortened = (value: unknown, key: string): unknown => {
    if (typeof value === 'string')
      return ['source', 'project', 'file', 'mesh', 'others'].includes(key)
        ? pathText(value)
        : value;
    if (key === 'frequencies' && Array.isArray(value)) return frequenciesText(value as number[]);
    if (key === 'azimuths' || key === 'elevations') return anglesText(value as number[]);
    if (key === 'bands') return `1/${String(value)}`;
    if (key === 'medium')
      return (
        Object.entries(media).find(
          ([, medium]) => JSON.stringify(medium) === JSON.stringify(value),
        )?.[0] ?? value
      );
    if (Array.isArray(value))
      return value.map((item) => shortened(item, key === 'others' ? key : ''));
    if (!isRecord(value)) return value;
    const entries = Object.entries(
      Object.hasOwn(FILE_SCHEMAS, key) ? FILE_SCHEMAS[key].parse(value) : value,
    ).filter(([, item]) => item !== undefined && !(Array.isArray(item) && item.length === 0));
    return Object.fromEntries(entries.map(([name, item]) => [name, shortened(item, name)]));
  };
  const tolerance =
    settings?.tolerance === toleranceFor(settings?.accuracy) && !settings.keepsTolerance
      ? undefined
      : settings?.tolerance;
  const drivers = outputs
    .map(({ question }) => driversOf(question))
    .find(({ length }) => length > 0);
  const whole = {
    version: STUDY_VERSION,
    ...rest,
    body: body && asParts(body),
    convention,
    settings: settings && {
      ...convertedSettings(settings, convention),
      frequency: undefined,
      tolerance,
      keepsTolerance: undefined,
    },
    drivers,
    outputs: outputs.map(({ question, file }) => ({
      file,
      ...question,
      ...(isDeepStrictEqual(driversOf(question), drivers) && { excitation: { kind: 'drivers' } }),
    })),
  };
  return [...notes.map((note) => `# ${note}\n`), stringify(shortened(whole, '')), '\n'].join('');
}

function driverJsonSchema(): object {
  const { properties = {} } = z.toJSONSchema(driverSchema, { unrepresentable: 'any' });
  const described = Object.entries(properties).map(([key, schema]) => [
    key,
    { description: isRecord(schema) ? schema.description : undefined },
  ]);
  return { type: 'object', properties: Object.fromEntries(described) as object };
}

/** As JSON Schema, for an editor to check a study file with. */
export function studyJsonSchema(): object {
  const withTexts = (node: unknown): unknown => {
    if (Array.isArray(node)) return node.map(withTexts);
    if (!isRecord(node)) return node;
    const own = Object.fromEntries(
      Object.entries(node).map(([key, item]) => [key, withTexts(item)]),
    );
    if (node.type !== 'object' || !isRecord(own.properties)) return own;
    const properties = Object.entries(own.properties).map(([key, schema]) => {
      if (Object.hasOwn(FILE_SCHEMAS, key))
        return [key, { anyOf: [{ type: 'string' }, z.toJSONSchema(FILE_SCHEMAS[key])] }] as const;
      // Their keys may be spelt as on a data sheet, and their figures have units.
      if (key === 'drivers') return [key, { type: 'array', items: driverJsonSchema() }] as const;
      if (!isRecord(schema)) return [key, schema] as const;
      const { alone, inList } = textsUnder(key);
      const texts = [{ type: 'string' }, { type: 'number' }];
      const widened =
        inList && schema.items ? { ...schema, items: { anyOf: [schema.items, texts[0]] } } : schema;
      const lists = inList && !schema.items ? [{ type: 'array', items: texts[0] }] : [];
      if (alone) return [key, { anyOf: [widened, ...texts, ...lists] }] as const;
      const isPlain = ['number', 'integer', 'boolean'].includes(String(schema.type));
      return [key, isPlain ? { anyOf: [schema, texts[0]] } : schema] as const;
    });
    return { ...own, properties: Object.fromEntries(properties), additionalProperties: false };
  };
  return withTexts({
    title: 'EchoLU study',
    ...z.toJSONSchema(documentSchema, { io: 'input', unrepresentable: 'any' }),
  }) as object;
}
