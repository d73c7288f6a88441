// The factors of one frequency in a project.
import { InputError } from '../../common/input-error.js';
import type { FactorSummary, Forecast } from '../../solver/report.js';
import type { Settings } from '../../solver/settings.js';
import { withNameLock } from '../../solver/storage/lock.js';
import { isProjectFile, ProjectReader, reading } from '../../solver/storage/project-reader.js';
import { ProjectWriter } from '../../solver/storage/project-writer.js';
import { keepAppWork } from './backup.js';
import type { Convention } from '../contract/convention.js';
import { hasPresentNumerics } from '../contract/made-by.js';
import type { Study } from '../contract/study.js';
import type { Engine } from '../engine/engine.js';
import { FileGuard } from '../files/guard.js';
import { stopIfInterrupted } from '../engine/interruption.js';
import type { JobOptions } from '../engine/job.js';
import { makerOfFactors, readHeading } from '../engine/project.js';
import { digestOf } from './response/digest.js';
import { digestOfSection } from './response/project-store.js';
import { conventionSection, isSavedByApp } from './project-contents.js';

/** An empty section. The factors came with an answer, so the next such job may replace them. */
const REPLACEABLE = 'factors/replaceable';

export interface SavedFactors {
  summary: FactorSummary;
  /** The name that the earlier project was kept under. */
  backup?: string;
}

interface FactorsOptions extends JobOptions {
  engine: Engine;
  jobForecast?: Forecast;
  convention?: Convention;
}

/**
 * Factors into a project, and gives it open: by its name it might be another job's by then. A study
 * that asks questions keeps the responses there, and uses the factors if they are its own. It gets
 * nothing from a project whose factors or body the user saved on purpose.
 */
export async function factorsIn(
  path: string,
  { body, questions }: Study,
  settings: Settings,
  { engine, signal, onProgress, jobForecast, convention }: FactorsOptions,
): Promise<{ reader: ProjectReader; saved?: SavedFactors } | undefined> {
  const isAdding = questions.length > 0;
  if (isAdding && isProjectFile(path)) {
    const reader = ProjectReader.open(path);
    let isOwn = false;
    try {
      isOwn = hasFactorsOf(reader, { body, settings });
      if (isOwn) return { reader };
      if (!takesFactors(reader)) return undefined;
    } finally {
      if (!isOwn) reader.close();
    }
  }
  const writer = ProjectWriter.create(path);
  try {
    const summary = await engine.factorInto(writer, body, settings, {
      signal,
      onProgress,
      jobForecast,
    });
    const { name, bytes } = conventionSection(convention);
    writer.write(name, bytes);
    if (isAdding) writer.write(REPLACEABLE, new Uint8Array());
    await stopIfInterrupted(signal);
    return withNameLock(path, () => {
      new FileGuard().allow(path, 'project');
      const isCarried = isAdding && isProjectFile(path) && carryResponses(path, writer);
      const backup = isCarried ? undefined : keepAppWork(path);
      writer.commit();
      const reader = ProjectReader.open(path);
      if (reader.identity === writer.identity) return { reader, saved: { summary, backup } };
      reader.close();
      throw new InputError(`Another program replaced ${path} as soon as it was written.`);
    });
  } finally {
    writer.discard();
  }
}

function hasFactorsOf(
  reader: ProjectReader,
  own: { body: Study['body']; settings: Settings },
): boolean {
  if (!reader.has('factors') || !hasPresentNumerics(makerOfFactors(reader))) return false;
  const kept = readHeading(reader);
  return (
    kept.settings.frequency === own.settings.frequency &&
    digestOf({ ...kept, questions: [] }) === digestOf({ ...own, questions: [] })
  );
}

function takesFactors(reader: ProjectReader): boolean {
  return !isSavedByApp(reader) && (!reader.has('factors') || reader.has(REPLACEABLE));
}

/** Tells whether that was all the work in the earlier project. */
function carryResponses(path: string, writer: ProjectWriter): boolean {
  return reading(path, (reader) => {
    for (const { name } of reader.entries)
      if (digestOfSection(name) !== undefined) writer.write(name, reader.read(name));
    return !isSavedByApp(reader);
  });
}
