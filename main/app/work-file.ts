// The app's own sections of a project: results, and a body or settings that are not yet factored.
import * as z from 'zod';
import { InputError } from '../../common/input-error.js';
import { bytesOf, readArray } from '../../solver/project/arrays.js';
import { bodySections, readBody } from '../../solver/project/body-sections.js';
import { jsonBytes, readJson } from '../../solver/project/json.js';
import { appendSections, type NamedBytes } from '../../solver/storage/append-sections.js';
import { ProjectReader } from '../../solver/storage/project-reader.js';
import { ProjectWriter } from '../../solver/storage/project-writer.js';
import { directionCount } from '../contract/directions.js';
import { settingsSchema } from '../contract/factorization.js';
import { keptScanSchema, resultHeadingSchema } from '../contract/results.js';
import type { Engine } from '../engine.js';
import type { JobOptions } from '../jobs/job.js';
import { frequencySweepSchema, responseFrom } from '../released/frequency-sweep.js';
import {
  DRAFT_BODY,
  frameSection,
  framesIn,
  reading,
  readResponseHeading,
  RESPONSE,
} from '../response/project-store.js';
import type { KeptResponse } from './kept-response.js';
import type { KeptResult, SavedFile, Work } from './work.js';

const workSchema = z.object({
  settings: settingsSchema,
  hasDraftBody: z.boolean(),
  results: z.array(resultHeadingSchema),
  /** Only in format version 1. */
  frequencySweep: frequencySweepSchema.optional(),
});

export function openWork(engine: Engine, path: string): Work {
  const reader = ProjectReader.open(path);
  let factorization: Work['factorization'];
  try {
    const saved = reader.has('work') ? readJson(reader, 'work', workSchema) : undefined;
    const results =
      saved?.results.map((heading) => ({ heading, data: readResult(reader, heading.id) })) ?? [];
    const draft = saved?.hasDraftBody ? readBody(reader, DRAFT_BODY) : undefined;
    if (reader.has('factors') || !saved) factorization = engine.adopt(reader);
    const settings = saved?.settings ?? factorization?.settings;
    if (!settings) throw new InputError(`${path} holds no settings.`);
    const work = { body: draft ?? factorization?.body, settings, factorization, results };
    const heading = readResponseHeading(reader);
    const kept = heading && { ...heading, frames: framesIn(reader, heading.digest) };
    const migrated =
      saved?.frequencySweep && work.body && responseFrom(saved.frequencySweep, work.body, settings);
    // A migrated response is in the file, but none of its frames has a section yet.
    const inFile = kept ?? (migrated && { ...migrated, frames: new Map() });
    return {
      ...work,
      response: kept ?? migrated,
      file: describeFile(path, reader.identity, { ...work, response: inFile }),
    };
  } finally {
    if (!factorization) reader.close();
  }
}

/** Adds to the work's own file where that already has the factors, and else writes a whole one. */
export async function saveWork(work: Work, path: string, options: JobOptions): Promise<SavedFile> {
  const { file, factorization } = work;
  if (
    factorization &&
    file?.path === path &&
    file.factorization === factorization &&
    hasIdentity(file)
  ) {
    const kept = new Set(work.results.flatMap(({ heading }) => resultNames(heading.id)));
    const stale = sectionNames(path).filter(
      (name) => name.startsWith('result/') && !kept.has(name),
    );
    appendSections(path, file.identity, workSections(work, file), stale);
    return describeFile(path, file.identity, work);
  }
  const identity = await ProjectWriter.save(path, async (writer) => {
    await factorization?.save(writer, options);
    for (const { name, bytes } of workSections(work)) writer.write(name, bytes);
  });
  return describeFile(path, identity, work);
}

function describeFile(
  path: string,
  identity: string,
  { factorization, body, results, response }: Work,
): SavedFile {
  return {
    path,
    identity,
    factorization,
    body,
    response,
    results: new Set(results.map(({ data }) => data)),
  };
}

/** Those that `file` does not have yet. */
export function workSections(
  { body, settings, factorization, results, response }: Work,
  file?: SavedFile,
): NamedBytes[] {
  const hasDraftBody = !!body && body !== factorization?.body;
  const heading = {
    settings,
    hasDraftBody,
    results: results.map((result) => result.heading),
  };
  return [
    { name: 'work', bytes: jsonBytes(heading) },
    ...(hasDraftBody && body !== file?.body ? bodySections(body, DRAFT_BODY) : []),
    ...results.filter(({ data }) => !file?.results.has(data)).flatMap(resultSections),
    ...(response ? responseSections(response, file?.response) : []),
  ];
}

function responseSections(
  { request, bounds, digest, description, frames }: KeptResponse,
  saved?: KeptResponse,
): NamedBytes[] {
  const fresh = [...frames].filter(
    ([frequency]) => saved?.digest !== digest || !saved.frames.has(frequency),
  );
  return [
    { name: RESPONSE, bytes: jsonBytes({ request, bounds, digest, description }) },
    ...fresh.map(([frequency, frame]) => frameSection(digest, frequency, frame)),
  ];
}

function resultNames(id: number): [request: string, values: string, errors: string] {
  return [`result/${id}`, `result/${id}/values`, `result/${id}/errors`];
}

function resultSections({
  heading,
  data: { amplitudes, errors, ...sweep },
}: KeptResult): NamedBytes[] {
  const [request, values, ofErrors] = resultNames(heading.id);
  return [
    { name: request, bytes: jsonBytes(sweep) },
    { name: values, bytes: bytesOf(amplitudes) },
    ...(errors ? [{ name: ofErrors, bytes: bytesOf(errors) }] : []),
  ];
}

function readResult(reader: ProjectReader, id: number): KeptResult['data'] {
  const [request, values, errors] = resultNames(id);
  const sweep = readJson(reader, request, keptScanSchema);
  const count = directionCount(sweep.receivers);
  return {
    ...sweep,
    amplitudes: readArray(reader, values, Float64Array, 2 * count),
    errors:
      sweep.check &&
      readArray(reader, errors, Float64Array, count, (error) => error >= 0 && error < Infinity),
  };
}

function sectionNames(path: string): string[] {
  return reading(path, ({ entries }) => entries.map(({ name }) => name));
}

/** False for a file that has gone or been replaced, which is then written whole. */
export function hasIdentity({ path, identity }: Pick<SavedFile, 'path' | 'identity'>): boolean {
  try {
    return reading(path, (reader) => reader.identity === identity);
  } catch {
    return false;
  }
}
