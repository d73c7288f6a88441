import { SHAPES, type ElementShape } from './element-shapes.js';

export const VERTICES = 2;
export const LINES = 4;
export const STRIP = 6;
export const POLYGON = 7;
export const PIXEL = 8;
export const VOXEL = 11;

/** Empty cells, points and curves bound nothing. */
export const IGNORED_CELLS = new Set([0, 1, VERTICES, 3, LINES, 21, 35, 68, 75]);

/** Per shape in VTK's numbering, the number of points of each cell type. */
const FAMILIES: [ElementShape, Record<number, number[]>][] = [
  [SHAPES.triangle, { 5: [3], [POLYGON]: [3], 22: [6], 34: [7], 69: [3, 6] }],
  [SHAPES.quadrangle, { 9: [4], [POLYGON]: [4], [PIXEL]: [4], 23: [8], 28: [9], 70: [4, 9] }],
  [SHAPES.tetrahedron, { 10: [4], 24: [10], 71: [4, 10] }],
  [SHAPES.brick, { 12: [8], [VOXEL]: [8], 25: [20], 33: [24], 29: [27], 72: [8] }],
  [SHAPES.wedge, { 13: [6], 26: [15], 32: [18], 73: [6] }],
  [SHAPES.pyramid, { 14: [5], 27: [13], 37: [19] }],
];

export function cellShape(type: number, pointCount: number): ElementShape | undefined {
  return FAMILIES.find(([, types]) => type in types && types[type].includes(pointCount))?.[0];
}
