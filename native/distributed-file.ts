import { fileURLToPath } from 'node:url';

/** The path of a built file. This holds from the source and from a bundle, both one folder deep. */
export function distributedFile(name: string): string {
  return fileURLToPath(new URL(`../dist/${name}`, import.meta.url));
}
