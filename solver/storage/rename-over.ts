import { renameSync } from 'node:fs';
import { errorCode } from '../../common/file-errors.js';
import { ownedName, removeIfPossible } from './scratch-files.js';

/**
 * Puts `source` in the place of `target`. Windows cannot replace a file that is open, but can move
 * it aside, and its readers keep what they had. `rename` is there for tests.
 */
export function renameOver(source: string, target: string, rename = renameSync): void {
  try {
    rename(source, target);
    return;
  } catch (error) {
    if (!['EPERM', 'EACCES', 'EBUSY'].includes(errorCode(error) ?? '')) throw error;
  }
  // No sweep removes this name, since after a crash it may be the only whole copy.
  const aside = `${target}.replaced-${ownedName().slice(-8)}`;
  rename(target, aside);
  try {
    rename(source, target);
  } catch (error) {
    rename(aside, target);
    throw error;
  }
  removeIfPossible(aside);
}
