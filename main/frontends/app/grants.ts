import { randomUUID } from 'node:crypto';
import { dirname, resolve, sep } from 'node:path';
import { InputError } from '../../../common/input-error.js';
import type { FileToken } from '../../contract/state.js';

export interface Grant {
  path: string;
  use: 'read' | 'write';
  /** A copy that a browser sent, which goes when the session does: Save must ask where to write. */
  isUpload?: boolean;
}

/** The files that the user has picked. Only a door can add one, and a page has nothing but tokens. */
export class Grants {
  private readonly grants = new Map<FileToken, Grant>();

  add(grant: Grant): FileToken {
    const path = resolve(grant.path);
    for (const [token, known] of this.grants) {
      if (known.path === path && known.use === grant.use) return token;
    }
    const token = randomUUID();
    this.grants.set(token, { ...grant, path });
    return token;
  }

  /** The user knows an upload by its name alone. */
  withoutUploadFolders(message: string): string {
    return [...this.grants.values()]
      .filter(({ isUpload }) => isUpload)
      .reduce((text, { path }) => text.replaceAll(dirname(path) + sep, ''), message);
  }

  get(token: FileToken, use: Grant['use']): Grant {
    const grant = this.grants.get(token);
    if (grant?.use !== use)
      throw new InputError('That file was not picked for this. Choose it again.');
    return grant;
  }
}
