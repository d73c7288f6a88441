import type { DisplayMesh } from '../../main/contract/requests.js';
import type { Vector } from '../../main/contract/state.js';

/** A sphere round the body, in metres. The scene draws it as the unit sphere, whatever its size. */
export interface Frame {
  centre: Vector;
  radius: number;
}

export const UNIT_FRAME: Frame = { centre: [0, 0, 0], radius: 1 };

/** In radii: how far refinement may move the sphere of one body. */
const SAME_BODY = 0.1;

export function frameOf({ origin, positions }: Pick<DisplayMesh, 'origin' | 'positions'>): Frame {
  let square = 0;
  for (let at = 0; at < positions.length; at += 3) {
    square = Math.max(square, positions[at] ** 2 + positions[at + 1] ** 2 + positions[at + 2] ** 2);
  }
  return { centre: origin, radius: Math.sqrt(square) || 1 };
}

export function isSameBody(frame: Frame, other: Frame): boolean {
  const shift = Math.hypot(...toScene(frame, other.centre));
  return shift < SAME_BODY && Math.abs(other.radius / frame.radius - 1) < SAME_BODY;
}

export function toScene({ centre, radius }: Frame, [x, y, z]: Vector): [number, number, number] {
  return [(x - centre[0]) / radius, (y - centre[1]) / radius, (z - centre[2]) / radius];
}

export function fromScene({ centre, radius }: Frame, [x, y, z]: Vector): Vector {
  return [centre[0] + x * radius, centre[1] + y * radius, centre[2] + z * radius];
}

/** Puts arrays that are in metres from `origin` into the scene. */
export function placement(
  frame: Frame,
  origin: Vector,
): { position: [number, number, number]; scale: number } {
  return { position: toScene(frame, origin), scale: 1 / frame.radius };
}
