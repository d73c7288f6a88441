import { basename } from 'node:path';
import { InputError } from '../../common/input-error.js';
import { assignRegion, selectFaces } from '../../geometry/assign-region.js';
import type { Body } from '../../geometry/mesh.js';
import type { Settings } from '../../solver/settings.js';
import { converted } from '../contract/convention.js';
import { readImpedanceTable } from '../tables/impedance-table.js';
import { readTableFile } from '../tables/table-file.js';
import type { Handlers } from './handler.js';
import type { Workbench } from './workbench.js';

function clickedBody(bench: Workbench, bodyId: number): Body {
  if (bench.state.body?.id !== bodyId)
    throw new InputError('The body has changed. Click its faces again.');
  return bench.requireBody();
}

/** Without the entries for regions that the body no longer has. */
export function settingsFor({ mesh: { regionNames } }: Body, settings: Settings): Settings {
  return {
    ...settings,
    regionBoundaries: settings.regionBoundaries?.filter(({ region }) =>
      regionNames.includes(region),
    ),
    localRefinements: settings.localRefinements?.filter(
      (each) => !('region' in each) || regionNames.includes(each.region),
    ),
  };
}

export const materialHandlers = {
  selectFaces: (bench, { bodyId, clicks }) => selectFaces(clickedBody(bench, bodyId).mesh, clicks),

  paintRegion(bench, { bodyId, clicks, name }) {
    const old = clickedBody(bench, bodyId);
    const chosen = selectFaces(old.mesh, clicks);
    const body = assignRegion(old, chosen, name);
    const { regions, regionNames } = old.mesh;
    const { settings } = bench.work;
    // A new region starts with the condition of the one that it was cut from.
    const parent = regionNames[regions[chosen.indexOf(1)]];
    const inherited = settings.regionBoundaries?.findLast(({ region }) => region === parent);
    const regionBoundaries =
      inherited && !regionNames.includes(name)
        ? settings.regionBoundaries?.concat({ ...inherited, region: name })
        : settings.regionBoundaries;
    bench.edit({ body, settings: settingsFor(body, { ...settings, regionBoundaries }) });
  },

  readImpedanceTable(bench, { token, convention }) {
    const { path, isUpload } = bench.grants.get(token, 'read');
    const table = readTableFile(path, readImpedanceTable).map((row) => converted(row, convention));
    bench.tableFiles.add(table, { path: isUpload ? basename(path) : path, convention });
    return table;
  },
} satisfies Partial<Handlers>;
