import { basename } from 'node:path';
import { InputError } from '../../solver/input-error.js';
import type { Body } from '../../solver/mesh/mesh.js';
import { isSameFile } from '../../solver/storage/destination.js';
import { looksLikeProject } from '../../solver/storage/project-reader.js';
import type { BodySource } from '../engine.js';
import { defaultSettings, examples } from './examples.js';
import type { Handlers } from './handler.js';
import { openWork, saveWork } from './work-file.js';
import type { Workbench } from './workbench.js';

function readBody(bench: Workbench, source: BodySource): Promise<Body> {
  return bench.doTask(`Reading ${basename(source.source)}`, ({ signal }) =>
    bench.errands.loadBody(source, signal),
  );
}

export const fileHandlers = {
  newProject: (bench) =>
    bench.doTask('Closing', () => bench.replace({ settings: defaultSettings, results: [] })),

  async openExample(bench, { id }) {
    const example = examples.find((known) => known.id === id);
    if (!example) throw new InputError('There is no such example.');
    const body = { ...(await readBody(bench, example.body)), name: example.name };
    await bench.replace({ body, source: example.body, settings: example.settings, results: [] });
  },

  async openFile(bench, { token }) {
    const { path, isUpload } = bench.grants.get(token, 'read');
    if (looksLikeProject(path)) {
      await bench.doTask(`Opening ${basename(path)}`, () => {
        const work = openWork(bench.engine, path);
        return bench.replace(isUpload ? { ...work, file: undefined, name: basename(path) } : work);
      });
    } else {
      const source = { source: path, isUpload };
      const body = await readBody(bench, source);
      // These belong to the body that was there before.
      bench.edit({ body, source, settings: { ...bench.work.settings, refinement: undefined } });
    }
  },

  async setUnit(bench, { unit }) {
    const [{ name }, { source }] = [bench.requireBody(), bench.work];
    if (!source)
      throw new InputError('This body is already in metres. Import it again to change its unit.');
    const changed = { ...source, unit };
    bench.edit({ body: { ...(await readBody(bench, changed)), name }, source: changed });
  },

  async save(bench, { token }) {
    const { work } = bench;
    bench.requireBody();
    const path = token === undefined ? work.file?.path : bench.grants.get(token, 'write').path;
    if (path === undefined) throw new InputError('Choose where to save the project.');
    if (work.source && isSameFile(work.source.source, path)) {
      throw new InputError(`Cannot write ${path}: it is the mesh file.`);
    }
    bench.markSaved(
      work,
      await bench.doTask(`Saving ${basename(path)}`, (options) => saveWork(work, path, options)),
    );
  },
} satisfies Partial<Handlers>;
