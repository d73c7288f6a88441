import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { findDesktop } from '../../build/electron-runtime.js';
import { scratchFolder } from '../support/scratch-folder.js';

test('with no display, npm start does not download the runtime', () => {
  const download = vi.fn();
  expect(findDesktop({ SSH_CONNECTION: 'yes' }, download).obstacle).toMatch(/no display/);
  expect(download).not.toHaveBeenCalled();
});

test.runIf(process.platform === 'linux')('npm start takes only a runtime that runs', () => {
  const download = vi.fn();
  const env = { DISPLAY: 'any', ELECTRON_OVERRIDE_DIST_PATH: scratchFolder() };
  const runtime = join(env.ELECTRON_OVERRIDE_DIST_PATH, 'electron');
  expect(findDesktop(env, download).obstacle).toMatch(/not installed/);
  writeFileSync(runtime, '#!/bin/sh\nexit 127\n', { mode: 0o755 });
  expect(findDesktop(env, download).obstacle).toMatch(/cannot run/);
  writeFileSync(runtime, '#!/bin/sh\n');
  expect(findDesktop(env, download)).toEqual({ runtime });
  expect(download).not.toHaveBeenCalled();
});
