import type { SliceField } from '../../main/contract/requests.js';

/** Leaves out each triangle that touches a point with no pressure. */
export function sliceTriangles({ counts: [columns, rows], isVoid }: SliceField): Uint32Array {
  const corners: number[] = [];
  for (let row = 0; row < rows - 1; row++) {
    for (let column = 0; column < columns - 1; column++) {
      const corner = row * columns + column;
      const opposite = corner + columns + 1;
      if (isVoid[corner] || isVoid[opposite]) continue;
      if (!isVoid[corner + 1]) corners.push(corner, corner + 1, opposite);
      if (!isVoid[opposite - 1]) corners.push(corner, opposite, opposite - 1);
    }
  }
  return Uint32Array.from(corners);
}
