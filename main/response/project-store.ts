// A response in a project file: its heading, and a section for each solved frequency.
import { existsSync } from 'node:fs';
import * as z from 'zod';
import { bodySections } from '../../solver/project/body-sections.js';
import { jsonBytes, readJson } from '../../solver/project/json.js';
import { appendSections, type NamedBytes } from '../../solver/storage/append-sections.js';
import { ProjectReader } from '../../solver/storage/project-reader.js';
import { ProjectWriter } from '../../solver/storage/project-writer.js';
import { describeJob } from '../contract/boundary-text.js';
import { requestSchema, type Study } from '../contract/study.js';
import { encode } from '../contract/wire.js';
import { digestOf, frameFrom, type Frame, type FrameStore } from './frames.js';

export const RESPONSE = 'response';
export const DRAFT_BODY = 'draft/body';

const vector = z.tuple([z.number(), z.number(), z.number()]);
const headingSchema = z.object({
  request: requestSchema,
  /** Of the body, which the project may since have lost. */
  bounds: z.object({ min: vector, max: vector }),
  digest: z.string(),
  description: z.string(),
});
export type ResponseHeading = z.infer<typeof headingSchema>;

export function headingOf({ body, ...request }: Study): ResponseHeading {
  return {
    request,
    bounds: body.report.bounds,
    digest: digestOf({ body, ...request }),
    description: describeJob(body.name, request.settings),
  };
}

export function readResponseHeading(reader: ProjectReader): ResponseHeading | undefined {
  return reader.has(RESPONSE) ? readJson(reader, RESPONSE, headingSchema) : undefined;
}

export function frameSection(digest: string, frequency: number, frame: Frame): NamedBytes {
  return { name: `${RESPONSE}/${digest}/${frequency}`, bytes: encode(frame) };
}

export function framesIn(reader: ProjectReader, digest: string): Map<number, Frame> {
  const prefix = `${RESPONSE}/${digest}/`;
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
  appendSections(path, identity, [{ name: RESPONSE, bytes: jsonBytes(heading) }]);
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
