import { lstatSync, statSync, type Stats } from 'node:fs';
import { join, resolve } from 'node:path';
import { InputError } from '../../../common/input-error.js';
import { explainingFailure } from '../../../common/file-errors.js';
import { projectFileName } from '../../contract/file-kinds.js';

/** The one folder in which a browser may save a project. */
export class ProjectFolder {
  readonly path: string;

  constructor(path: string) {
    this.path = resolve(path);
    const stats = explainingFailure('read', path, () => statSync(path, { throwIfNoEntry: false }));
    if (!stats?.isDirectory()) throw new InputError(`There is no folder ${path}.`);
  }

  has(name: unknown): boolean {
    return this.find(name).stats !== undefined;
  }

  targetOf(name: unknown): string {
    const { path, stats } = this.find(name);
    // A link would lead the writing out of the folder.
    if (stats && !stats.isFile()) {
      throw new InputError(`${path} is a link or a folder. Choose another name.`);
    }
    return path;
  }

  private find(name: unknown): { path: string; stats?: Stats } {
    const text = typeof name === 'string' ? name.trim() : '';
    if (!/^[^.]/.test(text) || /[/\\:\p{Cc}]/u.test(text)) {
      throw new InputError('Give the project a plain name, with no / \\ : or leading dot.');
    }
    const path = join(this.path, projectFileName(text));
    const stats = explainingFailure('write', path, () =>
      lstatSync(path, { throwIfNoEntry: false }),
    );
    return { path, stats };
  }
}
