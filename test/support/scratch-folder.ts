import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, onTestFinished } from 'vitest';

/** An empty folder that is removed when the running test ends. */
export function scratchFolder(): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'echolu-test-')));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** One for all the tests of a file. */
export function sharedScratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'echolu-test-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
