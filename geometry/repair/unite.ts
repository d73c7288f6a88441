import type { Manifold, ManifoldToplevel } from 'manifold-3d';
import { InputError } from '../../common/input-error.js';
import { pointAt, subtract, type Vector } from '../vector.js';
import type { Mesh } from '../mesh.js';
import { closedCells, type Wall } from './cells.js';
import { partOf } from '../edit-mesh.js';
import { mergeMeshes } from '../merge-meshes.js';

/**
 * The union of the closed bodies of a flat mesh; open surfaces are kept as they are.
 * `united` is how many bodies fewer there are.
 */
export async function uniteSolids(
  name: string,
  mesh: Mesh,
): Promise<{ mesh: Mesh; united: number }> {
  const cells = closedCells(mesh);
  if (cells.length < 2) return { mesh, united: 0 };
  const library = await (await import('manifold-3d')).default();
  library.setup();
  // The library's memory goes with this instance of it, so nothing is deleted one by one.
  const firstId = library.Manifold.reserveIDs(mesh.regionNames.length);
  let union: Manifold;
  try {
    union = library.Manifold.union(cells.map((walls) => toManifold(library, mesh, walls, firstId)));
  } catch (error) {
    throw new InputError(`${name}: the bodies cannot be united (${(error as Error).message}).`);
  }
  const pieces = union.decompose().filter((piece) => piece.volume() > 0).length;
  if (pieces === 0 || pieces >= cells.length) return { mesh, united: 0 };

  const whole = { ...fromManifold(union, firstId), regionNames: mesh.regionNames };
  const used = new Set(cells.flatMap((walls) => walls.map(({ face }) => face)));
  const rest = partOf(mesh, (face) => !used.has(face));
  return { mesh: mergeMeshes([whole, rest]), united: cells.length - pieces };
}

/** The library takes single precision but works in double, so a warp puts the digits back. */
function toManifold(
  library: ManifoldToplevel,
  mesh: Mesh,
  walls: Wall[],
  firstId: number,
): Manifold {
  const origin = pointAt(mesh.vertices, mesh.triangles[3 * walls[0].face]);
  const exact = new Map<string, Vector>();
  const numbers = new Map<number, number>();
  const [positions, corners, runIndex, runIds]: number[][] = [[], [], [], []];
  for (const { face, reversed } of walls.sort(
    (a, b) => mesh.regions[a.face] - mesh.regions[b.face],
  )) {
    if (runIds.at(-1) !== firstId + mesh.regions[face]) {
      runIds.push(firstId + mesh.regions[face]);
      runIndex.push(corners.length);
    }
    const triangle = pointAt(mesh.triangles, face);
    for (const vertex of reversed ? triangle.reverse() : triangle) {
      let number = numbers.get(vertex);
      if (number === undefined) {
        const point = pointAt(mesh.vertices, vertex);
        const rounded = subtract(point, origin).map(Math.fround);
        exact.set(rounded.join(), point);
        number = positions.push(...rounded) / 3 - 1;
        numbers.set(vertex, number);
      }
      corners.push(number);
    }
  }
  const input = new library.Mesh({
    numProp: 3,
    vertProperties: Float32Array.from(positions),
    triVerts: Uint32Array.from(corners),
    runIndex: Uint32Array.from([...runIndex, corners.length]),
    runOriginalID: Uint32Array.from(runIds),
  });
  return new library.Manifold(input).warp((point) => {
    const restored = exact.get(point.join()) ?? point.map((value, axis) => value + origin[axis]);
    restored.forEach((value, axis) => (point[axis] = value));
  });
}

/** Each coordinate comes out as the sum of three single-precision numbers, which is exact. */
function fromManifold(union: Manifold, firstId: number): Omit<Mesh, 'regionNames'> {
  const output = union
    .setProperties(6, (properties, position) => {
      position.forEach((value, axis) => {
        const rest = value - Math.fround(value);
        properties[axis] = Math.fround(rest);
        properties[3 + axis] = rest - Math.fround(rest);
      });
    })
    .getMesh();
  const { vertProperties, triVerts, runIndex, runOriginalID, mergeFromVert, mergeToVert } = output;
  const vertices = Float64Array.from({ length: 3 * output.numVert }, (_, index) => {
    const at = 9 * Math.floor(index / 3) + (index % 3);
    return vertProperties[at + 6] + vertProperties[at + 3] + vertProperties[at];
  });
  const merged = new Map(Array.from(mergeFromVert, (from, index) => [from, mergeToVert[index]]));
  const regions = [...runOriginalID].flatMap((id, run) =>
    new Array<number>((runIndex[run + 1] - runIndex[run]) / 3).fill(id - firstId),
  );
  const triangles = triVerts.map((vertex) => merged.get(vertex) ?? vertex);
  return { vertices, triangles, regions: Uint32Array.from(regions) };
}
