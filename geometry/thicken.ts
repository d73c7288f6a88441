// Makes a thin solid of each open sheet.
import { InputError } from '../common/input-error.js';
import {
  edgeEnds,
  edgesMarked,
  nextEdge,
  NON_MANIFOLD_EDGE,
  OPEN_EDGE,
  triangleOfEdge,
  twinEdges,
} from './adjacency.js';
import { bodyFromMesh } from './body.js';
import {
  geometryOf,
  interpolate,
  interpolationWeights,
  meshOfPieces,
  normalsAt,
  type Piece,
} from './curved-triangle.js';
import { partOf } from './edit-mesh.js';
import { formatLength } from './format-length.js';
import { geometryNodes, placeOnEdge } from './geometry-nodes.js';
import { regionAreas, sum, sumByGroup } from './measure.js';
import { mergeMeshes } from './merge-meshes.js';
import type { Body, Mesh } from './mesh.js';
import { narrowestNeck } from './necks.js';
import { mendBody } from './repair/mend.js';
import { orientShells } from './repair/orient.js';
import { roundingOf } from './repair/weld.js';
import { REMOVED_REGIONS, removalFindings, reshapedBody, withRepairs } from './reshaped-body.js';
import { facingFindings, groupsWithFaces, splitRegions, type Side } from './sheet-faces.js';
import {
  add,
  angleBetween,
  cross,
  distance,
  dot,
  normalize,
  pointAt,
  scale,
  subtract,
  type Vector,
} from './vector.js';
import { findSpaces, type Spaces } from './spaces/spaces.js';

/** Of the sheets' width. It adds about 0.4 % to the error. */
const AUTOMATIC_SHARE = 5e-4;
/** Times the rounding of the coordinates. The faces of a thinner plate would be welded together. */
const LEAST_ROUNDINGS = 5;
const LARGEST_SHARE = 0.2;

/** Half of the thickness goes to each side. A sheet that grows from a solid or from another sheet is united with it. */
export async function thickenBody(body: Body, wanted: number | 'auto'): Promise<Body> {
  const { mesh } = body;
  const twins = twinEdges(mesh.triangles);
  const orientation = orientShells(mesh, twins);
  const { shellOf, areas, shells: all } = orientation;
  const [open, attached] = [OPEN_EDGE, NON_MANIFOLD_EDGE].map((mark) => edgesMarked(twins, mark));
  const shells = new Set(open.map((edge) => shellOf[triangleOfEdge(edge)]));
  if (shells.size === 0)
    return withRepairs(body, {
      kind: 'not-thickened',
      count: 0,
      message: 'Not thickened: there is no open sheet',
    });

  if (isAssembly(findSpaces(mesh, orientation), shells))
    return withRepairs(
      { ...body, report: { ...body.report, hasThinWalls: true } },
      {
        kind: 'not-thickened',
        count: shells.size,
        message: 'The sheets of an assembly are solved as walls of no thickness',
      },
    );

  const endsOf = (edge: number): Vector[] => edgeEnds(mesh, edge);
  const area = sum(areas.filter((_, face) => shells.has(shellOf[face])));
  const width = Math.min(
    (4 * area) / sum(open.map(endsOf).map(([from, to]) => distance(from, to))),
    2 * Math.sqrt(area),
  );
  const shellAreas = sumByGroup(areas, shellOf, all.length);
  const neck = narrowestNeck(mesh, open, (face) => shellAreas[shellOf[face]]);
  const thickness = wanted === 'auto' ? automaticThickness(mesh, width, neck) : wanted;
  if (thickness > LARGEST_SHARE * width)
    throw new InputError(
      `A thickness of ${formatLength(thickness)} is not thin for sheets that are ${formatLength(width)} wide. Is its unit right?`,
    );

  const joints = new Set(attached.flatMap((edge) => endsOf(edge).map(String)));
  const isOpen = new Set(open.map((edge) => endsOf(edge).map(String).sort().join(' ')));
  const sheets = partOf(mesh, (face) => shells.has(shellOf[face]));
  const regionNames = [...mesh.regionNames];
  const split = splitRegions(sheets, body.report.mirrors ?? [], regionNames);
  const facesOf = new Map(split.map(({ drawn, faces }) => [drawn, faces]));
  const regionOf = (drawn: number, side: Side): number =>
    facesOf.get(drawn)?.find((face) => face.side === side || face.side === 'both')?.region ?? drawn;
  const slabs = [...shells].map((shell) =>
    slab(
      partOf(mesh, (face) => shellOf[face] === shell),
      thickness,
      (from, to) =>
        joints.has(String(from)) &&
        joints.has(String(to)) &&
        !isOpen.has([from, to].map(String).sort().join(' ')),
      regionOf,
    ),
  );
  const merged = {
    ...mergeMeshes([partOf(mesh, (face) => !shells.has(shellOf[face])), ...slabs]),
    regionNames,
  };
  const thick = await mendBody(bodyFromMesh(body.name, merged), { unite: true });
  const kept = thick.mesh.regionNames;
  const [drawnAreas, faceAreas] = [sheets, merged].map(regionAreas);
  const faces = split.flatMap(({ drawn, faces: own }) =>
    own
      .filter(({ name }) => kept.includes(name))
      .map(({ region, ...face }) => ({
        ...face,
        stretch: ['front', 'back'].includes(face.side) ? faceAreas[region] / drawnAreas[drawn] : 1,
      })),
  );
  const groups = groupsWithFaces(body.report.groups, split, regionNames, kept);
  // The edge that joins a sheet to a solid is buried by design.
  const repairs = thick.report.repairs.filter(
    ({ kind }) => kind !== 'welded-vertices' && kind !== REMOVED_REGIONS,
  );
  const report = {
    ...thick.report,
    repairs,
    groups,
    sheets: { thickness, area, width, isGiven: wanted !== 'auto', faces, neck },
  };
  return reshapedBody(
    body,
    { ...thick, report },
    {
      kind: 'thickened',
      count: shells.size,
      message: `Gave ${shells.size === 1 ? 'the sheet' : `${shells.size} sheets`} a thickness of ${formatLength(thickness)}`,
    },
    ...facingFindings(split),
    ...removalFindings(
      mesh.regionNames,
      [...kept, ...groups.map(({ name }) => name)],
      'Thickening',
    ),
  );
}

/** Only solids can be united, so a plate cannot be joined to the inside of a space, or to a wall between two. */
function isAssembly({ spaces, sides, groupOf }: Spaces, sheets: Set<number>): boolean {
  const groups = new Set(spaces.map(({ group }) => group));
  const isAttachedInside = (shell: number): boolean =>
    spaces[sides[shell][0]].group === groupOf[shell];
  return groups.size < spaces.length || [...sheets].some(isAttachedInside);
}

/** A neck is lengthened by the thickness, which must be small beside that too. */
function automaticThickness({ vertices }: Mesh, width: number, neck = Infinity): number {
  const forNeck = Math.max(AUTOMATIC_SHARE * neck, LEAST_ROUNDINGS * roundingOf(vertices));
  return Number(Math.min(AUTOMATIC_SHARE * width, forNeck).toPrecision(2));
}

function slab(
  sheet: Mesh,
  thickness: number,
  isJoint: (from: Vector, to: Vector) => boolean,
  regionOf: (drawn: number, side: Side) => number,
): Mesh {
  const { triangles } = sheet;
  const { degree, points } = geometryOf(sheet);
  const nodes = geometryNodes(degree);
  const rim = [...twinEdges(triangles).entries()].flatMap(([edge, twin]) => (twin < 0 ? edge : []));
  const lifts = vertexLifts(sheet);
  // A joint reaches into what it is joined to, so that the two overlap.
  const reaches = lifts.map((): Vector => [0, 0, 0]);
  for (const edge of rim) {
    const ends = [triangles[edge], triangles[nextEdge(edge)]];
    const [from, to] = ends.map((vertex) => pointAt(sheet.vertices, vertex));
    for (const vertex of isJoint(from, to) ? ends : [])
      reaches[vertex] = scale(normalize(cross(subtract(to, from), lifts[vertex])), 0.4 * thickness);
  }
  /** `height` is from −1 to 1. */
  const placeAt = (face: number, u: number, v: number, height: number): Vector =>
    [1 - u - v, u, v].reduce(
      (point, share, corner) =>
        add(
          point,
          scale(
            add(
              scale(lifts[triangles[3 * face + corner]], (height * thickness) / 2),
              reaches[triangles[3 * face + corner]],
            ),
            share,
          ),
        ),
      interpolate(points, face, interpolationWeights(degree, u, v)).point,
    );

  const faces: Piece[] = [];
  sheet.regions.forEach((region, face) =>
    faces.push(
      { region: regionOf(region, 'front'), shape: nodes.map(([u, v]) => placeAt(face, u, v, 1)) },
      { region: regionOf(region, 'back'), shape: nodes.map(([u, v]) => placeAt(face, v, u, -1)) },
    ),
  );
  for (const edge of rim) {
    const face = triangleOfEdge(edge);
    const onEdge = (along: number, height: number): Vector =>
      placeAt(face, ...placeOnEdge(edge, along), height);
    const region = regionOf(sheet.regions[face], 'edge');
    faces.push(
      { region, shape: nodes.map(([u, v]) => onEdge(u, 2 * v - 1)) },
      { region, shape: nodes.map(([u, v]) => onEdge(1 - u, 1 - 2 * v)) },
    );
  }
  return meshOfPieces(degree, faces, sheet.regionNames);
}

/** The mean normal at each vertex, lengthened at a crease so that the faces there keep their thickness. */
function vertexLifts(sheet: Mesh): Vector[] {
  const { vertices, triangles } = sheet;
  const byCorner = [normalsAt(sheet, 0, 0), normalsAt(sheet, 1, 0), normalsAt(sheet, 0, 1)];
  const around = Array.from(
    { length: vertices.length / 3 },
    (): { normal: Vector; angle: number }[] => [],
  );
  triangles.forEach((vertex, corner) => {
    const [next, last] = [nextEdge(corner), nextEdge(nextEdge(corner))].map((other) =>
      subtract(pointAt(vertices, triangles[other]), pointAt(vertices, vertex)),
    );
    around[vertex].push({
      normal: pointAt(byCorner[corner % 3], triangleOfEdge(corner)),
      angle: angleBetween(next, last),
    });
  });
  return around.map((faces) => {
    const mean = normalize(faces.map(({ normal, angle }) => scale(normal, angle)).reduce(add));
    return scale(
      mean,
      1 / Math.max(sum(faces.map(({ normal }) => dot(normal, mean))) / faces.length, 0.3),
    );
  });
}
