// Moves a surface along its normals, with mitred creases.
import { invert, rowTimes } from '../common/small-matrix.js';
import { triangleOfEdge } from './adjacency.js';
import { geometryOf, normalsAt } from './curved-triangle.js';
import { geometryNodes } from './geometry-nodes.js';
import type { Mesh } from './mesh.js';
import { add, dot, normalize, pointAt, scale, type Vector } from './vector.js';

/** Faces that differ by much less than the root of this, in radians, count as one plane. */
const SMOOTHING = 0.02;

/** Each face moves by its own depth, in metres. */
export function inset(mesh: Mesh, depthOf: (face: number) => number): Mesh {
  const { triangles } = mesh;
  const { degree, points } = geometryOf(mesh);
  const nodes = geometryNodes(degree);
  const normals = nodes.map(([u, v]) => normalsAt(mesh, u, v));
  // Faces share the nodes on their corners and on their sides.
  const keyOf = (face: number, node: number): string => {
    const [u, v] = nodes[node];
    const shares = [1 - u - v, u, v].flatMap((share, corner) =>
      share > 1e-9 ? `${triangles[3 * face + corner]} ${share.toFixed(6)}` : [],
    );
    return shares.sort().join();
  };
  const planes = new Map<string, [normal: Vector, depth: number][]>();
  mesh.regions.forEach((_, face) =>
    nodes.forEach((__, node) => {
      const key = keyOf(face, node);
      planes.set(key, [...(planes.get(key) ?? []), [pointAt(normals[node], face), depthOf(face)]]);
    }),
  );
  const shifts = new Map([...planes].map(([key, own]) => [key, meetingPoint(own)]));
  const moved = points.map(
    (value, at) =>
      value +
      (shifts.get(keyOf(Math.floor(at / 3 / nodes.length), Math.floor(at / 3) % nodes.length))?.[
        at % 3
      ] ?? 0),
  );
  const vertices = mesh.vertices.slice();
  const corners = [0, degree, nodes.length - 1];
  triangles.forEach((vertex, edge) =>
    vertices.set(
      pointAt(moved, nodes.length * triangleOfEdge(edge) + corners[edge % 3]),
      3 * vertex,
    ),
  );
  return { ...mesh, vertices, ...(mesh.curved && { curved: { degree, points: moved } }) };
}

/** The point nearest to all these planes, and where they leave it free, to the mean of their offsets. */
function meetingPoint(planes: [normal: Vector, depth: number][]): Vector {
  const mean = scale(
    planes.map(([normal, depth]) => scale(normalize(normal), depth)).reduce(add),
    1 / planes.length,
  );
  const axes = [0, 1, 2];
  const matrix = axes.map((row) =>
    axes.map((column) =>
      planes.reduce(
        (sum, [normal]) => sum + normal[row] * normal[column] + (row === column ? SMOOTHING : 0),
        0,
      ),
    ),
  );
  const misses = planes
    .map(([normal, depth]) => scale(normal, depth - dot(normal, mean)))
    .reduce(add);
  return add(mean, pointAt(rowTimes(misses, invert(matrix)), 0));
}
