import { nextEdge } from '../adjacency.js';
import type { Mesh } from '../mesh.js';
import { angleBetween, between, distance, pointAt, subtract, type Vector } from '../vector.js';
import { COPLANAR_ANGLE, CREASE_ANGLE } from './zones.js';
import { countUpTo } from '../../common/sorted.js';

/** A chain of feature edges from one corner to another. */
export interface Curve {
  vertices: number[];
  /** The length along the chain to each vertex. */
  stations: Float64Array;
  pointAt(station: number): Vector;
}

export interface FeatureCurves {
  curves: Curve[];
  corners: Set<number>;
}

/** A vertex is a corner unless rounding it off would move the chain by less than `deviation`. None of the `exact` ones is rounded off. */
export function findCurves(
  mesh: Mesh,
  isFeature: Uint8Array,
  deviation: number,
  exact = new Set<number>(),
): FeatureCurves {
  const point = (vertex: number): Vector => pointAt(mesh.vertices, vertex);
  const links = new Map<number, Set<number>>();
  const link = (from: number, to: number): unknown =>
    links.set(from, (links.get(from) ?? new Set<number>()).add(to));
  mesh.triangles.forEach((vertex, edge) => {
    if (!isFeature[edge]) return;
    link(vertex, mesh.triangles[nextEdge(edge)]);
    link(mesh.triangles[nextEdge(edge)], vertex);
  });
  const isCorner = (vertex: number, others: Set<number>): boolean => {
    if (others.size !== 2) return true;
    const [before, here, after] = [[...others][0], vertex, [...others][1]].map(point);
    const turn = angleBetween(subtract(here, before), subtract(after, here));
    const sag = (turn * Math.max(distance(before, here), distance(here, after))) / 8;
    return turn > COPLANAR_ANGLE && (turn > CREASE_ANGLE || sag >= deviation || exact.has(vertex));
  };
  const corners = new Set(
    [...links].filter(([vertex, others]) => isCorner(vertex, others)).map(([vertex]) => vertex),
  );

  const curves: Curve[] = [];
  const walkFrom = (start: number): void => {
    while (links.get(start)?.size) {
      corners.add(start);
      const vertices = [start];
      do {
        const here = vertices[vertices.length - 1];
        const [next] = links.get(here) ?? [];
        links.get(here)?.delete(next);
        links.get(next)?.delete(here);
        vertices.push(next);
      } while (!corners.has(vertices[vertices.length - 1]));
      curves.push(curveThrough(vertices, vertices.map(point)));
    }
  };
  // What is left after the corners' chains are loops, each of which gets a corner of its own.
  for (const start of [...corners, ...links.keys()]) walkFrom(start);
  return { curves, corners };
}

function curveThrough(vertices: number[], points: Vector[]): Curve {
  let total = 0;
  const stations = Float64Array.from(
    points,
    (here, index) => (total += index && distance(points[index - 1], here)),
  );
  return {
    vertices,
    stations,
    pointAt(station) {
      const end = Math.min(Math.max(countUpTo(stations, station), 1), stations.length - 1);
      return between(
        points[end - 1],
        points[end],
        (station - stations[end - 1]) / (stations[end] - stations[end - 1]),
      );
    },
  };
}
