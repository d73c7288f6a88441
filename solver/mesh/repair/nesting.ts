import { add, dot, pointAt, scale, subtract, type Bounds, type Vector } from '../../vector.js';
import { nextEdge } from '../adjacency.js';
import { facetNormal, facetsOf } from '../facets.js';
import type { Mesh } from '../mesh.js';
import { RayCaster } from '../ray-caster.js';
import type { Orientation } from './orient.js';

/** Along no axis or diagonal of a modelled part. */
const SKEW: Vector = [0.5377, 0.3188, 0.7806];

export interface Nesting {
  /** Shells that lie wholly inside a solid one, where no sound reaches them. */
  enclosed: Set<number>;
  /** A point of contact for each pair of the other solid shells that cross or touch. */
  contacts: Vector[];
}

export function findNesting(mesh: Mesh, { shells, shellOf }: Orientation): Nesting {
  const enclosed = new Set<number>();
  if (shells.length < 2 || !shells.some((shell) => shell.solid)) return { enclosed, contacts: [] };
  const { corners, perTriangle } = facetsOf(mesh, 2);
  const shellOfFacet = (facet: number): number => shellOf[Math.floor(facet / perTriangle)];
  const rivals = rivalBoxes(corners, shells.length, shellOfFacet);
  if (rivals.every((boxes) => boxes.length === 0)) return { enclosed, contacts: [] };

  const caster = new RayCaster(corners);
  const pairKey = (a: number, b: number): number => Math.min(a, b) * shells.length + Math.max(a, b);
  const crossings = new Map<number, { pair: number[]; location: Vector }>();
  for (let edge = 0; edge < corners.length / 3; edge++) {
    const shell = shellOfFacet(Math.floor(edge / 3));
    const [start, end] = [pointAt(corners, edge), pointAt(corners, nextEdge(edge))];
    if (!rivals[shell].some((box) => reaches(box, start, end))) continue;
    const span = subtract(end, start);
    for (const { facet, distance } of caster.hits(start, span, 1)) {
      const other = shellOfFacet(facet);
      if (other === shell) continue;
      crossings.set(pairKey(shell, other), {
        pair: [shell, other],
        location: add(start, scale(span, distance)),
      });
    }
  }

  shells.forEach(({ location }, shell) => {
    // A point is inside a shell when the nearest wall of that shell is seen from behind.
    const seen = new Set([shell]);
    for (const { facet } of caster.hits(location, SKEW)) {
      const other = shellOfFacet(facet);
      if (seen.has(other)) continue;
      seen.add(other);
      const isInside = shells[other].solid && dot(facetNormal(corners, facet), SKEW) > 0;
      if (isInside && !crossings.has(pairKey(shell, other))) enclosed.add(shell);
    }
  });
  const contacts = [...crossings.values()]
    .filter(({ pair }) => pair.every((shell) => shells[shell].solid && !enclosed.has(shell)))
    .map(({ location }) => location);
  return { enclosed, contacts };
}

/** Per shell, the bounding boxes of the other shells that overlap its own. */
function rivalBoxes(
  corners: Float64Array,
  count: number,
  shellOfFacet: (facet: number) => number,
): Bounds[][] {
  const boxes = Array.from({ length: count }, (): Bounds => ({
    min: [Infinity, Infinity, Infinity],
    max: [-Infinity, -Infinity, -Infinity],
  }));
  corners.forEach((value, index) => {
    const { min, max } = boxes[shellOfFacet(Math.floor(index / 9))];
    min[index % 3] = Math.min(min[index % 3], value);
    max[index % 3] = Math.max(max[index % 3], value);
  });
  const rivals = boxes.map((): Bounds[] => []);
  const order = [...boxes.keys()].sort((a, b) => boxes[a].min[0] - boxes[b].min[0]);
  order.forEach((shell, rank) => {
    const box = boxes[shell];
    for (let next = rank + 1; next < count && boxes[order[next]].min[0] <= box.max[0]; next++) {
      const other = order[next];
      if (!reaches(boxes[other], box.min, box.max)) continue;
      rivals[shell].push(boxes[other]);
      rivals[other].push(box);
    }
  });
  return rivals;
}

/** Whether the box with the opposite corners `a` and `b` overlaps `box`. */
function reaches(box: Bounds, a: Vector, b: Vector): boolean {
  return a.every(
    (value, axis) =>
      Math.min(value, b[axis]) <= box.max[axis] && Math.max(value, b[axis]) >= box.min[axis],
  );
}
