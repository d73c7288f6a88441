import type { Complex } from '../../common/complex.js';
import { pointAt, type Vector } from '../../geometry/vector.js';

/** What makes the sound. None needs a new factorization. Time dependence is e^(−iωt). */
export type Excitation =
  /** Of 1 Pa, from this unit vector, with phase 0 at the origin. */
  | { kind: 'planeWave'; direction: Vector }
  /** Each has the pressure strength × e^(ikr)/r: its strength is in Pa at 1 m. */
  | { kind: 'pointSources'; sources: { position: Vector; strength: Complex }[] }
  /** Outward normal velocities in m/s. Without a region: wherever the body is not soft. */
  | { kind: 'vibration'; velocities: { region?: string; velocity: Complex }[] };

/** One for each unit vector, as x, y, z triples. */
export function planeWavesFrom(
  directions: Float64Array,
): Extract<Excitation, { kind: 'planeWave' }>[] {
  return Array.from({ length: directions.length / 3 }, (_, at) => ({
    kind: 'planeWave',
    direction: pointAt(directions, at),
  }));
}
