import earcut from 'earcut';
import {
  add,
  between,
  cross,
  distance,
  dot,
  length,
  normalize,
  pointAt,
  scale,
  subtract,
  type Vector,
} from '../vector.js';
import { edgesMarked, nextEdge, OPEN_EDGE, triangleOfEdge, twinEdges } from '../adjacency.js';
import { interpolate, interpolationWeights } from '../curved-triangle.js';
import { geometryNodes, placeOnEdge } from '../geometry-nodes.js';
import type { CurvedGeometry, Mesh } from '../mesh.js';
import { refineSpan } from './refine-span.js';
import { groupBy } from '../../common/group-by.js';

/** The search for the least area takes cubic time, so longer rims are filled in projection. */
const LONGEST_SEARCHED_RIM = 200;
/** A share of a rim's radius: how far from its plane a flat rim may stray. */
const FLATNESS = 1e-4;

/** A loop of open edges, in the direction in which the new triangles run along it. */
interface Rim {
  corners: number[];
  points: Vector[];
  /** Twice the vector area. */
  normal: Vector;
  radius: number;
}

/**
 * Spans each loop of open edges with triangles of this region. The mesh must be oriented. There is
 * no new vertex, unless the spans are flat and `isRefined`.
 */
export function fillHoles(
  mesh: Mesh,
  region: number,
  isRefined = false,
): { mesh: Mesh; filled: number } {
  const { triangles } = mesh;
  const vertices = Array.from(mesh.vertices);
  const open = edgesMarked(twinEdges(triangles), OPEN_EDGE);
  const onRim = new Set(open.map((edge) => triangles[edge]));
  const key = (a: number, b: number): number => a * mesh.vertices.length + b;
  const edges = new Map<number, number>();
  triangles.forEach((from, edge) => {
    const to = triangles[nextEdge(edge)];
    if (onRim.has(from) && onRim.has(to)) edges.set(key(from, to), edge);
  });
  const isJoined = (a: number, b: number): boolean => edges.has(key(a, b)) || edges.has(key(b, a));

  const rims = findRims(mesh, open).sort((a, b) => length(b.normal) - length(a.normal));
  const waiting = new Set(rims);
  const added: number[] = [];
  let filled = 0;
  for (const rim of rims) {
    if (!waiting.delete(rim)) continue;
    const isFlat = liesInPlane(rim, rim);
    const islands: Rim[] = [];
    for (const other of isFlat && rim.corners.length > 3 ? waiting : []) {
      if (!isIsland(other, rim) || islands.some((island) => encircles(island, other.points[0])))
        continue;
      islands.push(other);
      waiting.delete(other);
    }
    const patch =
      islands.length > 0 || rim.corners.length > LONGEST_SEARCHED_RIM
        ? spanInProjection(rim, islands)
        : spanWithLeastArea(rim, isJoined);
    for (const vertex of isRefined ? refineSpan(patch, vertices) : patch) added.push(vertex);
    if (patch.length > 0) filled++;
  }

  const regions = new Uint32Array(mesh.regions.length + added.length / 3).fill(region);
  regions.set(mesh.regions);
  const result: Mesh = {
    ...mesh,
    vertices: Float64Array.from(vertices),
    triangles: Uint32Array.from([...triangles, ...added]),
    regions,
  };
  if (mesh.curved)
    result.curved = withPatches(mesh.curved, result.vertices, added, (a, b) =>
      onRim.has(a) && onRim.has(b) ? edges.get(key(a, b)) : undefined,
    );
  return { mesh: result, filled };
}

/** Holes that meet at a vertex are separate rims. */
function findRims({ vertices, triangles }: Mesh, open: number[]): Rim[] {
  const arriving = groupBy(open, (edge) => triangles[nextEdge(edge)]);
  const rims: Rim[] = [];
  for (const start of arriving.keys()) {
    const path: number[] = [];
    const steps = new Map<number, number>();
    for (let vertex = start, edge; (edge = arriving.get(vertex)?.pop()) !== undefined;) {
      steps.set(vertex, path.push(edge) - 1);
      vertex = triangles[edge];
      const step = steps.get(vertex);
      if (step === undefined) continue;
      const corners = path.splice(step).map((each) => triangles[nextEdge(each)]);
      for (const corner of corners) steps.delete(corner);
      const points = corners.map((corner) => pointAt(vertices, corner));
      const arms = points.map((point) => subtract(point, points[0]));
      rims.push({
        corners,
        points,
        normal: arms.map((arm, at) => cross(arm, arms[(at + 1) % arms.length])).reduce(add),
        radius: arms.reduce((longest, arm) => Math.max(longest, length(arm)), 0),
      });
    }
  }
  return rims;
}

function liesInPlane({ points }: Rim, plane: Rim): boolean {
  const limit = FLATNESS * plane.radius * length(plane.normal);
  return points.every(
    (point) => Math.abs(dot(subtract(point, plane.points[0]), plane.normal)) < limit,
  );
}

/** The inner rim of a missing face, like the bore at the end of a pipe. */
function isIsland(inner: Rim, outer: Rim): boolean {
  return (
    dot(inner.normal, outer.normal) < 0 &&
    distance(inner.points[0], outer.points[0]) < outer.radius &&
    liesInPlane(inner, outer) &&
    encircles(outer, inner.points[0])
  );
}

function encircles({ points, normal }: Rim, centre: Vector): boolean {
  const axis = normalize(normal);
  const arms = points.map((point) => subtract(point, centre));
  const turn = arms.reduce((angle, arm, at) => {
    const next = arms[(at + 1) % arms.length];
    return angle + Math.atan2(dot(cross(arm, next), axis), dot(arm, next));
  }, 0);
  return turn > Math.PI;
}

function spanInProjection(rim: Rim, islands: Rim[]): number[] {
  const loops = [rim, ...islands];
  const across = normalize(cross(rim.normal, subtract(rim.points[1], rim.points[0])));
  const along = normalize(cross(across, rim.normal));
  const plane = loops.flatMap(({ points }) =>
    points.flatMap((point) => [dot(point, along), dot(point, across)]),
  );
  let start = 0;
  const starts = loops.slice(0, -1).map(({ corners }) => (start += corners.length));
  const corners = loops.flatMap((loop) => loop.corners);
  return earcut(plane, starts).map((index) => corners[index]);
}

/** Dynamic programming over chords. A chord that the surface has already is barred. */
function spanWithLeastArea(
  { corners, points, normal }: Rim,
  isJoined: (a: number, b: number) => boolean,
): number[] {
  const count = corners.length;
  const costs = new Float64Array(count * count);
  const apexes = new Uint32Array(count * count);
  for (let span = 2; span < count; span++) {
    for (let from = 0, to = span; to < count; from++, to++) {
      const chord = from * count + to;
      costs[chord] = Infinity;
      if (span < count - 1 && isJoined(corners[from], corners[to])) continue;
      const base = subtract(points[to], points[from]);
      for (let apex = from + 1; apex < to; apex++) {
        const side = subtract(points[apex], points[from]);
        const facing = cross(side, base);
        const squares = dot(base, base) + dot(side, side) + distance(points[apex], points[to]) ** 2;
        // Among spans of equal area this prefers well-shaped triangles, and shuns folded ones.
        const area = length(facing);
        const penalty =
          (1e-6 * squares ** 2) / (area + 1e-12 * squares) +
          (dot(facing, normal) < 0 ? squares : 0);
        const cost = costs[from * count + apex] + costs[apex * count + to] + area + penalty;
        if (cost >= costs[chord]) continue;
        costs[chord] = cost;
        apexes[chord] = apex;
      }
    }
  }
  const collect = (from: number, to: number): number[] => {
    if (to - from < 2) return [];
    const apex = apexes[from * count + to];
    return [
      corners[from],
      corners[apex],
      corners[to],
      ...collect(from, apex),
      ...collect(apex, to),
    ];
  };
  return costs[count - 1] < Infinity ? collect(0, count - 1) : [];
}

/** Appends the new triangles, bent to follow the curved edges of the rim. */
function withPatches(
  { degree, points }: CurvedGeometry,
  vertices: Float64Array,
  added: number[],
  edgeBetween: (from: number, to: number) => number | undefined,
): CurvedGeometry {
  const patches: number[] = [];
  for (let first = 0; first < added.length; first += 3) {
    const corners = added.slice(first, first + 3);
    const ends = corners.map((corner) => pointAt(vertices, corner));
    for (const [u, v] of geometryNodes(degree)) {
      const shares = [1 - u - v, u, v];
      let node = ends.map((end, corner) => scale(end, shares[corner])).reduce(add);
      for (let to = 0; to < 3; to++) {
        const from = nextEdge(to);
        const edge = edgeBetween(corners[from], corners[to]);
        const nearness = shares[from] + shares[to];
        if (edge === undefined || nearness < 1e-12) continue;
        const along = shares[to] / nearness;
        const weights = interpolationWeights(degree, ...placeOnEdge(edge, along));
        const { point } = interpolate(points, triangleOfEdge(edge), weights);
        node = add(
          node,
          scale(subtract(point, between(ends[from], ends[to], along)), nearness ** 2),
        );
      }
      patches.push(...node);
    }
  }
  return { degree, points: Float64Array.from([...points, ...patches]) };
}
