import { regionConditions } from '../equation/conditions.js';
import { geometryOf } from '../../geometry/curved-triangle.js';
import type { Body } from '../../geometry/mesh.js';
import { isFixedMesh, shapeTriangleCount } from '../../geometry/shapes/mesh-shape.js';
import { accuracyOf, type Settings } from '../settings.js';
import { baseMesh, isCurvedShape, shapeEdgeLength, type BaseMesh } from './base-mesh.js';
import { hasCavity } from './cavities.js';
import { Clearance } from './clearance.js';
import type { Draft } from './draft.js';
import { refineAtGaps, refineLocally } from './local-refinement.js';
import { nodesAtOrder, type Patches } from './patches.js';
import { patchesOf, refineUniformly } from './pieces.js';
import { Resolution } from './resolution.js';
import { shapeDemands } from './shape-demands.js';
import { SharpEdges } from './sharp-edges.js';
import { cornersOf, subdivide, triangleCorners, triangleSize } from './subdivide.js';
import { estimateUnknowns, type SurfaceSize } from './triangle-sizes.js';

/** The share of the accuracy that sharp edges may take. */
const EDGE_SHARE = 0.3;

/** An impedance under this, in ρc, meets a harder one as a soft surface does. */
const NEARLY_SOFT = 0.1;

export interface Discretization extends Patches {
  hasCavity: boolean;
  /** What was done to the surface, for the user to know. */
  notes: string[];
}

/** The patches that resolve both the wave and the body's shape. */
export function discretize(body: Body, settings: Settings): Discretization {
  const resolution = new Resolution(body, settings);
  const isHollow = hasCavity(body);
  const base = baseMesh(body, resolution, isHollow);
  const { mesh } = base;
  let drafts = cutToSize(base, resolution);
  for (const request of settings.localRefinements ?? [])
    drafts = refineLocally(drafts, mesh, request);

  let clearance: Clearance | undefined;
  const lazyClearance = (): Clearance => (clearance ??= new Clearance(mesh));
  const isSoft = regionConditions(settings, mesh.regionNames).map(
    (condition) =>
      condition !== 'rigid' &&
      (condition === 'soft' || Math.hypot(condition.re, condition.im) < NEARLY_SOFT),
  );
  // A resolution that the user sets is kept as it is.
  if (!settings.pointsPerWavelength && !(body.shape && isFixedMesh(body.shape))) {
    if (!body.shape) drafts = refineAtGaps(drafts, lazyClearance());
    drafts = new SharpEdges(mesh, isSoft, body.report.area, lazyClearance).grade(
      drafts,
      EDGE_SHARE * accuracyOf(settings),
    );
  }
  const patches = patchesOf(drafts, geometryOf(mesh), mesh.regions);
  return {
    ...refineUniformly(patches, settings.refinement ?? 0),
    hasCavity: isHollow,
    notes: base.notes,
  };
}

/** About the size of what `discretize` gives, at a cost that does not grow with the frequency. */
export function estimateSize(body: Body, settings: Settings): SurfaceSize {
  const resolution = new Resolution(body, settings);
  const times =
    (settings.refinement ?? 0) +
    (settings.localRefinements ?? []).reduce((sum, each) => sum + each.times, 0) / 2;
  const scaled = ({ patches, unknowns }: SurfaceSize): SurfaceSize => ({
    patches: Math.round(4 ** times * patches),
    unknowns: Math.round(4 ** times * unknowns),
  });
  if (!isCurvedShape(body)) return scaled(estimateUnknowns(body.mesh, resolution));
  const patches = shapeTriangleCount(body.shape, shapeEdgeLength(body, resolution));
  return scaled({ patches, unknowns: patches * nodesAtOrder(resolution.highestOrder) });
}

function cutToSize({ mesh, isFinal }: BaseMesh, resolution: Resolution): Draft[] {
  const demands = isFinal ? undefined : shapeDemands(mesh);
  return Array.from(mesh.regions, (_, triangle) => {
    const corners = triangleCorners(mesh, triangle);
    if (!demands)
      return { triangle, piece: subdivide(corners, Infinity)[0], order: resolution.highestOrder };
    const [spacing, lowest] = [demands.spacings[triangle], demands.lowestOrders[triangle]];
    const local = resolution.onRegion(mesh.regions[triangle]);
    return subdivide(corners, local.edgeLength(local.highestOrder, spacing)).map((piece) => ({
      triangle,
      piece,
      order: local.orderFor(triangleSize(cornersOf(piece)), lowest, spacing),
    }));
  }).flat();
}
