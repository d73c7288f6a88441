// What passes between the submitting process and its tasks, through the store's folder.
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod';
import { InputError } from '../../common/input-error.js';
import { bodySections, readBody } from '../../solver/project/body-sections.js';
import { jsonBytes, readJson } from '../../solver/project/json.js';
import { ProjectReader } from '../../solver/storage/project-reader.js';
import { ProjectWriter } from '../../solver/storage/project-writer.js';
import { settingsSchema } from '../contract/factorization.js';
import { questionSchema } from '../contract/question.js';
import type { Engine } from '../engine.js';
import { writeExport } from '../write-export.js';
import { solveFrequency, type SweepJob } from './sweep-job.js';
import type { SweepStore } from './sweep-store.js';

const jobPath = (store: SweepStore): string => join(store.path, 'job');
const refusalPath = (store: SweepStore): string => join(store.path, 'refusal.txt');

/** Tasks read this and not the user's files, which may change while the tasks wait. */
export function writeJob(store: SweepStore, { body, settings, question }: SweepJob): void {
  rmSync(refusalPath(store), { force: true });
  const writer = ProjectWriter.create(jobPath(store));
  try {
    for (const { name, bytes } of bodySections(body)) writer.write(name, bytes);
    writer.write('sweep', jsonBytes({ settings, question }));
    writer.commit();
  } finally {
    writer.discard();
  }
}

function readJob(store: SweepStore): SweepJob {
  const schema = z.object({
    settings: settingsSchema.omit({ frequency: true }),
    question: questionSchema,
  });
  const reader = ProjectReader.open(jobPath(store));
  try {
    return { body: readBody(reader), ...readJson(reader, 'sweep', schema) };
  } finally {
    reader.close();
  }
}

export async function runTask(
  engine: Engine,
  store: SweepStore,
  frequencies: number[],
  signal: AbortSignal,
): Promise<void> {
  const job = readJob(store);
  for (const frequency of frequencies.filter((each) => !store.read(each))) {
    const result = await solveFrequency(engine, job, frequency, signal).catch((error: unknown) => {
      if (error instanceof InputError) writeExport(refusalPath(store), Buffer.from(error.message));
      throw error;
    });
    store.write(frequency, result);
  }
}

/** More memory or time would not mend an input that a task has refused. */
export function throwIfRefused(store: SweepStore): void {
  const path = refusalPath(store);
  if (existsSync(path)) throw new InputError(readFileSync(path, 'utf8'));
}
