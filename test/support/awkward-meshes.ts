import type { Mesh } from '../../geometry/mesh.js';
import { boxMesh, flatMesh, mapMesh } from './mesh-generators.js';

/** Turned so that no face or edge lies along an axis. */
export function tilted(mesh: Mesh): Mesh {
  return mapMesh(mesh, ([x, y, z]) => [
    (2 * x + 3 * y + 6 * z) / 7,
    (3 * x - 6 * y + 2 * z) / 7,
    (6 * x + 2 * y - 3 * z) / 7,
  ]);
}

/** As CAD writes it: slivers along the side and a fan at each end. Vertices 0 and 1 are the hubs. */
export function fannedCylinder(segments: number, height = 1): Mesh {
  const vertices = [0, 0, 0, 0, 0, height];
  const triangles = [];
  for (let segment = 0; segment < segments; segment++) {
    const angle = (2 * Math.PI * segment) / segments;
    for (const z of [0, height]) vertices.push(Math.cos(angle), Math.sin(angle), z);
    const [a, b] = [2 + 2 * segment, 2 + 2 * ((segment + 1) % segments)];
    triangles.push(0, b, a, 1, a + 1, b + 1, a, b, b + 1, a, b + 1, a + 1);
  }
  return flatMesh(vertices, triangles);
}

export function cubeLattice(count: number): Mesh {
  const cube = boxMesh(0.8);
  const side = Math.ceil(Math.cbrt(count));
  return flatMesh(
    new Float64Array(24 * count).map(
      (_, at) => cube.vertices[at % 24] + (Math.floor(at / 24 / side ** (at % 3)) % side),
    ),
    new Uint32Array(36 * count).map((_, at) => cube.triangles[at % 36] + 8 * Math.floor(at / 36)),
  );
}
