// Which fluid lies on each side of each patch, and what bounds the fluid beside the body.
import * as z from 'zod';
import {
  AXES,
  heightIn,
  planeText,
  reflected,
  type HalfSpace,
} from '../../geometry/planes/half-space.js';
import type { Settings } from '../settings.js';
import { boundsOf, type Bounds } from '../../geometry/vector.js';

/** An infinite plane. The fluid is in its half space. */
export interface Wall extends HalfSpace {
  isSoft: boolean;
}

const index = z.int().nonnegative();
const axis = z.int().min(0).max(2);
const flag = z.boolean().optional();
const wallSchema: z.ZodType<Wall> = z.object({
  axis,
  offset: z.number(),
  sign: z.literal([1, -1]),
  isSoft: z.boolean(),
});

/** Patches that have one region, and the same spaces on their two sides. */
const zoneSchema = z.object({
  /** −1 for the mouth of a recess, which is no surface of the body. */
  region: z.int().min(-1),
  /** The space that the normal points into, and the one behind, where sound passes through. */
  front: index,
  back: index.optional(),
  /** A face that sound passes has two unknowns, and so has a wall with losses. Each of their patches comes twice, and this zone has the copies for the velocity. */
  isSecond: flag,
  /** The two fluids are alike in density. */
  isWeak: flag,
  /** It lies in the baffle. */
  isFlush: flag,
  /** It is the outer wall of its front space. */
  encloses: flag,
  /** It has its front space on both sides. Its unknown is the pressure at its front, less that at its back. */
  isFree: flag,
  /** It is the back of a wall of no thickness, and moves against the front. */
  isBack: flag,
  /** It is the back of a face that sound passes. It closes the surface of its space, and gets no patches. */
  isGhost: flag,
  /** Zones with the same number hang together, and have a junction or several kinds of face among them. */
  joint: index.optional(),
});
export type Zone = z.infer<typeof zoneSchema>;

export const arrangementSchema = z
  .object({
    /** A patch's `regions` entry is its place in this list. */
    zones: z.array(zoneSchema),
    /** The domain of each connected body of fluid. Those of a domain share one kernel, and domain 0 has the incident sound. */
    spaces: z.array(index),
    /** By domain: the place of its fluid in `allBoundaries`, or −1 for the medium. */
    fillers: z.array(z.int().min(-1)),
    /** Two zones that meet at a junction, and the angle by which the fluid there exceeds a half turn. */
    turns: z.array(z.tuple([index, index, z.number().nonnegative()])).optional(),
    walls: z.array(wallSchema).max(3),
    /** The domain behind the baffle, to which no wall applies. */
    recess: index.optional(),
    /** The axes of the body's symmetry. The patches are those of one part, and then each of its images in turn. */
    mirrors: z.array(axis).max(3),
    isInterior: z.boolean(),
    /** How far fitted patches may lie from the surface that the user gave, in metres. */
    deviation: z.number().nonnegative().optional(),
  })
  .refine(
    ({ zones, spaces, fillers }) =>
      spaces.every((domain) => domain < fillers.length) &&
      zones.every(({ front, back = 0 }) => Math.max(front, back) < spaces.length),
  );
export type Arrangement = z.infer<typeof arrangementSchema>;

export function plainArrangement(regions: number): Arrangement {
  return {
    zones: Array.from({ length: regions }, (_, region) => ({ region, front: 0 })),
    spaces: [0],
    fillers: [-1],
    walls: [],
    mirrors: [],
    isInterior: false,
  };
}

export function wallsOf({ planes = [], baffle }: Pick<Settings, 'planes' | 'baffle'>): Wall[] {
  return [
    ...planes,
    ...(baffle ? [{ ...baffle, side: 'above', condition: 'rigid' } as const] : []),
  ].map(({ axis, offset, side, condition }) => ({
    axis: AXES.indexOf(axis),
    offset,
    sign: side === 'above' ? 1 : -1,
    isSoft: condition === 'soft',
  }));
}

export function wallsIn({ walls, recess }: Arrangement, domain: number): Wall[] {
  return domain === recess ? [] : walls;
}

/** The first that a point lies beyond, by more than rounding. */
export function wallBefore(walls: Wall[], point: ArrayLike<number>): Wall | undefined {
  return walls.find((wall) => heightIn(wall, point) < -1e-12 * (1 + Math.abs(wall.offset)));
}

/** The first that a direction points through. */
export function wallToward(walls: Wall[], direction: ArrayLike<number>): Wall | undefined {
  return walls.find(({ axis, sign }) => sign * direction[axis] < -1e-9);
}

/** The bounds of the body and its images. */
export function withWallImages(bounds: Bounds, walls: Wall[]): Bounds {
  return walls.reduce(
    ({ min, max }, wall) =>
      boundsOf([...min, ...max, ...reflected(min, wall), ...reflected(max, wall)]),
    bounds,
  );
}

export function wallText(wall: Wall): string {
  return `the plane ${planeText(wall)}, which has the fluid ${wall.sign > 0 ? 'above' : 'below'} it`;
}

/** +1 where the normal points into the domain, and −1 out of it. A flush patch counts twice, with its image, and a free one not at all. */
export function sideOf(
  { spaces }: Arrangement,
  { front, back, isFlush, isFree }: Zone,
  domain: number,
): number {
  if (isFree) return 0;
  const side =
    Number(spaces[front] === domain) - Number(back !== undefined && spaces[back] === domain);
  return isFlush && domain === 0 ? 2 * side : side;
}

/** Whether its patches are a surface of the body, and the first of any two that coincide. */
export function isShown({ region, isSecond }: Zone): boolean {
  return region >= 0 && !isSecond;
}

/** Whether each of its patches has a second. */
export function isDoubled(zones: Zone[], zone: number): boolean {
  return !!zones.at(zone + 1)?.isSecond;
}

/** Whether it has the same fluid, or another, behind it too. */
export function isPassed({ back, isFree }: Zone): boolean {
  return back !== undefined || !!isFree;
}

/** Looks up `turns`. It gives nothing for two zones that meet at no junction. */
export function turnsOf({
  turns = [],
}: Pick<Arrangement, 'turns'>): (zone: number, other: number) => number | undefined {
  const known = new Map(
    turns.flatMap(
      ([a, b, turn]) =>
        [
          [`${a} ${b}`, turn],
          [`${b} ${a}`, turn],
        ] as const,
    ),
  );
  return (zone, other) => known.get(`${zone} ${other}`);
}
