// The built app in Chromium, for the tests and for the screenshot.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { chromium } from 'playwright-core';
import { fromRoot } from './commands.js';
import { chromiumPath } from './system-packages.js';

/** WebGL on a machine with no graphics card. */
export const softwareGraphics = ['--use-angle=swiftshader', '--enable-unsafe-swiftshader'];

export function launchChromium() {
  return chromium.launch({ executablePath: chromiumPath(), args: softwareGraphics });
}

/** Runs `echolu serve` in `folder`, where it also keeps its data and its uploads. */
export async function serve(folder, args = [], program = fromRoot('dist/echolu.js')) {
  const child = spawn(process.execPath, [program, 'serve', ...args], {
    cwd: folder,
    env: { ...process.env, ECHOLU_DATA: join(folder, 'data'), TMPDIR: folder },
  });
  let notes = '';
  child.stderr.on('data', (text) => (notes += text));
  const ended = once(child, 'close');
  const [address] = await Promise.race([once(createInterface(child.stdout), 'line'), ended]);
  if (typeof address !== 'string') throw new Error(notes);
  return {
    address,
    /** By default, as Ctrl-C does. Gives the exit status. */
    async stop(signal = 'SIGINT') {
      child.kill(signal);
      return (await ended)[0];
    },
  };
}
