import { once } from 'node:events';
import type { Command } from 'commander';
import * as z from 'zod';
import { InputError } from '../../../common/input-error.js';
import type { Session } from '../app/session.js';
import { dataFolder } from '../app/data-folder.js';
import { ProjectFolder } from '../server/project-folder.js';
import { memoryOption, numberOption, threadsOption, type ResourceOptions } from './options.js';
import { printLines, printNote } from './terminal.js';

interface ServeOptions extends ResourceOptions {
  port?: number;
  folder?: string;
}

const error = 'A port is a whole number from 0 to 65535.';
const portSchema = z.int({ error }).min(0, { error }).max(65535, { error });

export function addServeCommand(program: Command, signal: AbortSignal): void {
  program
    .command('serve')
    .description('serve the app to a browser on this machine, or through an SSH tunnel')
    .argument('[project]', 'a project or a mesh file to open')
    .addOption(numberOption('--port <number>', 'the port (default: any free one)', portSchema))
    .option('--folder <folder>', 'where Save As writes (default: the working directory)')
    .addOption(threadsOption())
    .addOption(memoryOption())
    .action((project: string | undefined, options: ServeOptions) =>
      serve(project, options, signal),
    );
}

async function serve(
  project: string | undefined,
  { port = 0, folder = '.', threads, memory }: ServeOptions,
  signal: AbortSignal,
): Promise<void> {
  const projectFolder = new ProjectFolder(folder);
  const [{ Session }, { startServer }] = await Promise.all([
    import('../app/session.js'),
    import('../server/server.js'),
  ]);
  const session = new Session({ dataFolder: dataFolder(), threads, memoryLimit: memory });
  try {
    if (project !== undefined) await open(session, project);
    const server = await startServer(session, projectFolder, port);
    try {
      await printLines([server.address], signal);
      printNote(`Open that address in a browser. Projects are saved in ${projectFolder.path}.`);
      printNote('Ctrl-C stops the server. The next start offers unsaved work back.');
      if (!signal.aborted) await once(signal, 'abort');
    } finally {
      await server.close();
    }
  } finally {
    await session.close('keep');
  }
}

async function open(session: Session, path: string): Promise<void> {
  const outcome = await session.request('openFile', {
    token: session.grant({ path, use: 'read' }),
  });
  if (!('failure' in outcome)) return;
  const { kind, message } = outcome.failure;
  throw kind === 'refused' ? new InputError(message) : new Error(message);
}
