import { basename } from 'node:path';
import { InputError } from '../../common/input-error.js';
import { carryPaint } from '../../geometry/assign-region.js';
import type { Body } from '../../geometry/mesh.js';
import { isSameFile } from '../../solver/storage/destination.js';
import { looksLikeProject } from '../../solver/storage/project-reader.js';
import type { Vector } from '../../geometry/vector.js';
import { METRES_PER_UNIT } from '../contract/units.js';
import type { BodySource } from '../engine.js';
import { examples } from './examples.js';
import type { Handlers } from './handler.js';
import { settingsFor } from './material-handlers.js';
import { openWork, saveWork } from './work-file.js';
import type { Work } from './work.js';
import type { Workbench } from './workbench.js';

function readBody(bench: Workbench, source: BodySource): Promise<Body> {
  return bench.doTask(`Reading ${basename(source.source)}`, ({ signal }) =>
    bench.errands.loadBody(source, signal),
  );
}

function requireSource({ work }: Workbench): NonNullable<Work['source']> {
  if (!work.source)
    throw new InputError('A project does not keep its mesh file. Import the mesh again.');
  return work.source;
}

export const fileHandlers = {
  newProject: (bench) => bench.doTask('Closing', () => bench.clear()),
  restoreWork: (bench, { id }) => bench.doTask('Restoring', () => bench.restore(id)),
  discardWork: (bench, { id }) => bench.recovery.discard(id),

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
      let source: NonNullable<Work['source']> = { source: path, isUpload };
      // A file of several fish opens on its first, and the Body step chooses another.
      const body = await readBody(bench, source).catch((error: unknown) => {
        if (!(error instanceof InputError) || error.remedy?.setting !== 'outline') throw error;
        return readBody(bench, (source = { ...source, outline: String(error.remedy.value) }));
      });
      // These belong to the body that was there before.
      const cleared = {
        refinement: undefined,
        localRefinements: undefined,
        regionBoundaries: undefined,
      };
      bench.edit({ body, source, settings: { ...bench.work.settings, ...cleared } });
    }
  },

  async addFile(bench, { token }) {
    const old = requireSource(bench);
    const source = {
      ...old,
      others: [...(old.others ?? []), bench.grants.get(token, 'read').path],
    };
    const body = await readBody(bench, source);
    bench.edit({ body, source, settings: settingsFor(body, bench.work.settings) });
  },

  async setUnit(bench, { unit }) {
    const [{ name, report }, old] = [bench.requireBody(), requireSource(bench)];
    // Lengths that were chosen on the body keep their place on it.
    const ratio = METRES_PER_UNIT[unit] / METRES_PER_UNIT[old.unit ?? report.fileUnit ?? 'm'];
    const scaled = (length: number): number => Number((length * ratio).toPrecision(12));
    const source = { ...old, unit, simplify: old.simplify && scaled(old.simplify) };
    const reread = { ...(await readBody(bench, source)), name };
    const body = carryPaint(bench.requireBody(), reread);
    const { settings } = bench.work;
    const localRefinements = settings.localRefinements?.map((each) =>
      'region' in each
        ? each
        : { ...each, centre: each.centre.map(scaled) as Vector, radius: scaled(each.radius) },
    );
    bench.edit({ body, source, settings: { ...settings, localRefinements } });
  },

  async setShapeOptions(bench, options) {
    const [{ name }, { source: path, others, unit, isUpload }] = [
      bench.requireBody(),
      requireSource(bench),
    ];
    const source = { source: path, others, unit, isUpload, ...options };
    const reread = { ...(await readBody(bench, source)), name };
    const body = carryPaint(bench.requireBody(), reread);
    bench.edit({ body, source, settings: settingsFor(body, bench.work.settings) });
  },

  async save(bench, { token }) {
    const { work } = bench;
    bench.requireBody();
    const path = token === undefined ? work.file?.path : bench.grants.get(token, 'write').path;
    if (path === undefined) throw new InputError('Choose where to save the project.');
    if (
      work.source &&
      [work.source.source, ...(work.source.others ?? [])].some((file) => isSameFile(file, path))
    ) {
      throw new InputError(`Cannot write ${path}: it is the mesh file.`);
    }
    bench.markSaved(
      work,
      await bench.doTask(`Saving ${basename(path)}`, (options) => saveWork(work, path, options)),
    );
  },
} satisfies Partial<Handlers>;
