import { InputError } from '../common/input-error.js';
import { polynomialCount } from './geometry-nodes.js';
import type { Mesh } from './mesh.js';

/** The name of the region of triangles that the file does not label. */
export const DEFAULT_REGION = 'surface';

export function regionIndex(regionNames: string[], name: string): number {
  const index = regionNames.indexOf(name);
  if (index >= 0) return index;
  const known = regionNames.slice(0, 30).map((each) => JSON.stringify(each));
  throw new InputError(
    `There is no region ${JSON.stringify(name)}. The body has ${known.join(', ')}${known.length < regionNames.length ? ' and more' : ''}.`,
  );
}

/** `stem`, or else that with the lowest number from 2 that is free. */
export function unusedName(stem: string, taken: string[]): string {
  let name = stem;
  for (let number = 2; taken.includes(name); number++) name = `${stem}${number}`;
  return name;
}

/** A copy with the chosen triangles, and only the vertices and regions that they use. */
export function keepTriangles(mesh: Mesh, keep: (triangle: number) => boolean): Mesh {
  const kept = mesh.regions.map((_, triangle) => triangle).filter((triangle) => keep(triangle));
  const triangles = gather(mesh.triangles, kept, 3, Uint32Array);
  const regions = gather(mesh.regions, kept, 1, Uint32Array);
  const vertices = gather(
    mesh.vertices,
    renumber(triangles, mesh.vertices.length / 3),
    3,
    Float64Array,
  );
  const usedRegions = renumber(regions, mesh.regionNames.length);
  const regionNames = Array.from(usedRegions, (region) => mesh.regionNames[region]);
  if (!mesh.curved) return { vertices, triangles, regions, regionNames };
  const { degree } = mesh.curved;
  const points = gather(mesh.curved.points, kept, 3 * polynomialCount(degree), Float64Array);
  return { vertices, triangles, regions, regionNames, curved: { degree, points } };
}

/** Reverses a triangle in place by exchanging u and v. */
export function flipTriangle({ triangles, curved }: Mesh, triangle: number): void {
  swap(triangles, 3 * triangle + 1, 3 * triangle + 2);
  if (!curved) return;
  const { degree, points } = curved;
  const offset = (row: number, column: number): number =>
    3 * ((triangle + 1) * polynomialCount(degree) - polynomialCount(degree - row) + column);
  for (let row = 0; row <= degree; row++) {
    for (let column = row + 1; column + row <= degree; column++) {
      for (let axis = 0; axis < 3; axis++)
        swap(points, offset(row, column) + axis, offset(column, row) + axis);
    }
  }
}

export function scaleMesh(mesh: Mesh, factor: number): Mesh {
  const scaled = { ...mesh, vertices: mesh.vertices.map((value) => value * factor) };
  if (mesh.curved)
    scaled.curved = { ...mesh.curved, points: mesh.curved.points.map((value) => value * factor) };
  return scaled;
}

function swap(values: Uint32Array | Float64Array, a: number, b: number): void {
  [values[a], values[b]] = [values[b], values[a]];
}

function gather<Values extends Uint32Array | Float64Array>(
  source: Values,
  rows: Uint32Array,
  width: number,
  Storage: new (length: number) => Values,
): Values {
  const target = new Storage(rows.length * width);
  for (let row = 0; row < rows.length; row++) {
    for (let column = 0; column < width; column++)
      target[row * width + column] = source[rows[row] * width + column];
  }
  return target;
}

/** Closes the gaps in `indices` in place, keeping their order, and returns the old values. */
function renumber(indices: Uint32Array, limit: number): Uint32Array {
  const numbers = new Uint32Array(limit);
  for (const index of indices) numbers[index] = 1;
  const used = numbers.map((_, index) => index).filter((index) => numbers[index]);
  used.forEach((index, rank) => (numbers[index] = rank));
  indices.forEach((index, at) => (indices[at] = numbers[index]));
  return used;
}
