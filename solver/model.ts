// All that a study's body and surroundings fix, whatever the frequency.
import type { Body, Mesh } from '../geometry/mesh.js';
import { mergePanels } from '../geometry/remesh/panels.js';
import type { Remeshed } from '../geometry/remesh/remesh.js';
import { restoreQuadrics } from '../geometry/smooth/restore-quadrics.js';
import type { Vector } from '../geometry/vector.js';
import { holdsFluid, isSheetBoundary } from './equation/conditions.js';
import { layoutOf, type Layout, type LayoutSettings } from './layout/layout.js';
import { cavitiesOf } from './surface/cavities.js';
import { mergeMeshes } from '../geometry/merge-meshes.js';
import { isPassed } from './layout/arrangement.js';
import { skinsOf } from './layout/cut.js';
import { narrowestChannel, type Channel } from './surface/channels.js';
import { isElastic } from './boundaries/boundary.js';

/** A smaller mesh is solved in seconds as it is, and so is one that would keep most of its facets. */
const [FEWEST_TRIANGLES_MERGED, LEAST_SHARE_MERGED] = [4000, 0.3];

/** Of the facets. A horn in its cabinet walls in a few per cent of them, and a vented box most. */
const MOST_SHALLOW_SHARE = 0.15;

/** Those of four octaves in which the wave sets the sizes. */
const MOST_REMESHINGS = 32;

export interface Model {
  body: Body;
  layout: Layout;
  /** Places in the open medium that are walled in. */
  cavities: Vector[];
  hasCavity: boolean;
  /** Its cavities are as slight as the throat of a horn or the folds of an ear, or hold an absorber. Those seldom amplify an error. */
  isShallow: boolean;
  /** The surface on its cylinders, cones and spheres. Elsewhere than in a cavity their sag is not felt. */
  restored?: ReturnType<typeof restoreQuadrics>;
  /** The same surface, with the facets of each flat panel merged, where that removes many. */
  merged?: Mesh;
  /** With wall losses: where two walls that have them face each other most closely. */
  channel?: Channel;
  /** Remeshings and fits by the sizes that were asked for. Each serves every frequency that asks for the same. */
  remeshing: Map<string, Remeshed | undefined>;
}

/** Refuses a body that does not fit its surroundings. */
export function modelOf(body: Body, settings: LayoutSettings): Model {
  const layout = layoutOf(body, settings);
  const { places: cavities, share } = layout.isInterior
    ? { places: [], share: 1 }
    : cavitiesOf(layout);
  const isBoxed = layout.zones.some((zone) => zone.encloses && !isPassed(zone) && !zone.isGhost);
  const hasCavity = isBoxed || cavities.length > 0;
  const isDamped = !!settings.fills?.some(
    ({ fluid }) => typeof fluid === 'object' && 'porous' in fluid,
  );
  const isSlight = share < MOST_SHALLOW_SHARE && layout.fillers.length === 1;
  const isShallow = hasCavity && (isSlight || (isDamped && !settings.wallLosses));
  const isMesh = body.shape === undefined || body.mesh.curved === undefined;
  const restored = hasCavity && isMesh ? restoreQuadrics(layout.body.mesh) : undefined;
  const { mesh } = layout.body;
  const merged =
    !mesh.curved && mesh.regions.length >= FEWEST_TRIANGLES_MERGED
      ? mergedSkins(layout)
      : undefined;
  const channel = settings.wallLosses ? narrowestChannel(layout) : undefined;
  return {
    body,
    layout,
    cavities,
    hasCavity,
    isShallow,
    restored,
    merged,
    channel,
    remeshing: new Map(),
  };
}

/** A skin with a free sheet stays as it is, since the sheet may cross any of its panels. */
function mergedSkins(layout: Layout): Mesh | undefined {
  const skins = skinsOf(layout.body.mesh, layout);
  const merged = skins.map((skin) =>
    skin.regions.some((zone) => layout.zones[zone].isFree)
      ? undefined
      : mergePanels(skin, layout.mirrors, LEAST_SHARE_MERGED),
  );
  if (merged.every((skin) => !skin)) return undefined;
  return skins.length > 1 ? mergeMeshes(merged.map((skin, at) => skin ?? skins[at])) : merged[0];
}

/** Keeps a remeshing, in place of the oldest once there are many. */
export function keepRemeshing({ remeshing }: Model, sizes: string, made?: Remeshed): void {
  remeshing.set(sizes, made);
  if (remeshing.size > MOST_REMESHINGS) remeshing.delete([...remeshing.keys()][0]);
}

/** Settings with the same key give a body the same model. */
export function modelKey(settings: LayoutSettings): string {
  const {
    boundary,
    regionBoundaries = [],
    fills,
    medium,
    wallLosses,
    planes,
    baffle,
    interior,
  } = settings;
  const roles = [{ region: '', boundary }, ...regionBoundaries].map(({ region, boundary: own }) => {
    const isNamed = holdsFluid(own) || isElastic(own) || own === 'open' || own === 'rigid';
    return [region, isNamed ? own : isSheetBoundary(own)];
  });
  return JSON.stringify([
    roles,
    fills && [fills, medium],
    !!wallLosses,
    planes,
    baffle,
    !!interior,
  ]);
}
