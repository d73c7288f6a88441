import { InputError } from '../../common/input-error.js';

export const MOST_MESH_BYTES = 2e9;
export const MOST_TRIANGLES = 10_000_000;

/** A reader calls this before it has spent the memory. */
export function requireFewTriangles(count: number): void {
  if (count <= MOST_TRIANGLES) return;
  throw new InputError(
    `The mesh has over ${MOST_TRIANGLES.toLocaleString('en-US')} triangles, the limit. Export it more coarsely.`,
  );
}

/** A count that the file cannot hold is damage, which its reader will name. */
export function requireFewDeclared(faces: number, file: Uint8Array): void {
  if (faces < file.length) requireFewTriangles(faces);
}
