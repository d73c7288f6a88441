// The app's own sections of a project: results, and a body or settings that are not yet factored.
import * as z from 'zod';
import { InputError } from '../../../common/input-error.js';
import { bodySections, readBody } from '../../../solver/project/body-sections.js';
import { jsonBytes, readJson } from '../../../solver/project/json.js';
import { appendSections, type NamedBytes } from '../../../solver/storage/append-sections.js';
import { withNameLock } from '../../../solver/storage/lock.js';
import { identityOf, ProjectReader, reading } from '../../../solver/storage/project-reader.js';
import { ProjectWriter } from '../../../solver/storage/project-writer.js';
import { settingsSchema } from '../../contract/factorization.js';
import type { Engine } from '../../engine/engine.js';
import type { JobOptions } from '../../engine/job.js';
import { DRAFT_BODY, readEncoded, digestOfSection } from '../../study/response/project-store.js';
import { conventionIn, LAST_COMMAND } from '../../study/project-contents.js';
import { earlierPlot } from './results/earlier-formats.js';
import { readResults, resultSections, staleResultSections } from './results/result-sections.js';
import { emptyWork, type SavedFile, type Work } from './work.js';
import { formsSchema } from '../../contract/page.js';
import { encode } from '../../contract/wire.js';
import { sourceSchema, withoutFolders } from './kept-source.js';

const workSchema = z.object({
  settings: settingsSchema,
  hasDraftBody: z.boolean(),
});

const deskSchema = z.object({
  forms: formsSchema,
  /** Only in format version 2. */
  layout: formsSchema.optional(),
});

export function openWork(engine: Engine, path: string): Work {
  const reader = ProjectReader.open(path);
  let factorization: Work['factorization'];
  try {
    const saved = reader.has('work') ? readJson(reader, 'work', workSchema) : undefined;
    const draft = saved?.hasDraftBody ? readBody(reader, DRAFT_BODY) : undefined;
    if (reader.has('factors') || !saved) factorization = engine.adopt(reader);
    const settings = saved?.settings ?? factorization?.settings;
    if (!settings) throw new InputError(`${path} holds no settings.`);
    const body = draft ?? factorization?.body;
    const kept = <Value>(name: string, schema: z.ZodType<Value>): Value | undefined =>
      reader.has(name) ? readEncoded(reader, name, schema) : undefined;
    const desk = kept('desk', deskSchema);
    const work: Work = {
      ...emptyWork(settings),
      body,
      factorization,
      source: kept('source', sourceSchema),
      forms: desk
        ? { ...earlierPlot(reader), ...desk.forms, ...desk.layout }
        : { convention: { convention: conventionIn(reader) } },
    };
    const whole = { ...work, results: readResults(reader, work) };
    const namesFolder = /[\\/]/.test(work.source?.source ?? '');
    return { ...whole, file: { ...describeFile(path, reader.identity, whole), namesFolder } };
  } finally {
    if (!factorization) reader.close();
  }
}

/** Adds to the work's own file where that already has the factors, and else writes a whole one. */
export async function saveWork(work: Work, path: string, options: JobOptions): Promise<SavedFile> {
  const { file, factorization } = work;
  const isOwnFile = (): boolean => !!file && identityOf(path) === file.identity;
  if (
    factorization &&
    file?.path === path &&
    !file.namesFolder &&
    file.factorization === factorization &&
    isOwnFile()
  ) {
    reading(path, (reader) => {
      const stale = [
        ...staleResultSections(work, reader),
        ...[LAST_COMMAND, ...(withoutFolders(work.source) ? [] : ['source'])].filter((name) =>
          reader.has(name),
        ),
      ];
      const changed = workSections(work, reader).filter((section) => !reader.holds(section));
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
          const stale = new Set(staleResultSections(work, reader));
          for (const { name } of reader.entries)
            if (digestOfSection(name) && !stale.has(name) && !sections.has(name))
              writer.write(name, reader.read(name));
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
  { factorization, body, results, source }: Work,
): SavedFile {
  return { path, identity, factorization, body, results, source };
}

/** With `reader`, which has the work's own file open, those that it does not have yet. */
export function workSections(work: Work, reader?: ProjectReader): NamedBytes[] {
  const { body, source, settings, factorization, forms } = work;
  const file = reader && work.file;
  const hasDraftBody = !!body && body !== factorization?.body;
  const kept = withoutFolders(source);
  return [
    { name: 'work', bytes: jsonBytes({ settings, hasDraftBody, results: [] }) },
    ...(hasDraftBody && body !== file?.body ? bodySections(body, DRAFT_BODY) : []),
    { name: 'desk', bytes: encode({ forms }) },
    ...(kept && source !== file?.source ? [{ name: 'source', bytes: encode(kept) }] : []),
    ...resultSections(work, reader),
  ];
}

/** False for a file that has gone or been replaced. */
export function hasIdentity({ path, identity }: Pick<SavedFile, 'path' | 'identity'>): boolean {
  return identityOf(path) === identity;
}
