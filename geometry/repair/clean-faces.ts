import { length, triangleNormal } from '../vector.js';
import { cornerPoints, nextEdge, triangleOfEdge, twinEdges } from '../adjacency.js';
import { keepTriangles } from '../edit-mesh.js';
import { firstUnorderedOccurrences } from '../first-occurrences.js';
import type { Mesh } from '../mesh.js';
import { DEGENERATE_WIDTH, edgeLengths } from './weld.js';

const MOST_PASSES = 32;

export function dropCollapsedFaces(mesh: Mesh): Mesh {
  const { triangles } = mesh;
  const hasLength = (edge: number): boolean => triangles[edge] !== triangles[nextEdge(edge)];
  return keeping(
    mesh,
    (face) => hasLength(3 * face) && hasLength(3 * face + 1) && hasLength(3 * face + 2),
  );
}

export function dropDoubledFaces(mesh: Mesh): Mesh {
  const first = firstUnorderedOccurrences(mesh.triangles, 3);
  return keeping(mesh, (face) => first[face] === face);
}

/** The same mesh when nothing is dropped, so that what is known of its edges still holds. */
function keeping(mesh: Mesh, keep: (face: number) => boolean): Mesh {
  return mesh.regions.every((_, face) => keep(face)) ? mesh : keepTriangles(mesh, keep);
}

/**
 * Removes triangles whose corners lie on one line. Such a triangle often seals a T-junction, so
 * the neighbour across its long edge is split at its middle corner, which keeps the surface closed.
 */
export function removeCollinearFaces(source: Mesh): {
  mesh: Mesh;
  removed: number;
  left: number[];
} {
  let mesh = source;
  let longEdges = collinearEdges(mesh);
  const found = longEdges.size;
  for (let pass = 0; pass < MOST_PASSES && longEdges.size > 0 && !mesh.curved; pass++) {
    const [triangles, regions] = [mesh.triangles.slice(), mesh.regions.slice()];
    const twins = twinEdges(triangles);
    const changed = new Set<number>();
    const dropped = new Set<number>();
    for (const edge of longEdges) {
      const [face, twin] = [triangleOfEdge(edge), twins[edge]];
      const neighbour = triangleOfEdge(twin);
      if (changed.has(face) || changed.has(neighbour)) continue;
      if (twin < 0) {
        dropped.add(face);
      } else {
        const middle = triangles[nextEdge(nextEdge(edge))];
        triangles.set(
          [middle, triangles[nextEdge(twin)], triangles[nextEdge(nextEdge(twin))]],
          3 * face,
        );
        triangles[nextEdge(twin)] = middle;
        regions[face] = regions[neighbour];
        changed.add(face).add(neighbour);
      }
    }
    mesh = dropCollapsedFaces(
      keepTriangles({ ...mesh, triangles, regions }, (face) => !dropped.has(face)),
    );
    longEdges = collinearEdges(mesh);
  }
  return { mesh, removed: Math.max(0, found - longEdges.size), left: [...longEdges] };
}

/** The longest edge of each triangle that has no width. */
function collinearEdges(mesh: Mesh): Set<number> {
  const { vertices, triangles } = mesh;
  const lengths = edgeLengths(vertices, triangles);
  const edges = new Set<number>();
  for (let first = 0; first < triangles.length; first += 3) {
    let longest = lengths[first + 1] > lengths[first] ? first + 1 : first;
    if (lengths[first + 2] > lengths[longest]) longest = first + 2;
    const [a, b, c] = cornerPoints(mesh, first / 3);
    const normal = triangleNormal(a, b, c);
    if (length(normal) < DEGENERATE_WIDTH * lengths[longest] ** 2) edges.add(longest);
  }
  return edges;
}
