import { add, scale, type Vector } from '../vector.js';
import { geometryNodes } from '../geometry-nodes.js';
import type { CurvedGeometry } from '../mesh.js';

/** A smooth map from the unit triangle onto the surface, counter-clockwise as seen from the fluid. */
export type Chart = (u: number, v: number) => Vector;

export interface Shape {
  /** Charts that cover the surface and agree, point for point, along shared edges. */
  charts(edgeLength: number): Chart[];
  /** About the number of charts, at a cost that does not grow with it. */
  count(edgeLength: number): number;
  /** Half the sides of the bounding box, where a formula gives them. */
  halfExtent?: Vector;
  flat?: boolean;
  /** The charts do not depend on the edge length and must not be refined. */
  fixed?: boolean;
}

/** Area of the equilateral triangle with unit edges. */
export const EQUILATERAL_AREA = Math.sqrt(3) / 4;

export function flatChart(a: Vector, b: Vector, c: Vector): Chart {
  return (u, v) => add(scale(a, 1 - u - v), add(scale(b, u), scale(c, v)));
}

/** Two charts for each cell of a grid over the unit square. */
export function gridCharts(
  columns: number,
  rows: number,
  map: (s: number, t: number) => Vector,
): Chart[] {
  const charts: Chart[] = [];
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      charts.push(
        (u, v) => map((column + u) / columns, (row + v) / rows),
        (u, v) => map((column + 1 - u) / columns, (row + 1 - v) / rows),
      );
    }
  }
  return charts;
}

/** The edge that keeps the narrow faces of a plate or rod within 4:1, unless that takes over 32 to a side. */
export function slenderLimit(sides: number[]): number {
  return Math.max(4 * Math.min(...sides), Math.max(...sides) / 32);
}

export function sampled(charts: Chart[], degree: number): CurvedGeometry {
  const nodes = geometryNodes(degree);
  const points = new Float64Array(3 * nodes.length * charts.length);
  charts.forEach((chart, triangle) => {
    nodes.forEach(([u, v], node) => points.set(chart(u, v), 3 * (triangle * nodes.length + node)));
  });
  return { degree, points };
}
