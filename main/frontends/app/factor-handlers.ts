import { treeGeometry, treeProgress } from '../../../solver/display/tree-display.js';
import type { Handlers } from './handler.js';
import { settingsFor } from './material-handlers.js';
import { sameSettings } from './workbench.js';

export const factorHandlers = {
  getState: (bench) => bench.state,

  setSettings(bench, { settings: given }) {
    const { body } = bench.work;
    const settings =
      body && (body.report.groups ?? body.report.materials)
        ? settingsFor(body, given, bench.work)
        : given;
    if (!sameSettings(settings, bench.work.settings)) bench.edit({ settings }, 'a setting');
  },

  factor: (bench) => bench.startRun(),
  cancel: (bench) => bench.cancel(),

  getBodyMesh: (bench) => bench.errands.bodyMesh(bench.requireBody()),

  async getRefinedMesh(bench) {
    const [body, { settings }] = [bench.requireBody(), bench.work];
    await bench.errands.forecast(body, settings, bench.engine);
    return bench.errands.refinedMesh(body, settings);
  },

  exportSurface: (bench, { format, isRefined }) =>
    bench.doTask('Exporting the surface', async ({ signal }) => {
      const [body, settings] = [bench.requireBody(), isRefined ? bench.work.settings : undefined];
      if (settings) await bench.errands.forecast(body, settings, bench.engine);
      return bench.errands.exportBody(body, format, settings, signal);
    }),

  getFactoredMesh: (bench) => bench.requireFactorization().patchMesh(),
  getTreeGeometry: ({ run }) => run?.tree && treeGeometry(run.tree),
  getTreeProgress: ({ run }) => run?.tree && treeProgress(run.tree),
} satisfies Partial<Handlers>;
