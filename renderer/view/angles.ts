import { MathUtils, Vector3, type Quaternion } from 'three';
import { unitVector, type Direction } from '../../main/contract/directions.js';

/** Steps in azimuth and elevation, or to the right and up. */
export const ARROW_KEYS: Record<string, [number, number] | undefined> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowDown: [0, -1],
  ArrowUp: [0, 1],
};

export function vectorToward(direction: Direction, length = 1): Vector3 {
  return new Vector3(...unitVector(direction)).multiplyScalar(length);
}

/** With the azimuth from 0° up to 360°. */
export function directionOf({ x, y, z }: Vector3): Direction {
  return {
    azimuth: MathUtils.euclideanModulo(MathUtils.radToDeg(Math.atan2(y, x)), 360),
    elevation: MathUtils.radToDeg(Math.atan2(z, Math.hypot(x, y))),
  };
}

/** In whole degrees, stopping at the poles. */
export function turned({ azimuth, elevation }: Direction, across = 0, up = 0): Direction {
  return {
    azimuth: MathUtils.euclideanModulo(Math.round(azimuth + across), 360),
    elevation: MathUtils.clamp(Math.round(elevation + up), -90, 90) + 0,
  };
}

/** The point of the unit sphere seen at (right, up) from its centre, or the nearest of its rim. */
export function directionSeenAt(
  right: number,
  up: number,
  isNearSide: boolean,
  camera: Quaternion,
): Direction {
  const depth = Math.sqrt(Math.max(1 - right ** 2 - up ** 2, 0));
  return directionOf(new Vector3(right, up, isNearSide ? depth : -depth).applyQuaternion(camera));
}
