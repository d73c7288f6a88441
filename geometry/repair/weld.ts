import { boundsOf, distance, pointAt } from '../vector.js';
import { nextEdge, OPEN_EDGE, twinEdges } from '../adjacency.js';
import { DisjointSets } from '../disjoint-sets.js';
import { firstOccurrences } from '../first-occurrences.js';
import type { Mesh } from '../mesh.js';

/** A share of the diagonal: what six printed digits lose. */
const PRINTED_ROUNDING = 1e-5;
/** A share of the largest coordinate: what single precision loses. */
const SINGLE_ROUNDING = 2.4e-7;
/** A share of the smallest triangle at a vertex, so that the fine end of a graded mesh survives. */
export const LOCAL_LIMIT = 1e-2;
/** A triangle narrower than this fraction of its longest edge has no usable normal. */
export const DEGENERATE_WIDTH = 1e-7;

/**
 * Joins equal vertices, then nearly equal ones, but those only along open or vanishing edges:
 * a surface that is closed already never moves, however near its neighbour is.
 */
export function weld(mesh: Mesh): Mesh {
  return weldWithTwins(mesh).mesh;
}

/** Also gives `twinEdges` of the result, which welding has to find anyway. */
export function weldWithTwins(mesh: Mesh): { mesh: Mesh; twins: Int32Array } {
  const joined = joinEqualVertices(mesh);
  const twins = twinEdges(joined.triangles);
  const radii = weldingRadii(joined, twins);
  if (!radii.some((radius) => radius > 0)) return { mesh: joined, twins };
  const sets = joinNearVertices(joined.vertices, radii);
  const triangles = joined.triangles.map((vertex) => sets.find(vertex));
  return { mesh: { ...joined, triangles }, twins: twinEdges(triangles) };
}

function joinEqualVertices(mesh: Mesh): Mesh {
  const vertices = mesh.vertices.slice();
  // Adding zero turns −0 into +0, so that equal numbers have equal bits.
  for (let index = 0; index < vertices.length; index++) vertices[index] += 0;
  const numbers = firstOccurrences(new Uint32Array(vertices.buffer), 6);
  let count = 0;
  for (let vertex = 0; vertex < numbers.length; vertex++) {
    if (numbers[vertex] < vertex) {
      numbers[vertex] = numbers[numbers[vertex]];
      continue;
    }
    for (let axis = 0; axis < 3; axis++) vertices[3 * count + axis] = vertices[3 * vertex + axis];
    numbers[vertex] = count++;
  }
  const triangles = mesh.triangles.slice();
  for (let corner = 0; corner < triangles.length; corner++)
    triangles[corner] = numbers[triangles[corner]];
  return { ...mesh, vertices: vertices.slice(0, 3 * count), triangles };
}

/** How far apart a file may have put two copies of one of these points. */
export function roundingOf(vertices: Float64Array): number {
  const { min, max } = boundsOf(vertices);
  return (
    PRINTED_ROUNDING * distance(min, max) + SINGLE_ROUNDING * Math.max(...max, ...min.map(Math.abs))
  );
}

export function edgeLengths(vertices: Float64Array, triangles: Uint32Array): Float64Array {
  const lengths = new Float64Array(triangles.length);
  for (let edge = 0; edge < lengths.length; edge++) {
    const from = 3 * triangles[edge],
      to = 3 * triangles[nextEdge(edge)];
    lengths[edge] = Math.sqrt(
      (vertices[to] - vertices[from]) ** 2 +
        (vertices[to + 1] - vertices[from + 1]) ** 2 +
        (vertices[to + 2] - vertices[from + 2]) ** 2,
    );
  }
  return lengths;
}

/** Zero for a vertex that must stay. */
function weldingRadii({ vertices, triangles }: Mesh, twins: Int32Array): Float64Array {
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
  const rounding = roundingOf(
    vertices.filter((_, index) => sizes[Math.floor(index / 3)] < Infinity),
  );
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
