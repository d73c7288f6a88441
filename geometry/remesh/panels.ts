// A mesh that was made for linear elements has far more facets on its flat panels than their shape needs.
import { triangleOfEdge } from '../adjacency.js';
import { gather, partOf } from '../edit-mesh.js';
import type { Mesh } from '../mesh.js';
import { foldedPart, unfoldedWhole } from '../planes/mirror.js';
import { foldsOf } from '../smooth/features.js';
import { nearestOnSegment } from '../nearest-point.js';
import { distance, pointAt } from '../vector.js';
import { findCurves, type Curve } from './curves.js';
import { thinned } from './thinning.js';
import { COPLANAR_ANGLE, findPlanes } from './zones.js';

/** The field is smooth along an edge, so a face beside one may be several times as long as it is wide. */
const LEAST_QUALITY = 0.35;

/**
 * The very same surface in as few well-shaped triangles as its panels allow, if that removes
 * `leastShare` of them. Of a mesh that is mirrored along the axes `mirrors`, one part is merged and then reflected.
 */
export function mergePanels(mesh: Mesh, mirrors: number[], leastShare: number): Mesh | undefined {
  const part = mergedPart(foldedPart(mesh, mirrors), leastShare);
  return part && unfoldedWhole(part, mirrors);
}

function mergedPart(mesh: Mesh, leastShare: number): Mesh | undefined {
  const { vertices, regions } = mesh;
  const { twins, normals } = foldsOf(mesh);
  const planeOf = findPlanes(mesh, twins, normals);
  const planes = planeOf.filter((plane, face) => plane === face).length;
  if (planes > (1 - leastShare) * regions.length) return undefined;

  const isFeature = Uint8Array.from(twins, (twin, edge) =>
    Number(twin < 0 || planeOf[triangleOfEdge(twin)] !== planeOf[triangleOfEdge(edge)]),
  );
  const features = findCurves(mesh, isFeature, 0);
  for (const curve of features.curves.filter((each) => isBowed(each, vertices)))
    for (const vertex of curve.vertices) features.corners.add(vertex);
  const left = thinned(mesh, features, {
    longest: Infinity,
    roughness: 0,
    largestTurn: COPLANAR_ANGLE,
    leastQuality: LEAST_QUALITY,
  });
  if (left.origins.length > (1 - leastShare) * regions.length) return undefined;
  const fewer = {
    ...mesh,
    triangles: Uint32Array.from(left.triangles),
    regions: gather(regions, left.origins, 1),
  };
  return partOf(fewer, () => true);
}

/** A finely divided arc turns too little at each vertex to have a corner there. */
function isBowed(curve: Curve, vertices: Float64Array): boolean {
  const points = curve.vertices.map((vertex) => pointAt(vertices, vertex));
  const [from, to] = [points[0], points[points.length - 1]];
  const allowed = (COPLANAR_ANGLE * distance(from, to)) / 4;
  return points.some((point) => distance(point, nearestOnSegment(point, from, to)) > allowed);
}
