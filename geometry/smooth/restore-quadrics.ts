// A mesher puts the nodes of a second-order triangle on the true surface, but the parabolas between
// them sag. Six round a pipe lose 0.2 % of its bore, which detunes a sharp resonance. Where the
// nodes lie exactly on a quadric, that is the surface that was meant.
import { distance, dot, pointAt, type Vector } from '../vector.js';
import { junctionEdges, triangleOfEdge, twinEdges } from '../adjacency.js';
import { edgeNormals, interpolate, interpolationWeights } from '../curved-triangle.js';
import { geometryNodes } from '../geometry-nodes.js';
import type { CurvedGeometry, Mesh } from '../mesh.js';
import { weld } from '../repair/weld.js';
import { projectOn, Quadric } from './quadric.js';

const RESTORED_DEGREE = 6;
/** As shares of a triangle's longest side: how far its nodes may be off, and how far it may move. */
const NODE_TOLERANCE = 1e-5;
const LARGEST_MOVE = 0.02;
/** These have about 30 nodes, for the nine coefficients. */
const TRIANGLES_FITTED = 12;
const SMOOTH_COSINE = Math.cos((15 * Math.PI) / 180);

/** Undefined where nothing would move. The deviation is the largest move, in metres. */
export function restoreQuadrics(mesh: Mesh): { mesh: Mesh; deviation: number } | undefined {
  const { curved } = mesh;
  if (curved?.degree !== 2) return undefined;
  const twins = twinEdges(mesh.triangles);
  const quadrics = recognize(mesh, curved, twins);
  const others = Array.from(twins, (twin) => (twin < 0 ? [] : [triangleOfEdge(twin)]));
  // The skins of an assembly share no vertices, and must still meet.
  for (const edges of junctionEdges(weld(mesh).triangles))
    for (const edge of edges)
      others[edge] = edges.filter((other) => other !== edge).map(triangleOfEdge);
  const nodes = geometryNodes(RESTORED_DEGREE);
  const points = new Float64Array(3 * nodes.length * quadrics.length);
  let [deviation, isWorthwhile] = [0, false];
  nodes.forEach(([u, v], node) => {
    const weights = interpolationWeights(2, u, v);
    const sides = [v, 1 - u - v, u].flatMap((height, side) => (height < 1e-12 ? side : []));
    quadrics.forEach((_, triangle) => {
      const { point } = interpolate(curved.points, triangle, weights);
      // All the triangles of an edge must move its points alike, and a corner stays where it is.
      const across = sides.flatMap((side) => others[3 * triangle + side]);
      const owners = sides.length === 2 ? [] : [triangle, ...across].sort((a, b) => a - b);
      const moved = projectOn(
        owners.flatMap((owner) => quadrics[owner] ?? []),
        point,
      );
      const size = Math.min(...owners.map((owner) => sizeOf(curved, owner)));
      const move = distance(moved, point);
      const isSound = move < LARGEST_MOVE * size;
      points.set(isSound ? moved : point, 3 * (triangle * nodes.length + node));
      if (!isSound) return;
      deviation = Math.max(deviation, move);
      isWorthwhile ||= move > NODE_TOLERANCE * size;
    });
  });
  return isWorthwhile
    ? { mesh: { ...mesh, curved: { degree: RESTORED_DEGREE, points } }, deviation }
    : undefined;
}

/** Each quadric is fitted round one triangle, and spreads to all the others whose nodes lie on it. */
function recognize(mesh: Mesh, curved: CurvedGeometry, twins: Int32Array): (Quadric | undefined)[] {
  const normals = edgeNormals(mesh);
  const neighbours = (triangle: number): number[] =>
    [0, 1, 2].flatMap((side) => {
      const [edge, twin] = [3 * triangle + side, twins[3 * triangle + side]];
      return dot(pointAt(normals, edge), pointAt(normals, twin)) > SMOOTH_COSINE
        ? triangleOfEdge(twin)
        : [];
    });
  const liesOn = (quadric: Quadric, triangle: number): boolean =>
    nodesOf(curved, triangle).every(
      (node) => Math.abs(quadric.offsetOf(node).height) < NODE_TOLERANCE * sizeOf(curved, triangle),
    );
  const spread = (
    seed: number,
    accepts: (triangle: number) => boolean,
    most = Infinity,
  ): number[] => {
    const found = new Set([seed]);
    for (const triangle of found)
      for (const other of neighbours(triangle))
        if (found.size < most && !found.has(other) && accepts(other)) found.add(other);
    return [...found];
  };

  const quadrics = Array.from(mesh.regions, (_, triangle): Quadric | undefined => {
    const plane = Quadric.planeThrough(cornersOf(curved, triangle));
    return liesOn(plane, triangle) ? plane : undefined;
  });
  const probes = [
    [1 / 3, 1 / 3],
    [0.25, 0],
    [0.75, 0.25],
    [0, 0.75],
  ].map(([u, v]) => interpolationWeights(2, u, v));
  for (let seed = 0; seed < quadrics.length; seed++) {
    if (quadrics[seed]) continue;
    const around = spread(seed, (triangle) => !quadrics[triangle], TRIANGLES_FITTED);
    if (around.length < TRIANGLES_FITTED / 2) continue;
    const quadric = Quadric.fitted(
      cornersOf(curved, seed),
      around.flatMap((triangle) => nodesOf(curved, triangle)),
      probes.map((weights) => interpolate(curved.points, seed, weights).point),
    );
    if (!quadric || !around.every((triangle) => liesOn(quadric, triangle))) continue;
    for (const triangle of spread(seed, (other) => !quadrics[other] && liesOn(quadric, other)))
      quadrics[triangle] = quadric;
  }
  return quadrics;
}

function nodesOf({ points }: CurvedGeometry, triangle: number): Vector[] {
  return Array.from({ length: 6 }, (_, node) => pointAt(points, 6 * triangle + node));
}

function cornersOf({ points }: CurvedGeometry, triangle: number): Vector[] {
  return [0, 2, 5].map((node) => pointAt(points, 6 * triangle + node));
}

function sizeOf(curved: CurvedGeometry, triangle: number): number {
  const [a, b, c] = cornersOf(curved, triangle);
  return Math.max(distance(a, b), distance(b, c), distance(c, a));
}
