// Each format numbers an element's nodes in its own way. These turn them into corners first, and then edges.
import { reordered, SHAPES, type ElementShape } from './element-shapes.js';

export interface NodeOrder {
  shape: ElementShape;
  nodeCount: number;
  /** Picks the nodes that `shape` expects from those that the file lists. */
  pick(nodes: number[]): number[];
}

/**
 * `words` has one word for each node that the file lists: a digit for a corner, two for the middle
 * of an edge, and c for the centre of a face or a cell.
 */
export function nodeOrder(name: keyof typeof SHAPES, words: string): NodeOrder {
  const listed = words.split(' ');
  const edges = listed.filter((word) => word.length === 2);
  const shape = reordered(SHAPES[name], edges.join(' '));
  const wanted = [
    ...Array.from({ length: shape.corners }, (_, corner) => String(corner)),
    ...edges,
    ...(name === 'quadrangle' && listed.includes('c') ? ['c'] : []),
  ];
  const places = wanted.map((word) => listed.indexOf(word));
  return { shape, nodeCount: listed.length, pick: (nodes) => places.map((place) => nodes[place]) };
}

/** As ANSYS, LS-DYNA and Medit list them. */
export const CORNERS_FIRST = {
  triangle3: nodeOrder('triangle', '0 1 2'),
  triangle6: nodeOrder('triangle', '0 1 2 01 12 20'),
  quadrangle4: nodeOrder('quadrangle', '0 1 2 3'),
  quadrangle8: nodeOrder('quadrangle', '0 1 2 3 01 12 23 30'),
  quadrangle9: nodeOrder('quadrangle', '0 1 2 3 01 12 23 30 c'),
  tetrahedron4: nodeOrder('tetrahedron', '0 1 2 3'),
  tetrahedron10: nodeOrder('tetrahedron', '0 1 2 3 01 12 20 03 13 23'),
  pyramid5: nodeOrder('pyramid', '0 1 2 3 4'),
  wedge6: nodeOrder('wedge', '0 1 2 3 4 5'),
  brick8: nodeOrder('brick', '0 1 2 3 4 5 6 7'),
  brick20: nodeOrder('brick', '0 1 2 3 4 5 6 7 01 12 23 30 45 56 67 74 04 15 26 37'),
};

const collapsedShapes = new WeakMap<ElementShape, Map<string, ElementShape>>();

/** A triangle may be written as a quadrangle, and any solid as a brick, with corners that repeat. */
export function withoutRepeats(shape: ElementShape, nodes: number[]): [ElementShape, number[]] {
  const firsts = nodes.slice(0, shape.corners).map((node) => nodes.indexOf(node));
  const distinct = [...new Set(firsts)];
  if (distinct.length === shape.corners) return [shape, nodes];
  const simplex = shape.dimension === 2 ? CORNERS_FIRST.triangle3 : CORNERS_FIRST.tetrahedron4;
  if (nodes.length === shape.corners && distinct.length === simplex.nodeCount)
    return [simplex.shape, distinct.map((corner) => nodes[corner])];
  const known = collapsedShapes.get(shape) ?? new Map<string, ElementShape>();
  const collapsed = known.get(firsts.join()) ?? {
    ...shape,
    edges: shape.edges.map(([a, b]) => [firsts[a], firsts[b]]),
    faces: shape.faces
      .map((face) => [...new Set(face.map((corner) => firsts[corner]))])
      .filter((face) => face.length >= 3),
  };
  collapsedShapes.set(shape, known.set(firsts.join(), collapsed));
  return [collapsed, nodes];
}
