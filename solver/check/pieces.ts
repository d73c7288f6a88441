// The patches of a finer level are pieces of the factored ones, so they cover the very same surface.
import { nearestOnTriangle } from '../../geometry/nearest-point.js';
import { RayCaster } from '../../geometry/ray-caster.js';
import { sharedArray, sharedCopy } from '../shared-arrays.js';
import { edgeUnder, quarters, type Draft } from '../surface/draft.js';
import { patchCorners, type Patches } from '../surface/patches.js';
import { withStrips } from '../surface/sharp-edges.js';
import { ON_BORDER, ON_EDGE, ON_MILD_EDGE } from '../surface/singular-sides.js';
import { cornersOf, triangleSize, type Corner, type Piece } from '../surface/subdivide.js';
import { add, distance, pointAt, scale, type Vector } from '../../geometry/vector.js';
import type { SystemDefinition } from '../equation/system.js';
import { copyCount, isOdd, leadersOf } from '../layout/copies.js';

/** A piece is cut in four while it is wider than this many times its distance from a source. */
const WIDEST_NEAR_SOURCE = 1.5;
const MOST_SOURCE_CUTS = 10;
/** The mildest side that gets a strip, on a patch of order 1, 2 and 3. Above those, any does. */
const LEAST_WITH_STRIP = [ON_BORDER, ON_BORDER, ON_EDGE];

/** Drafts in arrays that every thread sees. */
export interface Pieces {
  /** The factored patch that each lies on. */
  owners: Uint32Array;
  /** u, v of each corner, on that patch. */
  corners: Float64Array;
  orders: Uint8Array;
}

export interface Refinement {
  pieces: Pieces;
  /** The piece of the level before that each was cut from. */
  parents: Uint32Array;
}

/** Each patch as its own one piece. */
export function wholePieces({ orders }: Patches): Pieces {
  return {
    owners: Uint32Array.from(orders.keys()),
    corners: new Float64Array(6 * orders.length).map((_, at) =>
      Number(at % 6 === 2 || at % 6 === 5),
    ),
    orders,
  };
}

export function draftsOf({ owners, corners, orders }: Pieces, patches: Patches): Draft[] {
  const flat = patchCorners(patches);
  return Array.from(owners, (triangle, index) => {
    const [a, b, c] = [0, 1, 2].map((corner) => pointAt(flat, 3 * triangle + corner));
    const cornerAt = (corner: number): Corner => {
      const [u, v] = [corners[6 * index + 2 * corner], corners[6 * index + 2 * corner + 1]];
      return { u, v, point: add(scale(a, 1 - u - v), add(scale(b, u), scale(c, v))) };
    };
    const piece: Piece = [cornerAt(0), cornerAt(1), cornerAt(2)];
    return { triangle, piece, order: orders[index] };
  });
}

export function leadersOfPieces({ owners }: Pieces, { patches, arrangement }: Placed): Uint32Array {
  return leadersOf(
    owners.map((owner) => patches.regions[owner]),
    arrangement,
  );
}

/** A piece is marked with all the others that have its leader. */
export function markedAlike(marks: Uint8Array, leaders: Uint32Array): Uint8Array {
  const any = new Uint8Array(marks.length);
  leaders.forEach((leader, piece) => (any[leader] |= marks[piece]));
  return marks.map((_, piece) => any[leaders[piece]]);
}

type Placed = Pick<SystemDefinition, 'patches' | 'arrangement'>;

/** Replaces each leading piece by what `cut` makes of it, and each of the others by a copy of that. */
export function refinePieces(
  pieces: Pieces,
  system: Placed,
  cut: (draft: Draft, index: number) => Draft[],
): Refinement {
  const leaders = leadersOfPieces(pieces, system);
  const count = leaders.length / copyCount(system.arrangement);
  const own = draftsOf({ ...pieces, owners: pieces.owners.subarray(0, count) }, system.patches);
  const families: Draft[][] = [];
  leaders.forEach((leader, index) => {
    const follow = ({ piece, order }: Draft): Draft => ({
      triangle: pieces.owners[index],
      order,
      piece: isOdd(Math.floor(index / count))
        ? ([piece[0], piece[2], piece[1]].map((corner) => ({
            ...corner,
            u: corner.v,
            v: corner.u,
          })) as Piece)
        : piece,
    });
    families.push(leader === index ? cut(own[index], index) : families[leader].map(follow));
  });
  const drafts = families.flat();
  const corners = sharedArray(Float64Array, 6 * drafts.length);
  drafts.forEach(({ piece }, index) =>
    piece.forEach(({ u, v }, corner) => {
      corners[6 * index + 2 * corner] = u;
      corners[6 * index + 2 * corner + 1] = v;
    }),
  );
  return {
    pieces: {
      owners: sharedCopy(
        Uint32Array,
        drafts.map(({ triangle }) => triangle),
      ),
      corners,
      orders: sharedCopy(
        Uint8Array,
        drafts.map(({ order }) => order),
      ),
    },
    parents: sharedCopy(
      Uint32Array,
      families.flatMap((family, parent) => family.map(() => parent)),
    ),
  };
}

/**
 * The next order, or quarters at the highest. Along a singular side the error falls only as 1/p² or
 * a little faster, so a strip is laid there too once the next order would not halve it. On a
 * border between conditions it never would.
 */
export function finer(
  draft: Draft,
  singular: Uint8Array,
  highestOrder: number,
  lowestOrder = 1,
): Draft[] {
  const raised =
    draft.order < highestOrder
      ? [{ ...draft, order: Math.max(draft.order + 1, lowestOrder) }]
      : quarters(draft);
  const least = (lowestOrder <= 2 && LEAST_WITH_STRIP.at(draft.order - 1)) || ON_MILD_EDGE;
  return raised.flatMap((each) =>
    withStrips(
      each,
      [0, 1, 2].map((side) => singular[edgeUnder(each, side) ?? -1] >= least),
    ),
  );
}

/** The sources under which the field peaks more sharply than the patches can follow. */
export function closeSources(patches: Patches, sources: Vector[]): Vector[] {
  if (sources.length === 0) return [];
  const corners = patchCorners(patches);
  const caster = new RayCaster(corners);
  return sources.filter((source) => {
    const { facet, distance: gap } = caster.nearest(source);
    const [a, b, c] = [0, 1, 2].map((corner) => pointAt(corners, 3 * facet + corner));
    return triangleSize([a, b, c]) > WIDEST_NEAR_SOURCE * gap;
  });
}

/** `pointOf` gives the place of a corner on the true, curved surface. */
export function gradedToward(
  draft: Draft,
  sources: Vector[],
  pointOf: (draft: Draft, corner: Corner) => Vector,
  cuts = MOST_SOURCE_CUTS,
): Draft[] {
  const size = triangleSize(cornersOf(draft.piece));
  if (cuts === 0 || sources.length === 0) return [draft];
  const [a, b, c] = draft.piece.map((corner) => pointOf(draft, corner));
  const near = sources.filter(
    (source) => size > WIDEST_NEAR_SOURCE * distance(source, nearestOnTriangle(source, a, b, c)),
  );
  return near.length === 0
    ? [draft]
    : quarters(draft).flatMap((quarter) => gradedToward(quarter, near, pointOf, cuts - 1));
}
