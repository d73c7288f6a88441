// Gives the span of a flat hole well-shaped triangles, by Liepa's method (2003): it adds centroids
// until the triangles are as small as the edges of the rim nearby, and flips edges to Delaunay's.
import { add, angleBetween, distance, pointAt, scale, subtract, type Vector } from '../vector.js';

const MOST_ROUNDS = 12;
/** Each added vertex may be this much coarser than those around it. */
const GROWTH = 1.4;

/** `corners` has three vertices for each triangle. New vertices go at the end of `vertices`. */
export function refineSpan(corners: number[], vertices: number[]): number[] {
  const at = (vertex: number): Vector => pointAt(vertices, vertex);
  // Each triangle, as the vertex that faces each of its directed edges.
  const facing = new Map<string, [from: number, to: number, apex: number]>();
  const turns = (a: number, b: number, c: number): [number, number, number][] => [
    [a, b, c],
    [b, c, a],
    [c, a, b],
  ];
  const put = (a: number, b: number, c: number): void =>
    turns(a, b, c).forEach((turn) => facing.set(`${turn[0]} ${turn[1]}`, turn));
  const triangles = (): [number, number, number][] =>
    [...facing.values()].filter(([a, b, c]) => a < b && a < c);
  const isRim = (from: number, to: number): boolean => !facing.has(`${to} ${from}`);
  for (let first = 0; first < corners.length; first += 3)
    put(corners[first], corners[first + 1], corners[first + 2]);

  const sizes = new Map<number, number>();
  for (const [from, to] of facing.values())
    for (const end of isRim(from, to) ? [from, to] : [])
      sizes.set(end, (sizes.get(end) ?? 0) + distance(at(from), at(to)) / 2);

  const angleAt = (apex: number, a: number, b: number): number =>
    angleBetween(subtract(at(a), at(apex)), subtract(at(b), at(apex)));
  const flipAll = (): void => {
    for (let pass = 0, isChanged = true; isChanged && pass < 1000; pass++) {
      isChanged = false;
      for (const key of [...facing.keys()]) {
        const [a, b, c] = facing.get(key) ?? [0, 0, 0];
        const d = facing.get(`${b} ${a}`)?.[2];
        if (
          d === undefined ||
          facing.has(`${c} ${d}`) ||
          angleAt(c, a, b) + angleAt(d, a, b) <= Math.PI + 1e-6
        )
          continue;
        for (const old of [key, `${b} ${a}`]) facing.delete(old);
        put(a, d, c);
        put(d, b, c);
        isChanged = true;
      }
    }
  };
  const splitWhere = (
    isChosen: (corners: [number, number, number], centre: Vector, size: number) => boolean,
  ): number => {
    let count = 0;
    for (const own of triangles()) {
      const centre = scale(own.map(at).reduce(add), 1 / 3);
      const size = own.reduce((sum, vertex) => sum + (sizes.get(vertex) ?? 0) / 3, 0);
      if (!isChosen(own, centre, size)) continue;
      const added = vertices.push(...centre) / 3 - 1;
      sizes.set(added, GROWTH * size);
      for (const [from, to] of turns(...own)) put(from, to, added);
      count++;
    }
    return count;
  };

  // Cocircular corners leave the first triangles arbitrary, so the largest is split first.
  flipAll();
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const taken: Vector[] = [];
    const added = splitWhere((own, centre, size) => {
      const room = Math.min(...own.map((vertex) => distance(centre, at(vertex))));
      const isRoomy =
        room > 0.9 * size &&
        heightOf(own.map(at)) > 0.8 * size &&
        taken.every((other) => distance(other, centre) > 0.8 * room);
      if (isRoomy) taken.push(centre);
      return isRoomy;
    });
    if (added === 0) break;
    flipAll();
  }
  // Two sides on a curved rim would meet with no angle between them.
  splitWhere((own) => turns(...own).filter(([from, to]) => isRim(from, to)).length > 1);
  return triangles().flat();
}

/** Over its longest side. */
function heightOf([a, b, c]: Vector[]): number {
  const longest = Math.max(distance(a, b), distance(b, c), distance(c, a));
  return (
    (distance(a, b) * distance(a, c) * Math.sin(angleBetween(subtract(b, a), subtract(c, a)))) /
    longest
  );
}
