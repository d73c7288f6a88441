// A result in a project file: its heading, and a section for each solved frequency.
import { basename } from 'node:path';
import * as z from 'zod';
import type { Body } from '../../../geometry/mesh.js';
import type { NamedBytes } from '../../../solver/storage/append-sections.js';
import type { ProjectReader } from '../../../solver/storage/project-reader.js';
import { describeJob } from '../../contract/boundary-text.js';
import { datasetSchema } from '../../contract/dataset.js';
import { risingSet } from '../../contract/frequency-range.js';
import { madeBySchema, THIS_RELEASE } from '../../contract/made-by.js';
import type { Question } from '../../contract/question.js';
import { requestSchema, type Study } from '../../contract/study.js';
import { decode, encode } from '../../contract/wire.js';
import { bodyDigest, digestOf } from './digest.js';
import { frameFrom, type Frame } from './frames.js';
import { damagedProject } from '../../../solver/storage/sections.js';
import { formsSchema } from '../../contract/page.js';
import { bodyFacts } from '../../contract/study-facts.js';
import type { VelocityField } from '../../contract/velocity-field.js';

const HEADING = 'responses/';
const FRAMES = 'response/';
export const DRAFT_BODY = 'draft/body';

const vector = z.tuple([z.number(), z.number(), z.number()]);
const boundsSchema = z.object({ min: vector, max: vector });
const facts = z.record(z.string(), z.string());
const headingSchema = z.object({
  /** A command's is its digest, so that the same command extends it. The app adds to the digest. */
  id: z.string().optional(),
  request: requestSchema,
  /** The bounds of the body, which the project may since have lost. */
  bounds: boundsSchema,
  digest: z.string(),
  bodyDigest: z.string().optional(),
  description: z.string(),
  bodyFacts: facts.optional(),
  madeBy: madeBySchema,
  /** The user's own, and the app's forms as they were when it was started. */
  name: z.string().optional(),
  forms: formsSchema.optional(),
  /** It was solved on the app's factors, and is no response. */
  isOnFactors: z.boolean().optional(),
  /** What the app's run said before it solved anything. */
  notes: z.array(z.string()).optional(),
  warnings: z.array(z.string()).optional(),
});
export type ResponseHeading = z.infer<typeof headingSchema> & { id: string };

/** Values that came without a study, as a measured curve does. */
const givenSchema = z.object({ id: z.string(), name: z.string(), facts, dataset: datasetSchema });
export type GivenResult = z.infer<typeof givenSchema>;

export function headingOf({ body, ...request }: Study): ResponseHeading {
  const digest = digestOf({ body, ...request });
  return {
    id: digest,
    request,
    bounds: body.report.bounds,
    digest,
    bodyDigest: bodyDigest(body),
    description: describeJob(body.name, request.settings),
    bodyFacts: bodyFacts(body),
    madeBy: THIS_RELEASE,
  };
}

/** For a response whose digest cannot be made again, since it is of other numerics. */
export function looksLikeBodyOf(
  { bounds, bodyFacts: facts }: ResponseHeading,
  body: Body,
): boolean {
  return (
    Object.entries(bodyFacts(body)).every(([name, fact]) => facts?.[name] === fact) &&
    JSON.stringify(bounds) === JSON.stringify(boundsSchema.parse(body.report.bounds))
  );
}

export function headingSection(heading: ResponseHeading | GivenResult): NamedBytes {
  const name = HEADING + heading.id;
  if ('dataset' in heading) return { name, bytes: encode(heading) };
  const { request, ...rest } = headingSchema.parse(heading);
  const questions = request.questions.map(withoutFolders);
  return { name, bytes: encode({ ...rest, request: { ...request, questions } }) };
}

/** A project is passed on to others, who have no business with its maker's folders. */
function withoutFolders(question: Question): Question {
  const { excitation, modes } = question;
  const field = excitation.kind === 'vibration' && excitation.field;
  return {
    ...question,
    ...(field && { excitation: { ...excitation, field: byName(field) } }),
    ...(modes && { modes: byName(modes) }),
  };
}

function byName<Field extends VelocityField>(field: Field): Field {
  const { file, mesh, note } = field;
  return {
    ...field,
    file: basename(file),
    mesh: mesh && basename(mesh),
    note: [file, mesh ?? file].reduce((text, path) => text.split(path).join(basename(path)), note),
  };
}

export function headingIn(reader: ProjectReader, digest: string): ResponseHeading | undefined {
  const name = HEADING + digest;
  return reader.has(name) ? { ...readEncoded(reader, name, headingSchema), id: digest } : undefined;
}

export function readHeadings(reader: ProjectReader): (ResponseHeading | GivenResult)[] {
  return reader.entries
    .filter(({ name }) => name.startsWith(HEADING))
    .map(({ name }) => ({
      ...readEncoded(reader, name, z.union([headingSchema, givenSchema])),
      id: name.slice(HEADING.length),
    }));
}

export function readResponseHeadings(reader: ProjectReader): ResponseHeading[] {
  return readHeadings(reader).filter((heading) => 'request' in heading);
}

/** The id of the result that a section belongs to, if any. */
export function digestOfSection(name: string): string | undefined {
  return name.startsWith(HEADING) || name.startsWith(FRAMES) ? name.split('/')[1] : undefined;
}

export function readEncoded<Value>(
  reader: ProjectReader,
  name: string,
  schema: z.ZodType<Value>,
): Value {
  const bytes = reader.read(name);
  try {
    return schema.parse(decode(bytes));
  } catch {
    throw damagedProject(`section "${name}" is not what it should be`);
  }
}

function frameName(digest: string, frequency: number): string {
  return `${FRAMES}${digest}/${frequency}`;
}

export function frameSection(digest: string, frequency: number, frame: Frame): NamedBytes {
  return { name: frameName(digest, frequency), bytes: encode(frame) };
}

/** Those that `reader` lacks. */
export function frameSections(
  id: string,
  frames: Map<number, Frame>,
  reader?: ProjectReader,
): NamedBytes[] {
  return [...frames]
    .filter(([frequency]) => !reader?.has(frameName(id, frequency)))
    .map(([frequency, frame]) => frameSection(id, frequency, frame));
}

/** Rising. */
export function frequenciesIn(reader: ProjectReader, id: string): number[] {
  return risingSet(
    reader.entries.flatMap(({ name }) =>
      name.startsWith(`${FRAMES}${id}/`) ? frequencyOfSection(name) : [],
    ),
  );
}

/** Those of every result with this digest, or else with `isOwn` those of the one with this id. */
export function framesIn(reader: ProjectReader, key: string, isOwn = false): Map<number, Frame> {
  const prefix = FRAMES + key + (isOwn ? '/' : '');
  return new Map(
    reader.entries.flatMap(({ name }): [number, Frame][] => {
      const frame = name.startsWith(prefix) ? frameFrom(reader.read(name)) : undefined;
      return frame ? [[frequencyOfSection(name), frame]] : [];
    }),
  );
}

function frequencyOfSection(name: string): number {
  return Number(name.split('/')[2]);
}
