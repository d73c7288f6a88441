import { cross, dot, normalize, pointAt, subtract, type Vector } from '../vector.js';
import { junctionEdges, nextEdge, OPEN_EDGE, triangleOfEdge, twinEdges } from '../adjacency.js';
import { DisjointSets } from '../disjoint-sets.js';
import { measureTriangles } from '../measure.js';
import type { Mesh } from '../mesh.js';
import { LEAST_VOLUME, orientShells } from './orient.js';

/** Radians within which two triangles at an edge lie on each other. */
const SAME_ANGLE = 1e-5;

/** A triangle of the wall of a cell. `reversed` if it faces into the cell. */
export interface Wall {
  face: number;
  reversed: boolean;
}

/**
 * The closed volumes that an oriented mesh bounds. Welding fuses bodies that share an edge or a
 * face, and this tells them apart again. Side 2s of shell s is its back, and 2s + 1 its front.
 */
export function closedCells(mesh: Mesh): Wall[][] {
  const { shells, shellOf, areas } = orientShells(mesh, twinEdges(mesh.triangles));
  const { triangles } = mesh;
  const twins = twinEdges(triangles);
  const sides = new DisjointSets(2 * shells.length);
  for (const edges of junctionEdges(triangles)) joinAround(mesh, edges, shellOf, sides);

  const { volumes } = measureTriangles(mesh);
  const cells = new Map<number, { walls: Wall[]; volume: number; area: number; closed: boolean }>();
  shellOf.forEach((shell, face) => {
    for (const reversed of [false, true]) {
      const root = sides.find(2 * shell + Number(reversed));
      const cell = cells.get(root) ?? { walls: [], volume: 0, area: 0, closed: true };
      cell.walls.push({ face, reversed });
      cell.volume += reversed ? -volumes[face] : volumes[face];
      cell.area += areas[face];
      cell.closed &&= shells[shell].orientable && !pointAt(twins, face).includes(OPEN_EDGE);
      cells.set(root, cell);
    }
  });
  return [...cells.values()]
    .filter(({ closed, volume, area }) => closed && volume > LEAST_VOLUME * area ** 1.5)
    .map(({ walls }) => walls);
}

/** Joins the sides that face each other across each wedge around one edge. */
function joinAround(
  { vertices, triangles }: Mesh,
  edges: number[],
  shellOf: Uint32Array,
  sides: DisjointSets,
): void {
  const start = triangles[edges[0]];
  const arm = (corner: number): Vector =>
    subtract(pointAt(vertices, triangles[corner]), pointAt(vertices, start));
  const axis = normalize(arm(nextEdge(edges[0])));
  const up = cross(axis, arm(nextEdge(nextEdge(edges[0]))));
  const right = cross(up, axis);
  const leaves = edges.map((edge) => {
    const tip = arm(nextEdge(nextEdge(edge)));
    // The turn by one radian keeps the cut of the angle away from flat and square joints.
    const angle = (Math.atan2(dot(tip, up), dot(tip, right)) + 2 * Math.PI + 1) % (2 * Math.PI);
    return { angle, shell: shellOf[triangleOfEdge(edge)], facesOn: triangles[edge] === start };
  });
  // Triangles that lie on each other are ordered as if each had retreated behind itself.
  const retreat = ({ shell, facesOn }: (typeof leaves)[number]): number =>
    (facesOn ? -1 : 1) * (shell + 1);
  leaves.sort((a, b) =>
    Math.abs(a.angle - b.angle) > SAME_ANGLE ? a.angle - b.angle : retreat(a) - retreat(b),
  );
  leaves.forEach((leaf, rank) => {
    const next = leaves[(rank + 1) % leaves.length];
    sides.join(2 * leaf.shell + Number(leaf.facesOn), 2 * next.shell + Number(!next.facesOn));
  });
}
