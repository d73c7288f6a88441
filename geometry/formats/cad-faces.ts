import { triangleOfEdge } from '../adjacency.js';
import { bodyFromMesh } from '../body.js';
import type { Body, CurvedGeometry, Mesh } from '../mesh.js';
import { inheritedRepairs } from '../reshaped-body.js';
import { curvedGeometry } from '../smooth/curved-geometry.js';
import { EdgeCurves } from '../smooth/edge-curves.js';
import { foldsOf } from '../smooth/features.js';

/** Radians. Far above the bend between the facets of one face, except at a tip or a kink. */
const CREASE_ANGLE = 0.6;
/** Radians. A face whose facets bend by less is a plane. */
const COPLANAR = 1e-7;

/**
 * Curves a body that has one region per CAD face, and then joins the regions of each solid.
 * Borders of faces stay sharp however shallow they are, which no crease angle could ensure.
 */
export function finishCadBody(body: Body, solidOfFace: Map<string, string>): Body {
  const { mesh } = body;
  const solids = mesh.regionNames.map((face) => solidOfFace.get(face) ?? face);
  const numbers = new Map([...new Set(solids)].map((solid, number) => [solid, number]));
  const curved = mesh.curved ?? curvedFaces(mesh);
  const finished = bodyFromMesh(body.name, {
    ...mesh,
    regions: mesh.regions.map((face) => numbers.get(solids[face]) ?? 0),
    regionNames: [...numbers.keys()],
    ...(curved && { curved }),
  });
  const repairs = inheritedRepairs(body.report, [], finished.report);
  return { ...finished, report: { ...finished.report, repairs } };
}

function curvedFaces(mesh: Mesh): CurvedGeometry | undefined {
  const folds = foldsOf(mesh);
  const faceAt = (edge: number): number => mesh.regions[triangleOfEdge(edge)];
  const creases = Uint8Array.from(folds.bends, (bend, edge) =>
    Number(bend > CREASE_ANGLE || faceAt(edge) !== faceAt(folds.twins[edge])),
  );
  const planes = new Uint8Array(mesh.regionNames.length).fill(1);
  folds.bends.forEach((bend, edge) => {
    if (!creases[edge] && bend > COPLANAR) planes[faceAt(edge)] = 0;
  });
  if (!planes.includes(0)) return undefined;
  const flat = Uint8Array.from(mesh.regions, (face) => planes[face]);
  const features = { ...folds, creaseAngle: CREASE_ANGLE, creases, flat };
  return curvedGeometry(features, new EdgeCurves(features));
}
