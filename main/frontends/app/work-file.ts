// The app's own sections of a project: results, and a body or settings that are not yet factored.
import * as z from 'zod';
import { InputError } from '../../../common/input-error.js';
import { bytesOf, readArray } from '../../../solver/project/arrays.js';
import { bodySections, readBody } from '../../../solver/project/body-sections.js';
import { jsonBytes, readJson } from '../../../solver/project/json.js';
import { appendSections, type NamedBytes } from '../../../solver/storage/append-sections.js';
import { withNameLock } from '../../../solver/storage/lock.js';
import { identityOf, ProjectReader } from '../../../solver/storage/project-reader.js';
import { ProjectWriter } from '../../../solver/storage/project-writer.js';
import { directionCount } from '../../contract/directions.js';
import { settingsSchema } from '../../contract/factorization.js';
import { keptScanSchema, resultHeadingSchema } from '../../contract/results.js';
import type { Engine } from '../../engine/engine.js';
import type { JobOptions } from '../../engine/job.js';
import { frequencySweepSchema, responseFrom } from './format-1-sweep.js';
import {
  DRAFT_BODY,
  frameSection,
  framesIn,
  reading,
  readResponseHeadings,
  readEncoded,
  digestOfSection,
  headingSection,
} from '../../study/response/project-store.js';
import { conventionIn, LAST_COMMAND } from '../../study/project-contents.js';
import type { KeptResponse } from './kept-response.js';
import { emptyWork, type KeptResult, type SavedFile, type Work } from './work.js';
import { datasetSchema } from '../../contract/dataset.js';
import { formsSchema } from '../../contract/page.js';
import { encode } from '../../contract/wire.js';
import { sourceSchema, withoutFolders } from './kept-source.js';

const workSchema = z.object({
  settings: settingsSchema,
  hasDraftBody: z.boolean(),
  results: z.array(resultHeadingSchema),
  /** Only in format version 1. */
  frequencySweep: frequencySweepSchema.optional(),
});

const deskSchema = z.object({
  forms: formsSchema,
  /** Only in format version 2. */
  layout: formsSchema.optional(),
  measured: z.array(z.object({ key: z.string(), name: z.string(), dataset: datasetSchema })),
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
    const body = draft ?? factorization?.body;
    const responses = readResponseHeadings(reader).map((heading) => ({
      ...heading,
      frames: framesIn(reader, heading.digest),
    }));
    const kept = <Value>(name: string, schema: z.ZodType<Value>): Value | undefined =>
      reader.has(name) ? readEncoded(reader, name, schema) : undefined;
    const desk = kept('desk', deskSchema);
    const work: Work = {
      ...emptyWork(settings),
      body,
      factorization,
      results,
      responses,
      source: kept('source', sourceSchema),
      forms: desk
        ? { ...desk.forms, ...desk.layout }
        : { convention: { convention: conventionIn(reader) } },
      measured: desk?.measured ?? [],
    };
    const migrated =
      saved?.frequencySweep && body ? [responseFrom(saved.frequencySweep, body, settings)] : [];
    return {
      ...work,
      responses: [
        ...migrated.filter(({ digest }) => responses.every((own) => own.digest !== digest)),
        ...responses,
      ],
      file: describeFile(path, reader.identity, work),
    };
  } finally {
    if (!factorization) reader.close();
  }
}

/** Adds to the work's own file where that already has the factors, and else writes a whole one. */
export async function saveWork(work: Work, path: string, options: JobOptions): Promise<SavedFile> {
  const { file, factorization } = work;
  const isOwnFile = (): boolean => !!file && identityOf(path) === file.identity;
  // Only what this work once had goes, since a command may have added a response meanwhile.
  const deleted = new Set(file?.responses?.map(({ digest }) => digest));
  for (const { digest } of work.responses) deleted.delete(digest);
  if (factorization && file?.path === path && file.factorization === factorization && isOwnFile()) {
    const kept = new Set(work.results.flatMap(({ heading }) => resultNames(heading.id)));
    reading(path, (reader) => {
      const stale = reader.entries
        .map(({ name }) => name)
        .filter(
          (name) =>
            (name.startsWith('result/') && !kept.has(name)) ||
            deleted.has(digestOfSection(name) ?? '') ||
            name === LAST_COMMAND ||
            (name === 'source' && !withoutFolders(work.source)),
        );
      const changed = workSections(work, file).filter((section) => !reader.holds(section));
      appendSections(path, file.identity, changed, stale);
    });
    return describeFile(path, file.identity, work);
  }
  const writer = ProjectWriter.create(path);
  try {
    await writer.whileFlushing(async () => factorization?.save(writer, options));
    const sections = new Map(workSections(work).map(({ name, bytes }) => [name, bytes]));
    for (const [name, bytes] of sections) writer.write(name, bytes);
    withNameLock(path, () => {
      if (isOwnFile())
        reading(path, (reader) => {
          for (const { name } of reader.entries) {
            const digest = digestOfSection(name);
            if (digest && !deleted.has(digest) && !sections.has(name))
              writer.write(name, reader.read(name));
          }
        });
      writer.commit();
    });
  } finally {
    writer.discard();
  }
  return describeFile(path, writer.identity, work);
}

function describeFile(
  path: string,
  identity: string,
  { factorization, body, results, responses, source }: Work,
): SavedFile {
  return {
    path,
    identity,
    factorization,
    body,
    responses,
    source,
    results: new Set(results.map(({ data }) => data)),
  };
}

/** Those that `file` does not have yet. */
export function workSections(
  { body, source, settings, factorization, results, responses, forms, measured }: Work,
  file?: SavedFile,
): NamedBytes[] {
  const hasDraftBody = !!body && body !== factorization?.body;
  const kept = source !== file?.source && withoutFolders(source);
  const heading = {
    settings,
    hasDraftBody,
    results: results.map((result) => result.heading),
  };
  return [
    { name: 'work', bytes: jsonBytes(heading) },
    ...(hasDraftBody && body !== file?.body ? bodySections(body, DRAFT_BODY) : []),
    ...results.filter(({ data }) => !file?.results.has(data)).flatMap(resultSections),
    { name: 'desk', bytes: encode({ forms, measured }) },
    ...(kept ? [{ name: 'source', bytes: encode(kept) }] : []),
    ...responses.flatMap((response) =>
      responseSections(
        response,
        file?.responses?.find(({ digest }) => digest === response.digest),
      ),
    ),
  ];
}

/** A heading that the file has is left alone, since a command may have widened it. */
function responseSections(response: KeptResponse, saved?: KeptResponse): NamedBytes[] {
  const fresh = [...response.frames].filter(([frequency]) => !saved?.frames.has(frequency));
  return [
    ...(response === saved ? [] : [headingSection(response)]),
    ...fresh.map(([frequency, frame]) => frameSection(response.digest, frequency, frame)),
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

/** False for a file that has gone or been replaced. */
export function hasIdentity({ path, identity }: Pick<SavedFile, 'path' | 'identity'>): boolean {
  return identityOf(path) === identity;
}
