import { join } from 'node:path';
import { projectRoot } from './project-root.js';

/** Projects saved by earlier releases. They are never written again. */
export function fixturePath(name: 'sphere-v1' | 'rod-v1' | 'painted-v1'): string {
  return join(projectRoot, 'test/fixtures', `${name}.echolu`);
}
