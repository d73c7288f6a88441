import { pointAt, type Vector } from '../vector.js';
import { nextEdge, NON_MANIFOLD_EDGE, triangleOfEdge } from '../adjacency.js';
import { flipTriangle } from '../edit-mesh.js';
import { measureTriangles, sumByGroup } from '../measure.js';
import type { Mesh } from '../mesh.js';

/** A shell with less volume than this times area^(3/2) is a sheet covered on both sides. */
export const LEAST_VOLUME = 1e-8;

export interface Shell {
  /** A point on it; on a one-sided shell, one where the two sides meet. */
  location: Vector;
  /** It has neither an open edge nor one that it shares with two other faces. */
  closed: boolean;
  hasRim: boolean;
  hasJunction: boolean;
  orientable: boolean;
  /** Closed and orientable, with room inside. */
  solid: boolean;
  /** Flat, or covered on both sides: it has no inside, even with its holes filled. */
  sheet: boolean;
  volume: number;
}

export interface Orientation {
  shells: Shell[];
  shellOf: Uint32Array;
  /** Per triangle. */
  areas: Float64Array;
  flipped: number;
  /** Vertices at which a closed shell touches itself. */
  pinches: { shell: number; location: Vector }[];
}

/** Finds the edge-connected shells and turns each outward, in place. */
export function orientShells(mesh: Mesh, twins: Int32Array): Orientation {
  const { shells, shellOf, seeds, signs } = traverse(mesh, twins);
  const pinches = findPinches(mesh, twins, shells, shellOf);
  const { areas, volumes } = measureTriangles(
    mesh,
    (face) => mesh.triangles[3 * seeds[shellOf[face]]],
  );
  const total = (values: Float64Array): Float64Array => sumByGroup(values, shellOf, shells.length);
  const shellAreas = total(areas);
  const shellVolumes = total(volumes.map((volume, face) => volume * signs[face]));
  const majorities = total(signs);
  shells.forEach((shell, index) => {
    shell.volume = Math.abs(shellVolumes[index]);
    const isRoomy = shell.volume > LEAST_VOLUME * shellAreas[index] ** 1.5;
    shell.solid = shell.closed && shell.orientable && isRoomy;
    shell.sheet = shell.orientable && !isRoomy && !shell.hasJunction;
  });
  let flipped = 0;
  shellOf.forEach((shell, face) => {
    // Without an inside, most of the triangles keep the side that they came with.
    const outward = (shells[shell].solid ? shellVolumes : majorities)[shell] < 0 ? -1 : 1;
    if (!shells[shell].orientable || signs[face] === outward) return;
    flipTriangle(mesh, face);
    flipped++;
  });
  return { shells, shellOf, areas, flipped, pinches };
}

/** Walks around each vertex. A second round on the same shell is a second cone of triangles. */
function findPinches(
  { vertices, triangles }: Mesh,
  twins: Int32Array,
  shells: Shell[],
  shellOf: Uint32Array,
): Orientation['pinches'] {
  const pinches: Orientation['pinches'] = [];
  const walked = new Uint8Array(triangles.length);
  const lastShell = new Int32Array(vertices.length / 3).fill(-1);
  for (let start = 0; start < triangles.length; start++) {
    const vertex = triangles[start],
      shell = shellOf[triangleOfEdge(start)];
    if (walked[start] || !shells[shell].closed) continue;
    if (lastShell[vertex] === shell) pinches.push({ shell, location: pointAt(vertices, vertex) });
    lastShell[vertex] = shell;
    for (let corner = start, edge = start; !walked[corner];) {
      walked[corner] = 1;
      const twin = twins[edge];
      corner = triangles[twin] === vertex ? twin : nextEdge(twin);
      edge = corner === twin ? nextEdge(nextEdge(twin)) : corner;
    }
  }
  return pinches;
}

/** `signs` is +1 for a triangle that agrees with the seed of its shell, else −1. */
function traverse(
  { vertices, triangles, regions }: Mesh,
  twins: Int32Array,
): { shells: Shell[]; shellOf: Uint32Array; seeds: number[]; signs: Float64Array } {
  const shells: Shell[] = [];
  const seeds: number[] = [];
  const shellOf = new Uint32Array(regions.length);
  const signs = new Float64Array(regions.length);
  for (let seed = 0; seed < signs.length; seed++) {
    if (signs[seed] !== 0) continue;
    const location = pointAt(vertices, triangles[3 * seed]);
    const shell = {
      location,
      closed: true,
      hasRim: false,
      hasJunction: false,
      orientable: true,
      solid: false,
      sheet: false,
      volume: 0,
    };
    signs[seed] = 1;
    const queue = [seed];
    for (const face of queue) {
      shellOf[face] = shells.length;
      for (let edge = 3 * face; edge < 3 * face + 3; edge++) {
        if (twins[edge] < 0) {
          shell.closed = false;
          shell[twins[edge] === NON_MANIFOLD_EDGE ? 'hasJunction' : 'hasRim'] = true;
          continue;
        }
        const neighbour = triangleOfEdge(twins[edge]);
        const sign = triangles[edge] === triangles[twins[edge]] ? -signs[face] : signs[face];
        if (signs[neighbour] === 0) {
          signs[neighbour] = sign;
          queue.push(neighbour);
        } else if (signs[neighbour] !== sign && shell.orientable) {
          shell.orientable = false;
          shell.location = pointAt(vertices, triangles[edge]);
        }
      }
    }
    shells.push(shell);
    seeds.push(seed);
  }
  return { shells, shellOf, seeds, signs };
}
