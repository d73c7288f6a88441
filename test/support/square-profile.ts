// Bodies whose sections across z are squares about that axis.
import type { Mesh } from '../../geometry/mesh.js';

/** Half the side and the height of a square, and the region that leads to it from the square before. */
export type Ring = [half: number, z: number, region?: string];

/** Each profile has the fluid on its right, when the half side is drawn across and z upward. */
export function squareProfile(...profiles: Ring[][]): Mesh {
  const [vertices, regions, regionNames]: [number[], number[], string[]] = [[], [], []];
  const corner = ([half, z]: Ring, turn: number) => [
    half * [1, -1, -1, 1][turn % 4],
    half * [1, 1, -1, -1][turn % 4],
    z,
  ];
  for (const rings of profiles) {
    rings.slice(1).forEach((to, at) => {
      const [from, name = 'surface'] = [rings[at], to[2]];
      if (!regionNames.includes(name)) regionNames.push(name);
      for (let turn = 0; turn < 4; turn++) {
        const triangles = [
          from[0] > 0 && [corner(from, turn), corner(from, turn + 1), corner(to, turn + 1)],
          to[0] > 0 && [corner(from, turn), corner(to, turn + 1), corner(to, turn)],
        ].filter((each) => each !== false);
        vertices.push(...triangles.flat(2));
        regions.push(...triangles.map(() => regionNames.indexOf(name)));
      }
    });
  }
  return {
    vertices: Float64Array.from(vertices),
    triangles: new Uint32Array(3 * regions.length).map((_, index) => index),
    regions: Uint32Array.from(regions),
    regionNames,
  };
}
