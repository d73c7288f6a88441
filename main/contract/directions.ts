import * as z from 'zod';
import type { Vector } from '../../geometry/vector.js';
import { between } from '../../common/schemas.js';

/** The most directions in one request: the whole sphere in steps of 0.12°. */
export const maximumDirections = 5_000_000;

/** Degrees. An elevation may pass ±90°, so that a sweep can go over the poles. */
export const angleSchema = between(-720, 720, 'An angle must be from -720 to 720 degrees.');

/** From the body toward a source or receiver: azimuth from +x toward +y, elevation toward +z. */
export const directionSchema = z.object({ azimuth: angleSchema, elevation: angleSchema });
export type Direction = z.infer<typeof directionSchema>;

/** Every azimuth at every elevation. */
export const directionGridSchema = z
  .object({ azimuths: z.array(angleSchema).min(1), elevations: z.array(angleSchema).min(1) })
  .refine((grid) => grid.azimuths.length * grid.elevations.length <= maximumDirections, {
    error: `A sweep may have at most ${maximumDirections.toLocaleString('en-US')} directions.`,
  });
export type DirectionGrid = z.infer<typeof directionGridSchema>;

export function directionCount(grid: DirectionGrid): number {
  return grid.azimuths.length * grid.elevations.length;
}

/** The azimuth varies fastest. */
export function directionAt({ azimuths, elevations }: DirectionGrid, index: number): Direction {
  return {
    azimuth: azimuths[index % azimuths.length],
    elevation: elevations[Math.floor(index / azimuths.length)],
  };
}

export function unitVector(direction: Direction): Vector {
  const azimuth = (direction.azimuth * Math.PI) / 180;
  const elevation = (direction.elevation * Math.PI) / 180;
  const horizontal = Math.cos(elevation);
  return [horizontal * Math.cos(azimuth), horizontal * Math.sin(azimuth), Math.sin(elevation)];
}

/** x, y, z per direction, in the order of `directionAt`. */
export function unitVectors(grid: DirectionGrid): Float64Array {
  const count = directionCount(grid);
  const vectors = new Float64Array(3 * count);
  for (let index = 0; index < count; index++) {
    vectors.set(unitVector(directionAt(grid, index)), 3 * index);
  }
  return vectors;
}

/** The same for a list of angles. Without elevations, they are level. */
export function vectorsAt(azimuths: Float64Array, elevations?: Float64Array): Float64Array {
  const vectors = new Float64Array(3 * azimuths.length);
  azimuths.forEach((azimuth, at) =>
    vectors.set(unitVector({ azimuth, elevation: elevations?.[at] ?? 0 }), 3 * at),
  );
  return vectors;
}

/** The inverse of `unitVector`, for a vector of any length. */
export function directionOfVector([x, y, z]: readonly number[]): Direction {
  return {
    azimuth: (180 / Math.PI) * Math.atan2(y, x),
    elevation: (180 / Math.PI) * Math.atan2(z, Math.hypot(x, y)),
  };
}
