import type { Mesh } from '../../geometry/mesh.js';
import { weld } from '../../geometry/repair/weld.js';
import { flatMesh } from './mesh-generators.js';

/** The cube from −1 to 1, with `count`² pairs of triangles on each face. */
export function dividedBox(count: number): Mesh {
  const corners: number[] = [];
  for (let face = 0; face < 6; face++) {
    const [axis, side] = [face % 3, face < 3 ? 1 : -1];
    for (let cell = 0; cell < count * count; cell++) {
      for (const [i, j] of [
        [0, 0],
        [1, 0],
        [1, 1],
        [0, 0],
        [1, 1],
        [0, 1],
      ]) {
        const [u, v] = [(cell % count) + i, Math.floor(cell / count) + j].map(
          (step) => (2 * step) / count - 1,
        );
        const point = [side, side * u, v];
        corners.push(...[0, 1, 2].map((each) => point[(each + 3 - axis) % 3]));
      }
    }
  }
  return weld(
    flatMesh(
      corners,
      Array.from({ length: corners.length / 3 }, (_, at) => at),
    ),
  );
}
