// The openings of a sheet that are narrow beside it. The thickness of their rims adds to the mass of the fluid in them.
import { edgeChains, edgeEnds, nextEdge, triangleOfEdge } from './adjacency.js';
import type { Mesh } from './mesh.js';
import { add, cross, distance, length } from './vector.js';
import { sum } from './measure.js';

/** Of the root of its sheet's area. The mouth of a hemisphere has 0.8, and the rim of a disk 1.1. */
const WIDEST_NECK = 0.5;

/**
 * The least width, four times the area over the perimeter, of the closed loops among the `open`
 * edges. `areaOf` gives the area of the sheet that a triangle is part of.
 */
export function narrowestNeck(
  mesh: Mesh,
  open: number[],
  areaOf: (face: number) => number,
): number | undefined {
  const { vertices, triangles } = mesh;
  const balance = new Int32Array(vertices.length / 3);
  for (const edge of open) {
    balance[triangles[edge]]++;
    balance[triangles[nextEdge(edge)]]--;
  }
  const loops = edgeChains(mesh, open).filter((chain) =>
    chain.every((edge) => balance[triangles[edge]] === 0),
  );
  const least = loops.reduce((narrowest, loop) => {
    const sides = loop.map((edge) => edgeEnds(mesh, edge));
    const twiceArea = length(sides.map((ends) => cross(...ends)).reduce(add));
    const width = (2 * twiceArea) / sum(sides.map((ends) => distance(...ends)));
    const sheet = areaOf(triangleOfEdge(loop[loop.length - 1]));
    // The outer rim of a flat strip is narrow too, but it encircles the whole sheet.
    const isNeck = width < WIDEST_NECK * Math.sqrt(sheet) && twiceArea < sheet;
    return isNeck && width > 0 ? Math.min(narrowest, width) : narrowest;
  }, Infinity);
  return least < Infinity ? least : undefined;
}
