import { constants, copyFileSync, existsSync, linkSync, realpathSync } from 'node:fs';
import { format, parse } from 'node:path';
import { explainingFailure } from '../../common/file-errors.js';
import { isProjectFile, reading } from '../../solver/storage/project-reader.js';

/**
 * Call it just before a new project replaces `path`. A project that the app saved holds results and
 * painted regions that are nowhere else, so it gets a second name beside it, which is returned.
 */
export function keepAppWork(path: string): string | undefined {
  if (!isProjectFile(path) || !mayHoldWork(path)) return undefined;
  const { dir, name, ext } = parse(path);
  for (let number = 1; ; number++) {
    const backup = format({ dir, name: `${name}.backup${number > 1 ? `-${number}` : ''}`, ext });
    if (existsSync(backup)) continue;
    explainingFailure('write', backup, () => {
      try {
        linkSync(realpathSync(path), backup);
      } catch {
        // FAT and some network disks have no links.
        copyFileSync(path, backup, constants.COPYFILE_EXCL);
      }
    });
    return backup;
  }
}

export function backupNote(path: string, backup: string): string {
  return `${path} held results or other work. That project is kept as ${backup}.`;
}

/** One that cannot be read may be a newer version's. */
function mayHoldWork(path: string): boolean {
  try {
    return reading(
      path,
      (reader) =>
        reader.has('work') || reader.entries.some(({ name }) => name.startsWith('responses/')),
    );
  } catch {
    return true;
  }
}
