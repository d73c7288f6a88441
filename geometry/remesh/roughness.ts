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
  // The real and imaginary parts of the change in each direction.
  const [whole, own] = [0, 1].map(() => new Float64Array(2 * count));
  gapsOfPatches.forEach((gaps, patch) => {
    own.fill(0);
    for (const gap of gaps) addEchoes(own, gap, wavenumber);
    for (let at = 0; at < own.length; at++) {
      squares[patch] += own[at] ** 2 / count;
      whole[at] += own[at];
    }
  });
  return { amplitude: Math.hypot(...whole) / Math.sqrt(count), squares };
}

function addEchoes(
  echoes: Float64Array,
  { point, normal, area, height }: Gap,
  wavenumber: number,
): void {
  const strength = (wavenumber ** 2 / Math.PI) * area * height;
  for (let at = 0; 2 * at < echoes.length; at++) {
    const direction = pointAt(DIRECTIONS, at);
    const cosine = dot(normal, direction);
    if (cosine <= 0) continue;
    const size = strength * (2 - cosine ** 2);
    const phase = 2 * wavenumber * dot(point, direction);
    echoes[2 * at] += size * Math.cos(phase);
    echoes[2 * at + 1] += size * Math.sin(phase);
  }
}
