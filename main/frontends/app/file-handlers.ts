import { basename } from 'node:path';
import { InputError } from '../../../common/input-error.js';
import { carryPaint, isPainted } from '../../../geometry/assign-region.js';
import type { Body } from '../../../geometry/mesh.js';
import { isShapeText } from '../../../geometry/shapes/parse-shape.js';
import { isProjectFile, looksLikeProject } from '../../../solver/storage/project-reader.js';
import { METRES_PER_UNIT } from '../../contract/units.js';
import { afterImport, afterOtherParts, inOtherUnit, scaledSource } from './body-changes.js';
import { examples } from './examples.js';
import type { Handlers } from './handler.js';
import { settingsFor } from './material-handlers.js';
import { sourceWithoutPart, sourceWithPart } from './parts.js';
import { hasIdentity, openWork } from './work-file.js';
import { emptyWork } from './work.js';
import type { Workbench } from './workbench.js';
import { canStandIn, standIn, withContents, type KeptSource } from './kept-source.js';

/** The source comes back with the bytes of its files. */
function readBody(
  bench: Workbench,
  given: KeptSource,
): Promise<{ body: Body; source: KeptSource }> {
  return bench.doTask(`Reading ${basename(given.source)}`, async ({ signal }) => {
    const source = withContents(given);
    return { body: await bench.errands.loadBody(source, signal), source };
  });
}

function requireSource(bench: Workbench): KeptSource {
  const [body, { source }] = [bench.requireBody(), bench.work];
  if (!source && !canStandIn(body))
    throw new InputError('This project does not keep its mesh file. Import the mesh again.');
  return source ?? standIn(body);
}

/** The body keeps its name, and its painted regions. */
async function reread(
  bench: Workbench,
  changed: KeptSource,
): Promise<{ body: Body; source: KeptSource }> {
  const { body, source } = await readBody(bench, changed);
  return {
    body: carryPaint(bench.requireBody(), { ...body, name: bench.requireBody().name }),
    source,
  };
}

async function changeParts(bench: Workbench, changed: KeptSource, label: string): Promise<void> {
  const [old, shown] = [requireSource(bench), bench.requireBody()];
  const unpainted = isPainted(shown) ? (await readBody(bench, old)).body : shown;
  const { body, source } = await readBody(bench, changed);
  const changes = afterOtherParts({ ...bench.work, body: shown, source: old }, unpainted, body);
  bench.edit({ source, ...changes }, label);
}

function isReplaced({ work: { file } }: Workbench): boolean {
  return !!file && isProjectFile(file.path) && !hasIdentity(file);
}

export const fileHandlers = {
  newProject: (bench) => bench.doTask('Closing', () => bench.clear()),
  restoreWork: (bench, { id }) => bench.doTask('Restoring', () => bench.restore(id)),
  discardWork: (bench, { id }) => bench.recovery.discard(id),

  async openExample(bench, { id }) {
    const example = examples.find((known) => known.id === id);
    if (!example) throw new InputError('There is no such example.');
    const { body, source } = await readBody(bench, example.body);
    await bench.replace({
      ...emptyWork(example.settings),
      body: { ...body, name: example.name },
      source,
      forms: example.forms ?? {},
    });
  },

  isProject: (bench, { token }) => looksLikeProject(bench.grants.get(token, 'read').path),
  isProjectReplaced: isReplaced,

  async openFile(bench, { token }) {
    const { path, isUpload } = bench.grants.get(token, 'read');
    if (looksLikeProject(path)) {
      await bench.doTask(`Opening ${basename(path)}`, () => {
        const work = openWork(bench.engine, path);
        return bench.replace(isUpload ? { ...work, file: undefined, name: basename(path) } : work);
      });
    } else {
      const given = { source: path, isUpload };
      // A file of several fish opens on its first, and the Body step chooses another.
      const read = await readBody(bench, given).catch((error: unknown) => {
        if (!(error instanceof InputError) || error.remedy?.setting !== 'outline') throw error;
        return readBody(bench, { ...given, outline: String(error.remedy.value) });
      });
      const { work } = bench;
      bench.edit({ ...read, ...afterImport(work, read.body) }, work.body && 'the import');
      bench.follow({
        panels: work.forms.panels && { ...work.forms.panels, step: 'body', view: 'body' },
      });
    }
  },

  addFile(bench, { token }) {
    const { path, isUpload } = bench.grants.get(token, 'read');
    const source = sourceWithPart(requireSource(bench), path);
    return changeParts(bench, { ...source, ...(isUpload && { isUpload }) }, 'the added file');
  },

  addShape(bench, { text }) {
    // Any other text would be a path, which a page may not name.
    const shape = isShapeText(text) ? text : `shape:${text}`;
    return changeParts(bench, sourceWithPart(requireSource(bench), shape), 'the added shape');
  },

  removePart(bench, { part }) {
    const source = sourceWithoutPart(bench.requireBody(), requireSource(bench), part);
    return changeParts(bench, source, 'the removal of a part');
  },

  async setUnit(bench, { unit }) {
    const [{ report }, old] = [bench.requireBody(), requireSource(bench)];
    const ratio = METRES_PER_UNIT[unit] / METRES_PER_UNIT[old.unit ?? report.fileUnit ?? 'm'];
    const read = await reread(bench, { ...scaledSource(old, ratio), unit });
    bench.edit({ ...read, ...inOtherUnit(bench.work, ratio) }, 'the unit');
  },

  async setShapeOptions(bench, options) {
    const { source: path, others, contents, unit, isUpload } = requireSource(bench);
    const { body, source } = await reread(bench, {
      source: path,
      others,
      contents,
      unit,
      isUpload,
      ...options,
    });
    bench.edit(
      { body, source, settings: settingsFor(body, bench.work.settings, bench.work) },
      'the shape',
    );
  },

  async save(bench, { token }) {
    const { work } = bench;
    bench.requireBody();
    const path = token === undefined ? work.file?.path : bench.grants.get(token, 'write').path;
    if (path === undefined) throw new InputError('Choose where to save the project.');
    bench.guard.allow(path, 'project');
    if (token === undefined && isReplaced(bench))
      throw new InputError(
        `Another program has written ${basename(path)} since it was opened. Use Save as, to replace it or to choose another name.`,
      );
    await bench.save(path);
  },
} satisfies Partial<Handlers>;
