// Moves a surface along its normals, with mitred creases.
import { invert, rowTimes } from '../common/small-matrix.js';
import { geometryOf, normalsAt } from './curved-triangle.js';
import { geometryNodes } from './geometry-nodes.js';
import type { Mesh } from './mesh.js';
import { add, dot, pointAt, scale, type Vector } from './vector.js';

/** Faces that differ by much less than the root of this, in radians, count as one plane. */
const SMOOTHING = 0.02;
const STEPS = 3;
const AXES = [0, 1, 2];

type Plane = [normal: Vector, depth: number];

/** Each face moves by its own depth, in metres. */
export function inset(mesh: Mesh, depthOf: (face: number) => number): Mesh {
  const { triangles, regions } = mesh;
  const { degree, points } = geometryOf(mesh);
  const nodes = geometryNodes(degree);
  const shares = nodes.map(([u, v]) => [1 - u - v, u, v]);
  const normals = nodes.map(([u, v]) => normalsAt(mesh, u, v));
  // Faces share the nodes on their corners and on their sides.
  const places = new Map<
    string,
    { planes: Plane[]; owners: [vertex: number, share: number][]; at: number[] }
  >();
  regions.forEach((_, face) =>
    shares.forEach((own, node) => {
      const owners = AXES.filter((corner) => own[corner] > 1e-9)
        .map((corner): [number, number] => [triangles[3 * face + corner], own[corner]])
        .sort(([a], [b]) => a - b);
      const key = owners.map(([vertex, share]) => `${vertex} ${Math.round(1e6 * share)}`).join();
      const place = places.get(key) ?? { planes: [], owners, at: [] };
      place.planes.push([pointAt(normals[node], face), depthOf(face)]);
      place.at.push(face * nodes.length + node);
      places.set(key, place);
    }),
  );
  const ofVertices = new Float64Array(mesh.vertices.length);
  for (const { planes, owners } of places.values())
    if (owners.length === 1) ofVertices.set(meetingPoint(planes, [0, 0, 0]), 3 * owners[0][0]);
  const moved = points.slice();
  for (const { planes, owners, at } of places.values()) {
    // A crease slides along its faces, and their inner nodes must follow it evenly.
    const even = owners
      .map(([vertex, share]) => scale(pointAt(ofVertices, vertex), share))
      .reduce(add);
    const shift = owners.length === 1 ? even : meetingPoint(planes, even);
    for (const node of at) moved.set(add(pointAt(points, node), shift), 3 * node);
  }
  return {
    ...mesh,
    vertices: mesh.vertices.map((value, at) => value + ofVertices[at]),
    ...(mesh.curved && { curved: { degree, points: moved } }),
  };
}

/** The point nearest to all these planes and, where they leave it free, to `start`. */
function meetingPoint(planes: Plane[], start: Vector): Vector {
  const missesOf = (point: Vector): Vector =>
    planes.map(([normal, depth]) => scale(normal, depth - dot(normal, point))).reduce(add);
  if (planes.length === 1) return add(start, missesOf(start));
  const inverse = invert(
    AXES.map((row) =>
      AXES.map((column) =>
        planes.reduce(
          (sum, [normal]) => sum + normal[row] * normal[column] + (row === column ? SMOOTHING : 0),
          0,
        ),
      ),
    ),
  );
  let point = start;
  for (let step = 0; step < STEPS; step++)
    point = add(point, pointAt(rowTimes(missesOf(point), inverse), 0));
  return point;
}
