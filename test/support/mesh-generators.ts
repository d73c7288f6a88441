import { DEFAULT_REGION } from '../../geometry/edit-mesh.js';
import type { Mesh } from '../../geometry/mesh.js';
import { meshShape } from '../../geometry/shapes/mesh-shape.js';
import { add, pointAt, type Vector } from '../../geometry/vector.js';

export function flatMesh(vertices: ArrayLike<number>, triangles: ArrayLike<number>): Mesh {
  return {
    vertices: Float64Array.from(vertices),
    triangles: Uint32Array.from(triangles),
    regions: new Uint32Array(triangles.length / 3),
    regionNames: [DEFAULT_REGION],
  };
}

/** Twelve triangles, centred on the origin. Vertex i is on the upper side of axis k if bit k is set. */
export function boxMesh(x = 1, y = x, z = x): Mesh {
  const vertices = [0, 1, 2, 3, 4, 5, 6, 7].flatMap((corner) =>
    [x, y, z].map((side, axis) => side * (((corner >> axis) & 1) - 0.5)),
  );
  const quads = [
    [0, 2, 3, 1],
    [4, 5, 7, 6],
    [0, 1, 5, 4],
    [2, 6, 7, 3],
    [0, 4, 6, 2],
    [1, 3, 7, 5],
  ];
  return flatMesh(
    vertices,
    quads.flatMap(([a, b, c, d]) => [a, b, c, a, c, d]),
  );
}

/** 20 · frequency² triangles, frequency ≥ 2, with their corners on the sphere. Flat by default. */
export function icosphere(radius: number, frequency: number, degree = 1): Mesh {
  const area = (4 * Math.PI * radius ** 2) / (20 * (frequency ** 2 - 0.5));
  return meshShape(`shape:sphere,radius=${radius}`, Math.sqrt((4 * area) / Math.sqrt(3)), degree);
}

export function mapMesh(mesh: Mesh, map: (point: Vector) => Vector): Mesh {
  const mapAll = (points: Float64Array) => {
    const mapped = new Float64Array(points.length);
    for (let index = 0; index < points.length / 3; index++)
      mapped.set(map(pointAt(points, index)), 3 * index);
    return mapped;
  };
  const curved = mesh.curved && { ...mesh.curved, points: mapAll(mesh.curved.points) };
  return { ...mesh, vertices: mapAll(mesh.vertices), ...(curved && { curved }) };
}

export function translateMesh(mesh: Mesh, offset: Vector): Mesh {
  return mapMesh(mesh, (point) => add(point, offset));
}

/** Meshes of one degree as one, with the regions part1, part2, … */
export function joinMeshes(...meshes: Mesh[]): Mesh {
  const offsets = [0];
  meshes.forEach((mesh, part) => offsets.push(offsets[part] + mesh.vertices.length / 3));
  const curved = meshes[0].curved && {
    degree: meshes[0].curved.degree,
    points: Float64Array.from(meshes.flatMap((mesh) => [...(mesh.curved?.points ?? [])])),
  };
  return {
    vertices: Float64Array.from(meshes.flatMap((mesh) => [...mesh.vertices])),
    triangles: Uint32Array.from(
      meshes.flatMap((mesh, part) => [...mesh.triangles].map((vertex) => vertex + offsets[part])),
    ),
    regions: Uint32Array.from(meshes.flatMap((mesh, part) => [...mesh.regions].fill(part))),
    regionNames: meshes.map((_, part) => `part${part + 1}`),
    ...(curved && { curved }),
  };
}

/** A faceted unit sphere whose edges at the −z pole are about `ratio` times those at +z. */
export function gradedSphere(ratio: number, around = 8): Mesh {
  // Equal steps in the Mercator coordinate keep the triangles well shaped as they shrink.
  const step = (0.87 * 2 * Math.PI) / around;
  const rings = Math.ceil((Math.log(2 * ratio) + 1) / step) + 1;
  const vertices = [0, 0, -1, 0, 0, 1];
  const triangles: number[] = [];
  const at = (ring: number, index: number) => 2 + ring * around + (index % around);
  for (let ring = 0; ring < rings; ring++) {
    const level = ring * step - 1;
    for (let index = 0; index < around; index++) {
      const angle = (2 * Math.PI * (index + ring / 2)) / around;
      vertices.push(
        Math.cos(angle) / Math.cosh(level),
        Math.sin(angle) / Math.cosh(level),
        Math.tanh(level),
      );
      triangles.push(
        at(ring, index),
        at(ring, index + 1),
        ring + 1 < rings ? at(ring + 1, index) : 1,
      );
      triangles.push(at(ring, index + 1), at(ring, index), ring > 0 ? at(ring - 1, index + 1) : 0);
    }
  }
  return flatMesh(vertices, triangles);
}
