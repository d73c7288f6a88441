// The openings of a sheet that are narrow beside it. The thickness of their rims adds to the mass of the fluid in them.
import { nextEdge, triangleOfEdge } from './adjacency.js';
import { DisjointSets } from './disjoint-sets.js';
import type { Mesh } from './mesh.js';
import { add, cross, distance, length, pointAt, type Vector } from './vector.js';

/** Of the root of its sheet's area. The mouth of a hemisphere has 0.8, and the rim of a disk 1.1. */
const WIDEST_NECK = 0.5;

/**
 * The least width, four times the area over the perimeter, of the closed loops among the `open`
 * edges. `areaOf` gives the area of the sheet that a triangle is part of.
 */
export function narrowestNeck(
  { vertices, triangles }: Mesh,
  open: number[],
  areaOf: (face: number) => number,
): number | undefined {
  const chains = new DisjointSets(vertices.length / 3);
  const balance = new Int32Array(vertices.length / 3);
  for (const edge of open) {
    chains.join(triangles[edge], triangles[nextEdge(edge)]);
    balance[triangles[edge]]++;
    balance[triangles[nextEdge(edge)]]--;
  }
  const loops = new Map<number, { twiceArea: Vector; perimeter: number; sheet: number }>();
  for (const edge of open) {
    const [from, to] = [edge, nextEdge(edge)].map((at) => pointAt(vertices, triangles[at]));
    const root = chains.find(triangles[edge]);
    const { twiceArea = [0, 0, 0] as Vector, perimeter = 0 } = loops.get(root) ?? {};
    loops.set(root, {
      twiceArea: add(twiceArea, cross(from, to)),
      perimeter: perimeter + distance(from, to),
      sheet: areaOf(triangleOfEdge(edge)),
    });
  }
  balance.forEach((excess, vertex) => excess !== 0 && loops.delete(chains.find(vertex)));
  const least = [...loops.values()].reduce((narrowest, { twiceArea, perimeter, sheet }) => {
    const width = (2 * length(twiceArea)) / perimeter;
    // The outer rim of a flat strip is narrow too, but it encircles the whole sheet.
    const isNeck = width < WIDEST_NECK * Math.sqrt(sheet) && length(twiceArea) < sheet;
    return isNeck && width > 0 ? Math.min(narrowest, width) : narrowest;
  }, Infinity);
  return least < Infinity ? least : undefined;
}
