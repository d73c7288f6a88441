// A response in a project file: its heading, and a section for each solved frequency.
import { existsSync } from 'node:fs';
import * as z from 'zod';
import { bodySections } from '../../solver/project/body-sections.js';
import { jsonBytes } from '../../solver/project/json.js';
import { appendSections, type NamedBytes } from '../../solver/storage/append-sections.js';
import { ProjectReader } from '../../solver/storage/project-reader.js';
import { ProjectWriter } from '../../solver/storage/project-writer.js';
import { describeJob } from '../contract/boundary-text.js';
import { requestSchema, type Study } from '../contract/study.js';
import { decode, encode } from '../contract/wire.js';
import { digestOf } from './digest.js';
import { frameFrom, type Frame, type FrameStore } from './frames.js';
import { damagedProject } from '../../solver/storage/sections.js';
import { formsSchema } from '../contract/page.js';
import { bodyFacts } from '../contract/study-facts.js';

const HEADING = 'responses/';
const FRAMES = 'response/';
export const DRAFT_BODY = 'draft/body';

const vector = z.tuple([z.number(), z.number(), z.number()]);
const headingSchema = z.object({
  request: requestSchema,
  /** The bounds of the body, which the project may since have lost. */
  bounds: z.object({ min: vector, max: vector }),
  digest: z.string(),
  description: z.string(),
  bodyFacts: z.record(z.string(), z.string()).optional(),
  /** The user's own, and the app's forms as they were when it was started. */
  name: z.string().optional(),
  forms: formsSchema.optional(),
});
export type ResponseHeading = z.infer<typeof headingSchema>;

export function headingOf({ body, ...request }: Study): ResponseHeading {
  return {
    request,
    bounds: body.report.bounds,
    digest: digestOf({ body, ...request }),
    description: describeJob(body.name, request.settings),
    bodyFacts: bodyFacts(body),
  };
}

export function headingSection({
  request,
  bounds,
  digest,
  description,
  bodyFacts: facts,
  name,
  forms,
}: ResponseHeading): NamedBytes {
  return {
    name: HEADING + digest,
    bytes: encode({ request, bounds, digest, description, bodyFacts: facts, name, forms }),
  };
}

export function readResponseHeadings(reader: ProjectReader): ResponseHeading[] {
  return reader.entries
    .filter(({ name }) => name.startsWith(HEADING))
    .map(({ name }) => readEncoded(reader, name, headingSchema));
}

/** The response that a section belongs to, if any. */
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

export function frameSection(digest: string, frequency: number, frame: Frame): NamedBytes {
  return { name: `${FRAMES}${digest}/${frequency}`, bytes: encode(frame) };
}

export function framesIn(reader: ProjectReader, digest: string): Map<number, Frame> {
  const prefix = `${FRAMES}${digest}/`;
  return new Map(
    reader.entries.flatMap(({ name }): [number, Frame][] => {
      const frame = name.startsWith(prefix) ? frameFrom(reader.read(name)) : undefined;
      return frame ? [[Number(name.slice(prefix.length)), frame]] : [];
    }),
  );
}

/** Makes the project if there is none. Whatever else one holds stays, other responses included. */
export function projectStore(path: string, study: Study, frequency: number): FrameStore {
  const heading = headingOf(study);
  if (!existsSync(path)) {
    const work = { settings: { ...study.settings, frequency }, hasDraftBody: true, results: [] };
    const writer = ProjectWriter.create(path);
    try {
      for (const { name, bytes } of [
        { name: 'work', bytes: jsonBytes(work) },
        ...bodySections(study.body, DRAFT_BODY),
      ])
        writer.write(name, bytes);
      writer.commit();
    } finally {
      writer.discard();
    }
  }
  const [identity, frames] = reading(
    path,
    (reader) => [reader.identity, framesIn(reader, heading.digest)] as const,
  );
  appendSections(path, identity, [headingSection(heading)]);
  return {
    frequencies: () => [...frames.keys()],
    read: (each) => frames.get(each),
    write(each, frame) {
      appendSections(path, identity, [frameSection(heading.digest, each, frame)]);
      frames.set(each, frame);
    },
  };
}

export function reading<Result>(path: string, use: (reader: ProjectReader) => Result): Result {
  const reader = ProjectReader.open(path);
  try {
    return use(reader);
  } finally {
    reader.close();
  }
}
