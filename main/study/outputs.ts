// The files of a study: reserved before it runs, and written after.
import { dirname, format, parse } from 'node:path';
import { errorCode } from '../../common/file-errors.js';
import { resolveDestination } from '../../solver/storage/destination.js';
import type { FileGuard } from '../files/guard.js';
import type { Frame } from './response/frames.js';
import { frdFiles } from '../files/writers/frd.js';
import { filesOf, formatOf, suffixesOf } from '../files/writers/writers.js';
import type { StudyDocument } from './document.js';
import type { Result } from '../observables/result.js';
import { studyText } from './study-file.js';
import { operatedSum } from './response/operated.js';

/** Tells the guard of every file that the study names. */
export function reserveFiles(guard: FileGuard, { body, project, outputs }: StudyDocument): void {
  if (body) guard.addInputs(body.source, ...(body.others ?? []));
  if (project !== undefined && body) guard.reserve(project, 'project');
  else if (project !== undefined) guard.addInputs(project);
  for (const { question, file } of outputs) {
    if (file === undefined) continue;
    const kind = formatOf(file);
    for (const suffix of new Set(suffixesOf(kind, question)))
      guard.reserve(withSuffix(file, suffix), kind);
  }
}

/** Only a solve tells that a point lies in the body, which FRD cannot hold. The first one is enough. */
export function requireLevels({ outputs }: StudyDocument, { datasets }: Frame): void {
  for (const [at, { file, question }] of outputs.entries())
    if (formatOf(file) === 'frd') frdFiles(operatedSum(datasets[at], question));
}

export async function saveStudy(
  guard: FileGuard,
  document: StudyDocument,
  path?: string,
): Promise<void> {
  if (path !== undefined) await guard.write(path, 'toml', [studyText(document, dirname(path))]);
}

/** Gives the names of any files that it wrote in place of `path`. */
export async function writeResult(
  guard: FileGuard,
  result: Result,
  path: string,
  signal?: AbortSignal,
): Promise<string[]> {
  const others: string[] = [];
  const kind = formatOf(path);
  for (const { suffix, pieces } of await filesOf(result, kind, parse(path).name)) {
    await guard.write(withSuffix(path, suffix), kind, pieces, signal);
    if (suffix) others.push(withSuffix(path, suffix));
  }
  return others;
}

/**
 * Files come before streams, which may block. Neither one output's failure nor a reader that has
 * all it wants, such as `head`, keeps the others from being written.
 */
export async function forEachOutput(
  { outputs }: StudyDocument,
  write: (index: number, file?: string) => Promise<unknown>,
  signal?: AbortSignal,
): Promise<void> {
  const places = outputs.map(({ file }, index) => ({ file, index, rank: isFile(file) ? 0 : 1 }));
  const failures: unknown[] = [];
  for (const { index, file } of places.sort((a, b) => a.rank - b.rank)) {
    signal?.throwIfAborted();
    await write(index, file).catch((error: unknown) => {
      if (errorCode(error) !== 'EPIPE') failures.push(error);
    });
  }
  if (failures.length > 0) throw failures[0];
}

/** As against a stream or a device. */
export function isFile(path?: string): path is string {
  try {
    return path !== undefined && resolveDestination(path).kind === 'file';
  } catch {
    return false;
  }
}

function withSuffix(path: string, suffix: string): string {
  const { dir, name, ext } = parse(path);
  return suffix ? format({ dir, name: name + suffix, ext }) : path;
}
