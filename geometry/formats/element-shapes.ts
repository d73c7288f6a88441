/** The layout of a finite element's nodes: corners, then one per edge if it is of second order. */
export interface ElementShape {
  dimension: number;
  corners: number;
  /** The two corners of each edge. */
  edges: number[][];
  /** Corners of each face, counter-clockwise from outside. */
  faces: number[][];
}

export interface ElementType {
  shape: ElementShape;
  nodeCount: number;
}

/** Each word lists corners, one digit apiece. */
function cornerLists(words: string): number[][] {
  return (words.match(/\d+/g) ?? []).map((word) => Array.from(word, Number));
}

function shape(dimension: number, corners: number, edges = '', faces = ''): ElementShape {
  return { dimension, corners, edges: cornerLists(edges), faces: cornerLists(faces) };
}

/** The edges are in the order of Abaqus and VTK. */
export const SHAPES = {
  point: shape(0, 1),
  line: shape(1, 2),
  triangle: shape(2, 3, '01 12 20', '012'),
  quadrangle: shape(2, 4, '01 12 23 30', '0123'),
  tetrahedron: shape(3, 4, '01 12 20 03 13 23', '021 013 032 123'),
  pyramid: shape(3, 5, '01 12 23 30 04 14 24 34', '0321 014 124 234 304'),
  wedge: shape(3, 6, '01 12 20 34 45 53 03 14 25', '021 345 0143 0352 1254'),
  brick: shape(3, 8, '01 12 23 30 45 56 67 74 04 15 26 37', '0321 0154 0473 1265 2376 4567'),
};

/** The same corners and faces, with the mid-side nodes in another order. */
export function reordered(original: ElementShape, edges: string): ElementShape {
  return { ...original, edges: cornerLists(edges) };
}
