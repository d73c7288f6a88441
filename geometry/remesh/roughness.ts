// What sound feels of the gap between fitted patches and the given surface. To first order, moving a
// lit surface out by δ changes the echo by (k²/π) ∫ δ (1 + sin²θ) exp(2ik d·x) dS, or by less if it is soft.
import { spherePoints } from '../sphere-points.js';
import { dot, pointAt, type Vector } from '../vector.js';

const DIRECTIONS = spherePoints(24);

/** The gap to the given surface at a point of a patch, and the area that the point stands for. */
export interface Gap {
  point: Vector;
  normal: Vector;
  area: number;
  height: number;
}

export interface Roughness {
  /** The change of an echo's amplitude in metres, as the root mean square over directions. */
  amplitude: number;
  /** Each patch's own mean square of that. */
  squares: Float64Array;
}

export function roughnessOf(gapsOfPatches: Gap[][], wavenumber: number): Roughness {
  const count = DIRECTIONS.length / 3;
  const squares = new Float64Array(gapsOfPatches.length);
  let total = 0;
  for (let at = 0; at < count; at++) {
    const direction = pointAt(DIRECTIONS, at);
    const whole = { re: 0, im: 0 };
    gapsOfPatches.forEach((gaps, patch) => {
      const own = { re: 0, im: 0 };
      for (const { point, normal, area, height } of gaps) {
        const cosine = dot(normal, direction);
        if (cosine <= 0) continue;
        const size = (wavenumber ** 2 / Math.PI) * area * height * (2 - cosine ** 2);
        const phase = 2 * wavenumber * dot(point, direction);
        own.re += size * Math.cos(phase);
        own.im += size * Math.sin(phase);
      }
      squares[patch] += (own.re ** 2 + own.im ** 2) / count;
      whole.re += own.re;
      whole.im += own.im;
    });
    total += whole.re ** 2 + whole.im ** 2;
  }
  return { amplitude: Math.sqrt(total / count), squares };
}
