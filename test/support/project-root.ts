import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

function enclosingPackage(path: string): string {
  const folder = dirname(path);
  if (folder === path) throw new Error(`No package.json lies above ${import.meta.url}.`);
  return existsSync(join(folder, 'package.json')) ? folder : enclosingPackage(folder);
}

/** Searched for, because the benchmark runs this module from its bundle in dist/. */
export const projectRoot = enclosingPackage(fileURLToPath(import.meta.url));
