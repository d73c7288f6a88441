import { SHAPES, type ElementShape, type ElementType } from './element-shapes.js';

const { triangle, quadrangle, tetrahedron, pyramid, wedge, brick } = SHAPES;

/** The name's prefix, and the shape for each number of nodes that may follow it. */
const FAMILIES: [RegExp, Record<number, ElementShape | undefined>][] = [
  [
    // Gmsh writes surfaces in space as plane stress elements.
    /^(?:S|DS|STRI|M3D|SFM3D|R3D|F3D|ACIN3D|CPS|CPE)(\d)/,
    { 3: triangle, 6: triangle, 4: quadrangle, 8: quadrangle, 9: quadrangle },
  ],
  [
    /^(?:(?:A|D|DC|E|EM|F|Q)?C3D|SC|CSS|COH3D)(\d+)/,
    {
      4: tetrahedron,
      10: tetrahedron,
      5: pyramid,
      13: pyramid,
      6: wedge,
      15: wedge,
      8: brick,
      20: brick,
      27: brick,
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
