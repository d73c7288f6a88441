import {
  isImpedance,
  isSoft,
  regionBoundaries,
  regionConditions,
  soundOf,
} from '../equation/conditions.js';
import { geometryOf } from '../../geometry/curved-triangle.js';
import type { Body } from '../../geometry/mesh.js';
import { isFixedMesh, shapeTriangleCount } from '../../geometry/shapes/mesh-shape.js';
import { accuracyOf, type Settings } from '../settings.js';
import {
  baseMesh,
  isCurvedShape,
  isDense,
  patchCount,
  shapeEdgeLength,
  type BaseMesh,
} from './base-mesh.js';
import { Clearance } from './clearance.js';
import type { Draft } from './draft.js';
import { quarterWhere, refineAtGaps, refineLocally } from './local-refinement.js';
import { nodesAtOrder, type Patches } from './patches.js';
import { patchesOf } from './pieces.js';
import { Resolution } from './resolution.js';
import { shapeDemands } from './shape-demands.js';
import { SharpEdges } from './sharp-edges.js';
import { cornersOf, subdivide, triangleCorners, triangleSize } from './subdivide.js';
import { estimateUnknowns, type SurfaceSize } from './triangle-sizes.js';
import { modulus } from '../../common/complex.js';
import { isDoubled, type Arrangement, type Zone } from '../layout/arrangement.js';
import { copyCount, withCopies } from '../layout/copies.js';
import { cutToFluid } from '../layout/cut.js';
import { layoutOf, type Layout } from '../layout/layout.js';
import { modelOf, type Model } from '../model.js';
import { fillingsOf, poseProblem } from '../problem.js';
import { surfaceWaves } from './surface-waves.js';
import { structuralSlowness } from '../structure/waves.js';
import { isElastic } from '../boundaries/boundary.js';

/** The share of the accuracy that sharp edges may take. */
const EDGE_SHARE = 0.3;

/** An impedance under this, in ρc, meets a harder one as a soft surface does. */
const NEARLY_SOFT = 0.1;

export interface Discretization extends Patches, Pick<Model, 'hasCavity' | 'isShallow'> {
  arrangement: Arrangement;
  /** See `BaseMesh`. */
  roughness?: number;
  /** What was done to the surface, for the user to know. */
  notes: string[];
}

export function resolutionOf(
  body: Body,
  { zones, spaces, fillers, mirrors }: Layout,
  settings: Settings,
  isCut = false,
): Resolution {
  const problem = poseProblem(body, settings);
  const ofDomain = fillingsOf(problem, fillers).map(
    ({ wavenumber }) => modulus(wavenumber) / problem.wavenumber,
  );
  const waves = surfaceWaves(body, settings);
  const ofStructure = regionBoundaries(settings, body.mesh.regionNames).map((boundary) =>
    structuralSlowness(boundary, soundOf(settings), body.report),
  );
  const slownesses = zones.map(({ region, front, back = front }) =>
    Math.max(
      waves[region].isResolved ? waves[region].slowness : 1,
      ofStructure[region],
      ofDomain[spaces[front]],
      ofDomain[spaces[back]],
    ),
  );
  const isAllDoubled = zones.every(
    ({ isSecond }, zone) => isSecond === true || isDoubled(zones, zone),
  );
  return new Resolution(
    settings,
    slownesses,
    (isCut ? copyCount({ mirrors }) : 1) * (isAllDoubled ? 2 : 1),
  );
}

/** The patches that resolve both the wave and the body's shape. */
export function discretize(
  given: Body,
  settings: Settings,
  model = modelOf(given, settings),
): Discretization {
  const { layout, hasCavity, isShallow } = model;
  const { body } = layout;
  const base = baseMesh(model, resolutionOf(given, layout, settings));
  const { mesh, arrangement, notes } = cutToFluid(base.mesh, layout, !given.report.closed);
  const resolution = resolutionOf(given, layout, settings, true);
  let drafts = cutToSize(
    { ...base, mesh },
    base.density ? resolution.onFit(base.density) : resolution,
    arrangement.zones,
    regionBoundaries(settings, given.mesh.regionNames).map(isElastic),
  );
  for (const request of settings.localRefinements ?? [])
    drafts = refineLocally(drafts, mesh, request, arrangement.mirrors);

  let clearance: Clearance | undefined;
  const lazyClearance = (): Clearance =>
    (clearance ??= new Clearance(mesh, { ...layout, ...arrangement }));
  const conditions = regionConditions(settings, given.mesh.regionNames);
  const isNearlySoft = arrangement.zones.map(({ region }) => {
    const condition = conditions[region];
    if (!condition) return false;
    return isSoft(condition) || (isImpedance(condition) && modulus(condition) < NEARLY_SOFT);
  });
  // A resolution that the user sets is kept as it is.
  if (!settings.pointsPerWavelength && !(body.shape && isFixedMesh(body.shape))) {
    if (!body.shape) drafts = refineAtGaps(drafts, lazyClearance());
    const edges = given.report.sheets?.faces?.filter(({ side }) => side === 'edge') ?? [];
    const isSheetEdge = mesh.regionNames.map((region) => edges.some(({ name }) => name === region));
    drafts = new SharpEdges(
      mesh,
      isNearlySoft,
      isSheetEdge,
      arrangement,
      body.report.area,
      lazyClearance,
    ).grade(drafts, EDGE_SHARE * accuracyOf(settings));
  }
  drafts = quarterWhere(drafts, settings.refinement ?? 0, () => true);
  const patches = patchesOf(drafts, geometryOf(mesh), mesh.regions);
  return {
    ...withCopies(patches, arrangement),
    arrangement: base.deviation ? { ...arrangement, deviation: base.deviation } : arrangement,
    roughness: base.roughness,
    hasCavity,
    isShallow,
    notes: [...base.notes, ...notes],
  };
}

/** About the size of what `discretize` gives, at a cost that does not grow with the frequency. */
export function estimateSize(
  given: Body,
  settings: Settings,
  layout = layoutOf(given, settings),
): SurfaceSize {
  const [{ body, zones }, resolution] = [layout, resolutionOf(given, layout, settings)];
  const share = (zones.some(({ isSecond }) => isSecond) ? 2 : 1) / copyCount(layout);
  const times =
    (settings.refinement ?? 0) +
    (settings.localRefinements ?? []).reduce((sum, each) => sum + each.times, 0) / 2;
  const scaled = ({ patches, unknowns }: SurfaceSize): SurfaceSize => ({
    patches: Math.round(share * 4 ** times * patches),
    unknowns: Math.round(share * 4 ** times * unknowns),
  });
  if (!isCurvedShape(body) && (zones.some(({ isFree }) => isFree) || !isDense(body, resolution)))
    return scaled(estimateUnknowns(body.mesh, resolution));
  const edge = shapeEdgeLength(body, resolution);
  const patches = isCurvedShape(body)
    ? shapeTriangleCount(body.shape, edge)
    : patchCount(body, resolution);
  return scaled({ patches, unknowns: patches * nodesAtOrder(resolution.highestOrder) });
}

/** The jump across a free sheet needs a curvature, and the viscous loss at a wall a slope. The nodes on a structure are the points at which it is loaded. */
function lowestOrderOn(zones: Zone[], zone: number, isElasticAt: boolean[]): number {
  if (zones[zone].isFree) return 3;
  if (isElasticAt[zones[zone].region]) return 2;
  return isDoubled(zones, zone) && zones[zone].back === undefined ? 2 : 1;
}

function cutToSize(
  { mesh, isFinal }: BaseMesh,
  resolution: Resolution,
  zones: Zone[],
  isElasticAt: boolean[],
): Draft[] {
  const demands = isFinal ? undefined : shapeDemands(mesh, resolution.copies);
  return Array.from(mesh.regions, (_, triangle) => {
    const [corners, zone] = [triangleCorners(mesh, triangle), mesh.regions[triangle]];
    if (zones[zone].isGhost) return [];
    if (!demands)
      return { triangle, piece: subdivide(corners, Infinity)[0], order: resolution.highestOrder };
    const spacing = demands.spacings[triangle];
    const lowest = Math.max(
      demands.lowestOrders[triangle],
      lowestOrderOn(zones, zone, isElasticAt),
    );
    const local = resolution.onRegion(zone);
    return subdivide(corners, local.edgeLength(local.highestOrder, spacing)).map((piece) => ({
      triangle,
      piece,
      order: local.orderFor(triangleSize(cornersOf(piece)), lowest, spacing),
    }));
  }).flat();
}
