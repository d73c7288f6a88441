// Bodies with no axis of symmetry, made of the cells of an uneven grid.
import { bodyFromMesh } from '../../geometry/body.js';

type Cell = [number, number, number];

/** `regionOf` gives the region of a solid cell's faces, and nothing for a cell of fluid. */
export function blockBody(
  name: string,
  lines: [number[], number[], number[]],
  regionOf: (...cell: Cell) => string | undefined,
) {
  const [vertices, triangles, names] = [[], [], []] as [number[], number[], string[]];
  const regionAt = (cell: number[]) =>
    cell.every((at, axis) => at >= 0 && at < lines[axis].length - 1) && regionOf(...(cell as Cell));
  const cells = lines[0].flatMap((_, i) =>
    lines[1].flatMap((_, j) => lines[2].map((_, k) => [i, j, k])),
  );
  for (const cell of cells.filter(regionAt)) {
    for (let face = 0; face < 6; face++) {
      const [axis, side] = [face >> 1, face & 1];
      if (regionAt(cell.with(axis, cell[axis] + 2 * side - 1))) continue;
      const first = vertices.length / 3;
      for (const corner of side ? [0, 1, 3, 2] : [0, 2, 3, 1]) {
        const steps = [side, corner & 1, corner >> 1];
        vertices.push(...cell.map((at, each) => lines[each][at + steps[(each + 3 - axis) % 3]]));
      }
      triangles.push(...[0, 1, 2, 0, 2, 3].map((corner) => first + corner));
      names.push(regionAt(cell), regionAt(cell));
    }
  }
  const regionNames = [...new Set(names)];
  return bodyFromMesh(name, {
    vertices: Float64Array.from(vertices),
    triangles: Uint32Array.from(triangles),
    regions: Uint32Array.from(names, (each) => regionNames.indexOf(each)),
    regionNames,
  });
}

/** A square duct with a bend, driven at its closed end. */
export const bentDuct = () =>
  blockBody(
    'bent duct',
    [
      [0, 0.005, 0.12, 0.16, 0.165],
      [0, 0.005, 0.045, 0.05, 0.13],
      [0, 0.005, 0.035, 0.04],
    ],
    (i, j, k) => {
      if (k === 1 && ((j === 1 && (i === 1 || i === 2)) || (i === 2 && j > 1))) return undefined;
      return i === 0 && j === 1 && k === 1 ? 'driver' : 'wall';
    },
  );

/** A cabinet with a slot in one corner of its front, and a panel beside it that is driven on both faces. */
export const slottedBox = () =>
  blockBody(
    'slotted box',
    [
      [0, 0.012, 0.17, 0.2],
      [0, 0.012, 0.05, 0.12, 0.148, 0.16],
      [0, 0.012, 0.03, 0.12, 0.19, 0.228, 0.24],
    ],
    (i, j, k) => {
      if (i === 1 && j > 0 && j < 4 && k > 0 && k < 5) return undefined;
      if (i === 2 && (j === 1 || j === 2) && k === 1) return undefined;
      return i === 2 && j === 2 && k === 3 ? 'driver' : 'wall';
    },
  );

/** Three thin plates at right angles. */
export const cornerReflector = () =>
  blockBody(
    'corner reflector',
    [
      [0, 0.004, 0.2],
      [0, 0.004, 0.15],
      [0, 0.004, 0.1],
    ],
    (...cell) => (cell.includes(0) ? 'wall' : undefined),
  );
