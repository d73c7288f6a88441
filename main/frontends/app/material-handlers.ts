import { isDeepStrictEqual } from 'node:util';
import { InputError } from '../../../common/input-error.js';
import { assignRegion, selectFaces } from '../../../geometry/assign-region.js';
import type { Body } from '../../../geometry/mesh.js';
import type { Settings } from '../../../solver/settings.js';
import { byRegion } from '../../contract/region-groups.js';
import { statedBoundaries } from '../../contract/stated-materials.js';
import { boundaryFrom } from '../../files/tables/boundary-table.js';
import type { Handlers } from './handler.js';
import type { Workbench } from './workbench.js';

function clickedBody(bench: Workbench, bodyId: number): Body {
  if (bench.state.body?.id !== bodyId)
    throw new InputError('The body has changed. Click its faces again.');
  return bench.requireBody();
}

/**
 * With an entry for each region that has a condition of its own, since the page lists regions, and
 * none for a region that the body no longer has. An entry that came from the body's file or from a
 * group, as things were `before`, follows them.
 */
export function settingsFor(
  body: Body,
  settings: Settings,
  before?: { body?: Body; settings: Settings },
): Settings {
  const { regionBoundaries: given = [], localRefinements } = settings;
  const [old, earlier] = [before?.body, before?.settings.regionBoundaries ?? []];
  const wasStated = before && old ? statedBoundaries(old, before.settings.medium) : [];
  const isAmong = (entries: typeof given, entry: (typeof given)[number]): boolean =>
    entries.some((each) => isDeepStrictEqual(each, entry));
  const fromGroups = earlier
    .filter((entry) => !isAmong(given, entry))
    .flatMap((entry) => (old ? byRegion(old, [entry]) : []));
  const own = byRegion(
    body,
    given.filter((entry) => !isAmong([...wasStated, ...fromGroups], entry)),
  );
  // The user may have set a region back to the condition of the whole body.
  const dropped = wasStated.filter((entry) => !isAmong(given, entry));
  const stated = statedBoundaries(body, settings.medium).filter(
    ({ region }) => ![...own, ...dropped].some((each) => each.region === region),
  );
  const { regionNames } = body.mesh;
  const entries = [...stated, ...own].filter(({ region }) => regionNames.includes(region));
  return {
    ...settings,
    regionBoundaries: entries.length > 0 ? entries : undefined,
    localRefinements:
      localRefinements &&
      byRegion(body, localRefinements).filter(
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
    bench.edit(
      { body, settings: settingsFor(body, { ...settings, regionBoundaries }, bench.work) },
      'the painting',
    );
  },

  readBoundaryTable(bench, { token, convention, kind }) {
    const warnings: string[] = [];
    const table = { file: bench.grants.get(token, 'read').path, kind };
    const boundary = boundaryFrom(table, convention, (warning) => warnings.push(warning));
    return { boundary, warnings };
  },
} satisfies Partial<Handlers>;
