import { basename } from 'node:path';
import { InputError } from '../../common/input-error.js';
import { assignRegion, selectFaces } from '../../geometry/assign-region.js';
import type { Body } from '../../geometry/mesh.js';
import type { Boundary, Settings } from '../../solver/settings.js';
import { tableOf } from '../contract/boundary-text.js';
import type { RequestOf } from '../contract/requests.js';
import { boundaryFrom } from '../tables/boundary-table.js';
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

function boundaryFromFile(
  bench: Workbench,
  { token, convention, kind }: RequestOf<'readBoundaryTable'>,
): { boundary: Boundary; warnings: string[] } {
  const warnings: string[] = [];
  const { path, isUpload } = bench.grants.get(token, 'read');
  const boundary = boundaryFrom({ file: path, kind }, convention, (warning) =>
    warnings.push(warning),
  );
  const table = tableOf(boundary);
  if (table) bench.tableFiles.add(table, { path: isUpload ? basename(path) : path, convention });
  return { boundary, warnings };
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
    bench.edit(
      { body, settings: settingsFor(body, { ...settings, regionBoundaries }) },
      'the painting',
    );
  },

  readBoundaryTable: boundaryFromFile,

  readImpedanceTable(bench, request) {
    const { boundary } = boundaryFromFile(bench, { ...request, kind: 'impedance' });
    return typeof boundary === 'object' && 'table' in boundary ? boundary.table : [];
  },
} satisfies Partial<Handlers>;
