import { joined } from '../common/complex.js';
import { geometryOf, interpolate, interpolationWeights } from './curved-triangle.js';
import { geometryNodes } from './geometry-nodes.js';
import type { CurvedGeometry, Mesh } from './mesh.js';

/** Side by side, with no vertex shared. They all have the region names of the first. */
export function mergeMeshes(meshes: Mesh[]): Mesh {
  const degree = Math.max(...meshes.map(({ curved }) => curved?.degree ?? 1));
  let first = 0;
  const shifted = meshes.map(({ triangles, vertices }) => {
    const own = triangles.map((vertex) => vertex + first);
    first += vertices.length / 3;
    return own;
  });
  return {
    vertices: joined(meshes.map(({ vertices }) => vertices)),
    triangles: new Uint32Array(joined(shifted)),
    regions: new Uint32Array(joined(meshes.map(({ regions }) => regions))),
    regionNames: meshes[0].regionNames,
    ...(degree > 1 && {
      curved: {
        degree,
        points: joined(meshes.map((mesh) => raised(geometryOf(mesh), mesh.regions.length, degree))),
      },
    }),
  };
}

/** The same triangles as polynomials of a higher degree. */
function raised({ degree, points }: CurvedGeometry, count: number, wanted: number): Float64Array {
  if (degree === wanted) return points;
  const nodes = geometryNodes(wanted).map(([u, v]) => interpolationWeights(degree, u, v));
  const higher = new Float64Array(3 * nodes.length * count);
  for (let triangle = 0; triangle < count; triangle++)
    nodes.forEach((weights, node) =>
      higher.set(
        interpolate(points, triangle, weights).point,
        3 * (triangle * nodes.length + node),
      ),
    );
  return higher;
}
