// What passes between the submitting process and its tasks, through the store's folder.
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../../common/input-error.js';
import { bodySections, readBody } from '../../../solver/project/body-sections.js';
import { jsonBytes, readJson } from '../../../solver/project/json.js';
import { ProjectWriter } from '../../../solver/storage/project-writer.js';
import { requestSchema } from '../../contract/study.js';
import type { Engine } from '../../engine/engine.js';
import { writeExport } from '../../files/write-export.js';
import { solveFrame, type FrameJob } from '../response/frames.js';
import type { FolderStore } from '../response/folder-store.js';
import { reading } from '../../../solver/storage/project-reader.js';

const jobPath = (store: FolderStore): string => join(store.path, 'job');
const refusalPath = (store: FolderStore, frequency: number): string =>
  join(store.path, `${frequency}Hz.refusal`);

/** Tasks read this and not the user's files, which may change while the tasks wait. */
export function writeJob(
  store: FolderStore,
  { body, settings, questions }: FrameJob,
  frequencies: number[],
): void {
  for (const frequency of frequencies) rmSync(refusalPath(store, frequency), { force: true });
  ProjectWriter.saveSections(jobPath(store), [
    ...bodySections(body),
    { name: 'study', bytes: jsonBytes({ settings, questions }) },
  ]);
}

function readJob(store: FolderStore): FrameJob {
  return reading(jobPath(store), (reader) => ({
    body: readBody(reader),
    ...readJson(reader, 'study', requestSchema),
  }));
}

export async function runTask(
  engine: Engine,
  store: FolderStore,
  frequencies: number[],
  signal: AbortSignal,
): Promise<void> {
  const job = readJob(store);
  for (const frequency of frequencies.filter((each) => !store.read(each))) {
    const result = await solveFrame(engine, job, frequency, { signal }).catch((error: unknown) => {
      if (error instanceof InputError)
        writeExport(refusalPath(store, frequency), Buffer.from(error.message));
      throw error;
    });
    store.write(frequency, result);
  }
}

/** More memory or time would not mend an input that a task has refused. */
export function throwIfRefused(store: FolderStore, frequencies: number[]): void {
  const path = frequencies.map((frequency) => refusalPath(store, frequency)).find(existsSync);
  if (path !== undefined) throw new InputError(readFileSync(path, 'utf8'));
}
