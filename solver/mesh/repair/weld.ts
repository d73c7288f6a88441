import { boundsOf, distance, pointAt } from '../../vector.js';
import { nextEdge, OPEN_EDGE, twinEdges } from '../adjacency.js';
import { DisjointSets } from '../disjoint-sets.js';
import { firstOccurrences } from '../first-occurrences.js';
import type { Mesh } from '../mesh.js';

/** Of the diagonal: what six printed digits lose. */
const PRINTED_ROUNDING = 1e-5;
/** Of the largest coordinate: what single precision loses. */
const SINGLE_ROUNDING = 2.4e-7;
/** Of the smallest triangle at a vertex, so that the fine end of a graded mesh survives. */
const LOCAL_LIMIT = 1e-2;
/** A triangle narrower than this fraction of its longest edge has no usable normal. */
export const DEGENERATE_WIDTH = 1e-7;

/**
 * Joins equal vertices, then nearly equal ones, but those only along open or vanishing edges:
 * a surface that is closed already never moves, however near its neighbour is.
 */
export function weld(mesh: Mesh): Mesh {
  // Adding zero turns −0 into +0, so that equal numbers have equal bits.
  const vertices = mesh.vertices.map((value) => value + 0);
  const first = firstOccurrences(new Uint32Array(vertices.buffer), 6);
  const triangles = mesh.triangles.map((vertex) => first[vertex]);
  const sets = joinNearVertices(vertices, weldingRadii(vertices, triangles));
  return { ...mesh, vertices, triangles: triangles.map((vertex) => sets.find(vertex)) };
}

export function edgeLengths(vertices: Float64Array, triangles: Uint32Array): Float64Array {
  return new Float64Array(triangles.length).map((_, edge) =>
    distance(pointAt(vertices, triangles[edge]), pointAt(vertices, triangles[nextEdge(edge)])),
  );
}

/** Zero for a vertex that must stay. */
function weldingRadii(vertices: Float64Array, triangles: Uint32Array): Float64Array {
  const twins = twinEdges(triangles);
  const lengths = edgeLengths(vertices, triangles);
  const sizes = new Float64Array(vertices.length / 3).fill(Infinity);
  const loose = new Uint8Array(sizes.length);
  for (let edge = 0; edge < triangles.length; edge++) {
    const size = Math.max(
      lengths[edge],
      lengths[nextEdge(edge)],
      lengths[nextEdge(nextEdge(edge))],
    );
    if (size === 0) continue;
    sizes[triangles[edge]] = Math.min(sizes[triangles[edge]], size);
    if (twins[edge] === OPEN_EDGE || lengths[edge] < DEGENERATE_WIDTH * size) {
      loose[triangles[edge]] = loose[triangles[nextEdge(edge)]] = 1;
    }
  }
  if (!loose.includes(1)) return sizes.fill(0);
  const { min, max } = boundsOf(
    vertices.filter((_, index) => sizes[Math.floor(index / 3)] < Infinity),
  );
  const rounding =
    PRINTED_ROUNDING * distance(min, max) +
    SINGLE_ROUNDING * Math.max(...max, ...min.map(Math.abs));
  return sizes.map((size, vertex) => (loose[vertex] ? Math.min(rounding, LOCAL_LIMIT * size) : 0));
}

/**
 * Two points within a radius of each other share a cell in at least one of four grids that are
 * shifted along the diagonal, since each axis can separate them in only one.
 */
function joinNearVertices(vertices: Float64Array, radii: Float64Array): DisjointSets {
  const sets = new DisjointSets(radii.length);
  const loose = new Uint32Array(radii.length)
    .map((_, vertex) => vertex)
    .filter((vertex) => radii[vertex] > 0);
  const cellSize = 4 * radii.reduce((largest, radius) => Math.max(largest, radius), 0);
  for (const shift of [0, 0.25, 0.5, 0.75]) {
    const cells = new Uint32Array(3 * loose.length).map((_, index) =>
      Math.floor(vertices[3 * loose[Math.floor(index / 3)] + (index % 3)] / cellSize + shift),
    );
    const last = new Int32Array(loose.length).fill(-1);
    const previous = new Int32Array(loose.length);
    firstOccurrences(cells, 3).forEach((cell, index) => {
      previous[index] = last[cell];
      last[cell] = index;
      for (let other = previous[index]; other >= 0; other = previous[other]) {
        const [a, b] = [loose[index], loose[other]];
        if (distance(pointAt(vertices, a), pointAt(vertices, b)) <= Math.min(radii[a], radii[b]))
          sets.join(a, b);
      }
    });
  }
  return sets;
}
