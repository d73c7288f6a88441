// What sound feels of the gap between fitted patches and the given surface. To first order, moving a
// lit surface out by δ changes the echo by (k²/π) ∫ δ (1 + sin²θ) exp(2ik d·x) dS, or by less if it is soft.
import { spherePoints } from '../sphere-points.js';
import { dot, pointAt } from '../vector.js';

const DIRECTIONS = spherePoints(24);

/** The gaps to the given surface at the sample points of a patch, and the area that each point stands for. */
export interface Gaps {
  points: Float64Array;
  normals: Float64Array;
  areas: Float64Array;
  heights: Float64Array;
}

export interface Roughness {
  /** The change of an echo's amplitude in metres, as the root mean square over directions. */
  amplitude: number;
  /** Each patch's own mean square of that. */
  squares: Float64Array;
}

export function roughnessOf(gapsOfPatches: Gaps[], wavenumber: number): Roughness {
  const count = DIRECTIONS.length / 3;
  const squares = new Float64Array(gapsOfPatches.length);
  // The real and imaginary parts of the change in each direction.
  const [whole, own] = [0, 1].map(() => new Float64Array(2 * count));
  gapsOfPatches.forEach((gaps, patch) => {
    own.fill(0);
    addEchoes(own, gaps, wavenumber);
    for (let at = 0; at < own.length; at++) {
      squares[patch] += own[at] ** 2 / count;
      whole[at] += own[at];
    }
  });
  return { amplitude: Math.hypot(...whole) / Math.sqrt(count), squares };
}

function addEchoes(
  echoes: Float64Array,
  { points, normals, areas, heights }: Gaps,
  wavenumber: number,
): void {
  for (let at = 0; 2 * at < echoes.length; at++) {
    const direction = pointAt(DIRECTIONS, at);
    for (let sample = 0; sample < areas.length; sample++) {
      const cosine = dot(pointAt(normals, sample), direction);
      if (cosine <= 0) continue;
      const size =
        (wavenumber ** 2 / Math.PI) * areas[sample] * heights[sample] * (2 - cosine ** 2);
      const phase = 2 * wavenumber * dot(pointAt(points, sample), direction);
      echoes[2 * at] += size * Math.cos(phase);
      echoes[2 * at + 1] += size * Math.sin(phase);
    }
  }
}
