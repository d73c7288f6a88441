import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { projectRoot } from './project-root.js';

export type Fixture =
  | `${'sphere' | 'rod' | 'painted'}-v1`
  | `${'factors' | 'fluid' | 'response' | 'bands' | 'pulse' | 'app'}-v2`;

/** Projects saved by earlier releases. They are never written again. */
export function fixturePath(name: Fixture): string {
  return join(projectRoot, 'test/fixtures', `${name}.echolu`);
}

/** A CSV that the release of format 2 exported from one of them. */
export function releasedExport(name: string): string {
  return readFileSync(join(projectRoot, 'test/fixtures/version-2', `${name}.csv`), 'utf8');
}
