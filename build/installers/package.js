// Builds this system's installers. With --layout: only the unpacked Linux app, around a placeholder for Electron.
import { mkdirSync, writeFileSync } from 'node:fs';
import { fromRoot, root } from '../commands.js';
import { prepare } from '../prepare.js';
import { afterPack } from './after-pack.js';
import { config, fuses } from './config.js';

/** Runs this Node where it is asked to be Node, and else prints what Electron would be given. */
function placeholderRuntime() {
  const folder = fromRoot('output/placeholder');
  mkdirSync(`${folder}/resources`, { recursive: true });
  const script = `#!/bin/sh\n[ "$ELECTRON_RUN_AS_NODE" ] && exec '${process.execPath}' "$@"\necho window "$@"\n`;
  writeFileSync(`${folder}/electron`, script, { mode: 0o755 });
  return folder;
}

await prepare();
const { build } = await import('electron-builder');
const isLayout = process.argv.includes('--layout');
await build({
  projectDir: root,
  ...(isLayout && { linux: ['dir'] }),
  config: {
    ...config,
    afterPack: (context) => afterPack(context, isLayout ? undefined : fuses),
    ...(isLayout && { electronDist: placeholderRuntime() }),
    // A deb must name one. electron-builder finds it by itself only in a clone from GitHub.
    ...(process.env.ECHOLU_HOMEPAGE && {
      extraMetadata: { homepage: process.env.ECHOLU_HOMEPAGE },
    }),
  },
});
