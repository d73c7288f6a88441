import type { FactorSummary, Forecast } from '../../solver/report.js';
import type { Settings } from '../../solver/settings.js';
import { isProjectFile } from '../../solver/storage/project-reader.js';
import { ProjectWriter } from '../../solver/storage/project-writer.js';
import { keepAppWork } from '../backup.js';
import type { Study } from '../contract/study.js';
import type { Engine } from '../engine.js';
import { stopIfInterrupted } from '../jobs/interruption.js';
import type { JobOptions } from '../jobs/job.js';
import { readHeading } from '../jobs/project.js';
import { digestOf } from '../response/digest.js';
import { reading } from '../response/project-store.js';

/** Factors into a project. A study that asks questions uses the factors there, if they are its own. */
export async function factorsIn(
  path: string,
  { body, questions }: Study,
  settings: Settings,
  { engine, signal, onProgress, outlook }: JobOptions & { engine: Engine; outlook?: Forecast },
): Promise<{ summary: FactorSummary; backup?: string } | undefined> {
  const isOwn = (): boolean =>
    reading(path, (reader) => {
      const kept = reader.has('factors') ? readHeading(reader) : undefined;
      return (
        kept?.settings.frequency === settings.frequency &&
        digestOf({ ...kept, questions: [] }) === digestOf({ body, settings, questions: [] })
      );
    });
  if (questions.length > 0 && isProjectFile(path) && isOwn()) return undefined;
  const writer = ProjectWriter.create(path);
  try {
    const summary = await engine.factorInto(writer, body, settings, {
      signal,
      onProgress,
      outlook,
    });
    await stopIfInterrupted(signal);
    const backup = keepAppWork(path);
    writer.commit();
    return { summary, backup };
  } finally {
    writer.discard();
  }
}
