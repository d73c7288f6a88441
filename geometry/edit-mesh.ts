import { InputError } from '../common/input-error.js';
import { polynomialCount } from './geometry-nodes.js';
import type { Mesh } from './mesh.js';

/** The name of the region of triangles that the file does not label. */
export const DEFAULT_REGION = 'surface';

/** Such as `"a", "b" and more`. */
export function quotedList(names: string[], most = Infinity): string {
  const listed = names.slice(0, most).map((name) => JSON.stringify(name));
  return `${listed.join(', ')}${names.length > most ? ' and more' : ''}`;
}

export function regionIndex(regionNames: string[], name: string): number {
  const index = regionNames.indexOf(name);
  if (index >= 0) return index;
  throw new InputError(
    `There is no region ${JSON.stringify(name)}. The body has ${quotedList(regionNames, 30)}.`,
  );
}

/** `stem`, or else that with the lowest number from 2 that is free. */
export function unusedName(stem: string, taken: string[]): string {
  let name = stem;
  for (let number = 2; taken.includes(name); number++) name = `${stem}${number}`;
  return name;
}

/** A copy with the chosen triangles, and only the vertices that they use. Regions keep their numbers. */
export function partOf(mesh: Mesh, keep: (triangle: number) => boolean): Mesh {
  const { curved, regionNames } = mesh;
  const kept = mesh.regions.map((_, triangle) => triangle).filter((triangle) => keep(triangle));
  const triangles = gather(mesh.triangles, kept, 3);
  const regions = gather(mesh.regions, kept, 1);
  const vertices = gather(mesh.vertices, renumber(triangles, mesh.vertices.length / 3), 3);
  if (!curved) return { vertices, triangles, regions, regionNames };
  const points = gather(curved.points, kept, 3 * polynomialCount(curved.degree));
  return { vertices, triangles, regions, regionNames, curved: { degree: curved.degree, points } };
}

/** The same with only the regions that they use. Without `keep`, it drops just what is unused. */
export function keepTriangles(mesh: Mesh, keep: (triangle: number) => boolean = () => true): Mesh {
  const part = partOf(mesh, keep);
  const used = renumber(part.regions, mesh.regionNames.length);
  return { ...part, regionNames: Array.from(used, (region) => mesh.regionNames[region]) };
}

/** `names` has one for each region. Those that get the same name become one. */
export function withRegionNames(mesh: Mesh, names: string[]): Mesh {
  const numbers = new Map([...new Set(names)].map((name, number) => [name, number]));
  const numberOf = names.map((name) => numbers.get(name) ?? 0);
  const regions = mesh.regions.map((region) => numberOf[region]);
  return { ...mesh, regions, regionNames: [...numbers.keys()] };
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

/** `move` takes and gives x, y, z per point. */
export function movedMesh(mesh: Mesh, move: (points: Float64Array) => Float64Array): Mesh {
  const moved = { ...mesh, vertices: move(mesh.vertices) };
  if (mesh.curved) moved.curved = { ...mesh.curved, points: move(mesh.curved.points) };
  return moved;
}

export function scaleMesh(mesh: Mesh, factor: number): Mesh {
  return movedMesh(mesh, (points) => points.map((value) => value * factor));
}

function swap(values: Uint32Array | Float64Array, a: number, b: number): void {
  [values[a], values[b]] = [values[b], values[a]];
}

/** These rows of a table that is `width` wide. */
export function gather<Values extends Uint32Array | Float64Array>(
  source: Values,
  rows: ArrayLike<number>,
  width: number,
): Values {
  const Storage = source.constructor as new (length: number) => Values;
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
