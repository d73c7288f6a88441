// A copy of unsaved work: a small project with all but the factors, and another with those alone.
import { statSync } from 'node:fs';
import { basename, join } from 'node:path';
import * as z from 'zod';
import { jsonBytes, readJson } from '../../../solver/project/json.js';
import { ProjectWriter } from '../../../solver/storage/project-writer.js';
import type { RecoverableWork } from '../../contract/state.js';
import type { Engine } from '../../engine/engine.js';
import { hasIdentity, openWork, workSections } from './work-file.js';
import { nameOf, titleOf, type Work } from './work.js';
import { reading } from '../../../solver/storage/project-reader.js';

const originSchema = z.object({
  name: z.string(),
  /** The project that Save would write to. */
  file: z.object({ path: z.string(), identity: z.string() }).optional(),
  factors: z.enum(['none', 'file', 'copy']),
  isBodyFactored: z.boolean(),
});
type Origin = z.infer<typeof originSchema>;

const workPath = (folder: string): string => join(folder, 'work.echolu');
export const factorsPath = (folder: string): string => join(folder, 'factors.echolu');

export function writeWork(folder: string, work: Work, factors: Origin['factors']): void {
  const { file, body, factorization } = work;
  const origin: Origin = {
    name: nameOf(work),
    file: file && { path: file.path, identity: file.identity },
    factors,
    isBodyFactored: body === factorization?.body,
  };
  ProjectWriter.saveSections(workPath(folder), [
    { name: 'origin', bytes: jsonBytes(origin) },
    ...workSections({ ...work, factorization: undefined }),
  ]);
}

export function describeWork(folder: string): RecoverableWork {
  const { name, factors } = readOrigin(folder);
  return {
    id: basename(folder),
    name: titleOf(name),
    time: statSync(workPath(folder)).mtimeMs,
    hasFactorization: factors === 'copy',
  };
}

/** If the user's project has been moved or replaced since, the work comes back without it. */
export function readWork(engine: Engine, folder: string): Work {
  const { name, file, factors, isBodyFactored } = readOrigin(folder);
  const kept: Work = { ...openWork(engine, workPath(folder)), name, file: undefined };
  const origin = file && hasIdentity(file) ? file : undefined;
  const saved = origin && factors === 'file' ? openWork(engine, origin.path) : undefined;
  const factorization =
    factors === 'copy' ? engine.open(factorsPath(folder)) : saved?.factorization;
  return {
    ...kept,
    factorization,
    body: factorization && isBodyFactored ? factorization.body : kept.body,
    file: saved?.file ?? origin,
  };
}

function readOrigin(folder: string): Origin {
  return reading(workPath(folder), (reader) => readJson(reader, 'origin', originSchema));
}
