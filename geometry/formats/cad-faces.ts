import { triangleOfEdge } from '../adjacency.js';
import { bodyFromMesh } from '../body.js';
import { geometryOf, interpolate, interpolationWeights } from '../curved-triangle.js';
import { gaussLegendre } from '../measure.js';
import type { Body, CadFace, CurvedGeometry, Mesh } from '../mesh.js';
import { inheritedRepairs, removalFindings, REMOVED_REGIONS } from '../reshaped-body.js';
import { curvedGeometry } from '../smooth/curved-geometry.js';
import { EdgeCurves } from '../smooth/edge-curves.js';
import { foldsOf } from '../smooth/features.js';
import { add, cross, distance, length, normalize, scale, type Vector } from '../vector.js';
import { withRegionNames } from '../edit-mesh.js';

const ORIGIN: Vector = [0, 0, 0];
/** Radians. Far above the bend between the facets of one face, except at a tip or a kink. */
const CREASE_ANGLE = 0.6;
/** Radians. A face whose facets bend by less is a plane. */
const COPLANAR = 1e-7;

/** A face whose mean normal is shorter than this looks no one way. */
const LEAST_MEAN_NORMAL = 0.1;

/** The region of a CAD face, until the faces of each solid are joined. */
export function faceLabel(number: number): string {
  return `face ${number}`;
}

/**
 * Curves a mesh that has one region per CAD face. Borders of faces stay sharp however shallow they
 * are, which no crease angle could ensure.
 */
export function withCurvedFaces(mesh: Mesh): Mesh {
  const curved = mesh.curved ?? curvedFaces(mesh);
  return { ...mesh, ...(curved && { curved }) };
}

/** Joins the faces of each region. `regionOfFace` has the labels of all faces, in their order. */
export function joinCadFaces(body: Body, regionOfFace: Map<string, string>): Body {
  const { mesh } = body;
  const names = mesh.regionNames.map((face) => regionOfFace.get(face) ?? face);
  const joined = bodyFromMesh(body.name, withRegionNames(mesh, names));
  // A face that a mirror or a repair took matters only if it was the last of its region.
  const repairs = inheritedRepairs(body.report, [], joined.report).flatMap((finding) => {
    if (finding.kind !== REMOVED_REGIONS) return finding;
    const lost = new Set(finding.regions?.map((face) => regionOfFace.get(face) ?? face));
    const [cause] = finding.message.split(' removed the whole of');
    return removalFindings([...lost], names, cause);
  });
  const faces = describeFaces(body, regionOfFace);
  return { ...joined, report: { ...joined.report, repairs, faces } };
}

function describeFaces({ mesh, report }: Body, regionOfFace: Map<string, string>): CadFace[] {
  const { degree, points } = geometryOf(mesh);
  const sums = mesh.regionNames.map(() => ({ area: 0, moment: ORIGIN, normal: ORIGIN }));
  const rule = gaussLegendre(degree + 1);
  for (const [u, weightU] of rule)
    for (const [share, weightV] of rule) {
      const weights = interpolationWeights(degree, u, share * (1 - u));
      mesh.regions.forEach((region, triangle) => {
        const { point, tangentU, tangentV } = interpolate(points, triangle, weights);
        const normal = scale(cross(tangentU, tangentV), weightU * weightV * (1 - u));
        const sum = sums[region];
        sum.area += length(normal);
        sum.moment = add(sum.moment, scale(point, length(normal)));
        sum.normal = add(sum.normal, normal);
      });
    }
  // The error of the facets would show as tiny coordinates.
  const tidy = (vector: Vector, size: number): Vector =>
    vector.map((value) => (Math.abs(value) < 1e-5 * size ? 0 : value)) as Vector;
  const size = distance(report.bounds.min, report.bounds.max);
  const sumOf = new Map(mesh.regionNames.map((label, region) => [label, sums[region]]));
  return [...regionOfFace].flatMap(([label, region], at) => {
    const sum = sumOf.get(label);
    if (!sum || label !== faceLabel(at + 1)) return [];
    const { area, moment, normal } = sum;
    return {
      number: at + 1,
      region,
      area,
      centre: tidy(scale(moment, 1 / area), size),
      ...(length(normal) > LEAST_MEAN_NORMAL * area && { normal: tidy(normalize(normal), 1) }),
    };
  });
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
