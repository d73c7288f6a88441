import { fileURLToPath } from 'node:url';

/** The path of a file of this package. It holds from the source and from a bundle, both one folder deep. */
export function packageFile(path: string): string {
  return fileURLToPath(new URL(`../${path}`, import.meta.url));
}

export function distributedFile(name: string): string {
  return packageFile(`dist/${name}`);
}
