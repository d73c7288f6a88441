import {
  BRICK,
  PYRAMID,
  QUADRANGLE,
  TETRAHEDRON,
  TRIANGLE,
  WEDGE,
  type ElementShape,
  type ElementType,
} from './element-shapes.js';

/** The name's prefix, and the shape for each number of nodes that may follow it. */
const FAMILIES: [RegExp, Record<number, ElementShape | undefined>][] = [
  [
    // Gmsh writes surfaces in space as plane stress elements.
    /^(?:S|DS|STRI|M3D|SFM3D|R3D|F3D|ACIN3D|CPS|CPE)(\d)/,
    { 3: TRIANGLE, 6: TRIANGLE, 4: QUADRANGLE, 8: QUADRANGLE, 9: QUADRANGLE },
  ],
  [
    /^(?:(?:A|D|DC|E|EM|F|Q)?C3D|SC|CSS|COH3D)(\d+)/,
    {
      4: TETRAHEDRON,
      10: TETRAHEDRON,
      5: PYRAMID,
      13: PYRAMID,
      6: WEDGE,
      15: WEDGE,
      8: BRICK,
      20: BRICK,
      27: BRICK,
    },
  ],
];

/** Beams, trusses, connectors and point masses. */
export const WITHOUT_SURFACE =
  /^(B[23]\d|T[23]D|RB[23]D|CONN|PIPE|ELBOW|FRAME|SPRING|DASHPOT|MASS|ROTARYI|HEATCAP|DCOUP|GAP|JOINT)/;

/** `name` is in upper case, such as S4R or C3D10M. */
export function abaqusElementType(name: string): ElementType | undefined {
  for (const [prefix, shapes] of FAMILIES) {
    const nodeCount = Number(prefix.exec(name)?.[1]);
    const shape = shapes[nodeCount];
    if (shape) return { shape, nodeCount };
  }
  return undefined;
}
