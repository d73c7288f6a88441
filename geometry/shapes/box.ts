import { scale, type Vector } from '../vector.js';
import { gridCharts, type Shape } from './shape.js';

/** The side of a cell over the edge length: its sides fall short of it and its diagonal exceeds it. */
const CELL_SIDE = 0.87;

export function box(sides: Vector): Shape {
  const divisions = (edgeLength: number): number[] =>
    sides.map((side) => Math.max(Math.ceil(side / (CELL_SIDE * edgeLength)), 1));
  return {
    flat: true,
    halfExtent: scale(sides, 0.5),
    count(edgeLength) {
      const [x, y, z] = divisions(edgeLength);
      return 4 * (x * y + y * z + z * x);
    },
    charts(edgeLength) {
      const cells = divisions(edgeLength);
      return [0, 1, 2].flatMap((axis) =>
        [1, -1].flatMap((sign) => {
          const [first, second] = [(axis + 3 + sign) % 3, (axis + 3 - sign) % 3];
          return gridCharts(cells[first], cells[second], (s, t) => {
            const point = scale(sides, sign / 2);
            point[first] = (s - 0.5) * sides[first];
            point[second] = (t - 0.5) * sides[second];
            return point;
          });
        }),
      );
    },
  };
}
