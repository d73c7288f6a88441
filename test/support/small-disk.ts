import { execFileSync, spawnSync } from 'node:child_process';
import { onTestFinished, type TestContext } from 'vitest';
import { scratchFolder } from './scratch-folder.js';

/** A real file system of this size, for the running test. Mounting one takes root on Linux. */
export function smallDisk(megabytes: number, skip: TestContext['skip']): string {
  const folder = scratchFolder();
  const { status } = spawnSync('mount', [
    '-t',
    'tmpfs',
    '-o',
    `size=${megabytes}m`,
    'none',
    folder,
  ]);
  skip(status !== 0, 'This user cannot mount a file system');
  onTestFinished(() => void execFileSync('umount', ['--lazy', folder]));
  return folder;
}
