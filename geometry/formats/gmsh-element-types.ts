import type { ElementShape } from './elements.js';

/** Each word of `edges` and `faces` lists corners, one digit apiece, in Gmsh's numbering. */
function shape(dimension: number, corners: number, edges = '', faces = ''): ElementShape {
  const lists = (text: string): number[][] =>
    (text.match(/\d+/g) ?? []).map((word) => Array.from(word, Number));
  return { dimension, corners, edges: lists(edges).map(([a, b]) => [a, b]), faces: lists(faces) };
}

/** Per shape, the number of nodes of each type. */
const FAMILIES: [ElementShape, Record<number, number>][] = [
  [shape(0, 1), { 15: 1 }],
  [shape(1, 2), { 1: 2, 8: 3, 26: 4, 27: 5, 28: 6 }],
  [shape(2, 3, '01 12 20', '012'), { 2: 3, 9: 6 }],
  [shape(2, 4, '01 12 23 30', '0123'), { 3: 4, 16: 8, 10: 9 }],
  [shape(3, 4, '01 12 02 03 23 13', '021 013 032 123'), { 4: 4, 11: 10 }],
  [
    shape(3, 8, '01 03 04 12 15 23 26 37 45 47 56 67', '0321 0154 0473 1265 2376 4567'),
    { 5: 8, 17: 20, 12: 27 },
  ],
  [shape(3, 6, '01 02 03 12 14 25 34 35 45', '021 345 0143 0352 1254'), { 6: 6, 18: 15, 13: 18 }],
  [shape(3, 5, '01 03 04 12 14 23 24 34', '0321 014 124 234 304'), { 7: 5, 19: 13, 14: 14 }],
];

export interface ElementType {
  shape: ElementShape;
  nodeCount: number;
}

export const ELEMENT_TYPES = new Map<number, ElementType>(
  FAMILIES.flatMap(([shape, types]) =>
    Object.entries(types).map(([type, nodeCount]): [number, ElementType] => [
      Number(type),
      { shape, nodeCount },
    ]),
  ),
);
