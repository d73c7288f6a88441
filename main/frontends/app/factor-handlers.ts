import { treeGeometry, treeProgress } from '../../../solver/display/tree-display.js';
import type { Handlers } from './handler.js';

export const factorHandlers = {
  getState: (bench) => bench.state,

  factor: (bench) => bench.startRun(),
  cancel: (bench) => bench.cancel(),

  getBodyMesh: (bench) => bench.errands.bodyMesh(bench.requireBody()),

  async getRefinedMesh(bench) {
    const { body, settings } = await bench.solvable();
    return bench.errands.refinedMesh(body, settings);
  },

  exportSurface: (bench, { format, isRefined }) =>
    bench.doTask('Exporting the surface', async ({ signal }) => {
      const { body, settings } = isRefined
        ? await bench.solvable()
        : { body: bench.requireBody(), settings: undefined };
      return bench.errands.exportBody(body, format, settings, signal);
    }),

  getFactoredMesh: (bench) => bench.requireFactorization().patchMesh(),
  getTreeGeometry: ({ run }) => run?.tree && treeGeometry(run.tree),
  getTreeProgress: ({ run }) => run?.tree && treeProgress(run.tree),
} satisfies Partial<Handlers>;
