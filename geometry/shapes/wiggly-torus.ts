import { scale, type Vector } from '../vector.js';
import {
  bandCharts,
  estimateTriangles,
  RING_SPACING,
  ringLevels,
  ringsAt,
  type Density,
  type RingMap,
} from './rings.js';
import { gridCharts, type Shape } from './shape.js';

const TURN = 2 * Math.PI;
const LONGEST_EDGE = 1;
/** Six edges to each of the five wiggles. */
const FEWEST_AROUND = 30;

/** `tube` scales the tube's radius: 0 is its centre line, 1 the surface. u and v have period 2π. */
export function wigglyTorusPoint(u: number, v: number, tube = 1): Vector {
  const radius = 2 + tube * Math.cos(v) + 0.25 * Math.cos(5 * u);
  return [1.2 * radius * Math.cos(u), radius * Math.sin(u), 1.7 * tube * Math.sin(v)];
}

export function wigglyTorus(size: number, cells?: number): Shape {
  const map: RingMap = (u, v) => scale(wigglyTorusPoint(u, v), size);
  if (cells !== undefined) {
    return {
      fixed: true,
      count: () => 2 * cells * cells,
      charts: () => gridCharts(cells, cells, (s, t) => map(TURN * s, TURN * t)),
    };
  }
  const densityFor = (edgeLength: number): Density => {
    const edge = Math.min(edgeLength / size, LONGEST_EDGE);
    return {
      from: 0,
      to: TURN,
      bands: (v) => Math.hypot(1.2 * Math.sin(v), 1.7 * Math.cos(v)) / (RING_SPACING * edge),
      around: (v) =>
        Math.max(FEWEST_AROUND, (TURN * 1.2 * Math.hypot(2 + Math.cos(v), 1.25)) / edge),
    };
  };
  return {
    count: (edgeLength) => estimateTriangles(densityFor(edgeLength)),
    charts(edgeLength) {
      const density = densityFor(edgeLength);
      const rings = ringsAt(ringLevels(density).slice(0, -1), (v) => density.around(v));
      return bandCharts([...rings, { ...rings[0], level: TURN }], map);
    },
  };
}
