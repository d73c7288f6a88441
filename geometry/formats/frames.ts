import { add, cross, dot, normalize, scale, subtract, type Vector } from '../vector.js';

/** From local to global coordinates. A degenerate definition gives NaN. */
export type Placement = (point: Vector) => Vector;

const DEGREE = Math.PI / 180;

/** Right-handed axes from the direction of z, and a direction in the xz plane on the side of +x. */
export function frame(origin: Vector, alongZ: Vector, towardX: Vector): Placement {
  const z = normalize(alongZ);
  const y = normalize(cross(z, towardX));
  const x = cross(y, z);
  return ([u, v, w]) => add(origin, add(scale(x, u), add(scale(y, v), scale(z, w))));
}

/** Right-handed about the axis from `a` to `b`, by Rodrigues' formula. */
export function rotation(a: Vector, b: Vector, degrees: number): Placement {
  const axis = normalize(subtract(b, a));
  const [cosine, sine] = [Math.cos(degrees * DEGREE), Math.sin(degrees * DEGREE)];
  return (point) => {
    const arm = subtract(point, a);
    const along = scale(axis, dot(axis, arm) * (1 - cosine));
    return add(a, add(along, add(scale(arm, cosine), scale(cross(axis, arm), sine))));
  };
}

/** The azimuth is in degrees. */
export function fromCylindrical([radius, azimuth, z]: Vector): Vector {
  return [radius * Math.cos(azimuth * DEGREE), radius * Math.sin(azimuth * DEGREE), z];
}

/** The polar angle is from +z. Both angles are in degrees. */
export function fromSpherical([radius, polar, azimuth]: Vector): Vector {
  const [z, across] = fromCylindrical([radius, polar, 0]);
  return fromCylindrical([across, azimuth, z]);
}
