import { basename, extname } from 'node:path';
import type { Body } from '../../../geometry/mesh.js';
import type { Settings } from '../../../solver/settings.js';
import type { Forms } from '../../contract/page.js';
import type { KeptSource } from './kept-source.js';
import type { Factorization } from '../../engine/factorization.js';
import type { KeptResult } from './results/kept-result.js';

/** All that the user sets. An edit makes a new one, and undo, reload, recovery and Save take it whole. */
export interface AppStudy {
  readonly body?: Body;
  /** Where the body was read from, while that is known. */
  readonly source?: KeptSource;
  readonly settings: Settings;
  readonly forms: Readonly<Forms>;
}

/** A study and what was computed from it, which is what a project file keeps. */
export interface Work extends AppStudy {
  /** Its own body and settings may be older than those above. */
  factorization?: Factorization;
  results: KeptResult[];
  file?: SavedFile;
  /** The name of a project that a browser sent, or that was recovered, which has no file to save to. */
  name?: string;
}

/** A project file, and what it already holds. */
export interface SavedFile extends Partial<
  Pick<Work, 'factorization' | 'body' | 'results' | 'source'>
> {
  path: string;
  identity: string;
  /** An earlier release put the mesh's folder in it, so it is written anew. */
  namesFolder?: boolean;
}

export function emptyWork(settings: Settings): Work {
  return { settings, results: [], forms: {} };
}

export function nameOf({ file, name, body }: Work): string {
  return file ? basename(file.path) : (name ?? body?.name ?? 'Untitled');
}

export function titleOf(name: string): string {
  return basename(name, extname(name));
}
