import { CORNERS_FIRST, type NodeOrder } from './node-orders.js';

const {
  triangle3,
  triangle6,
  quadrangle4,
  quadrangle8,
  tetrahedron4,
  tetrahedron10,
  brick8,
  brick20,
} = CORNERS_FIRST;

/** By the number in an element's name, such as 181 for SHELL181. */
const FAMILIES: [NodeOrder, number[]][] = [
  [quadrangle4, [28, 41, 43, 57, 63, 131, 143, 157, 163, 181]],
  [quadrangle8, [91, 93, 99, 132, 281]],
  [brick8, [5, 30, 45, 46, 62, 64, 65, 69, 70, 73, 80, 96, 97, 164, 185, 190, 225, 278]],
  [brick20, [90, 95, 117, 122, 186, 220, 226, 231, 236, 239, 279]],
  [tetrahedron4, [72, 229, 285]],
  [tetrahedron10, [87, 92, 98, 123, 168, 187, 221, 227, 232, 237, 240, 291]],
];
const ORDERS = new Map(
  FAMILIES.flatMap(([order, numbers]) => numbers.map((number) => [number, order])),
);

/** Loads and infinite fluids that lie on a surface. Further nodes may follow those of the face. */
const SURFACE_EFFECTS = [130, 152, 154];
/** The first key option of MESH200 chooses among these, from 4 on. */
const MESH_SHAPES = [
  triangle3,
  triangle6,
  quadrangle4,
  quadrangle8,
  tetrahedron4,
  tetrahedron10,
  brick8,
  brick20,
];
/** Links, beams, pipes, springs, masses, contacts and constraints. */
const WITHOUT_SURFACE = [
  4, 8, 10, 11, 14, 16, 18, 21, 27, 31, 33, 34, 37, 39, 40, 44, 52, 71, 116, 151, 153, 156, 169,
  170, 171, 172, 173, 174, 175, 176, 177, 178, 179, 180, 184, 188, 189, 201, 214, 250, 288, 289,
  290,
];

export interface AnsysType {
  number: number;
  firstOption: number;
}

/** Undefined for a type that is not known. */
export function ansysNodeOrder(
  { number, firstOption }: AnsysType,
  nodeCount: number,
): NodeOrder | 'none' | undefined {
  if (number === 200) return firstOption < 4 ? 'none' : MESH_SHAPES.at(firstOption - 4);
  if (SURFACE_EFFECTS.includes(number)) return nodeCount < 8 ? quadrangle4 : quadrangle8;
  return WITHOUT_SURFACE.includes(number) ? 'none' : ORDERS.get(number);
}
