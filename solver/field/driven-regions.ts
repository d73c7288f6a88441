import { complexAt, quotient, times, type Complex } from '../../common/complex.js';
import { addon } from '../../native/addon.js';
import type { Vibration } from './load.js';
import type { Scene, Solution } from './solution.js';
import { directTraces } from './surface-field.js';
import { pistonSpeed } from './vibration.js';
import { frontOf } from '../equation/system.js';
import { isShown } from '../layout/arrangement.js';

export interface DrivenRegion {
  region: string;
  /** The force against its motion, over ρc × its area × its velocity. */
  impedance: Complex;
  /** ½ρc ∫|v|² dS in W, which it would radiate with an efficiency of 1. */
  planeWavePower: number;
}

/** The velocity is a piston's own, and else the root mean square of the normal velocity. */
export function drivenRegions(
  scene: Scene,
  solution: Solution,
  vibration: Vibration,
): DrivenRegion[] {
  const { system, medium, regionNames } = scene;
  const { flux = new Float64Array(2 * system.unknowns) } = solution;
  const { pressure } = directTraces(system, solution);
  const { weights } = addon().surfaceNodes(system.surface);
  const characteristic = medium.density * medium.soundSpeed;
  const sums = regionNames.map(() => ({ area: 0, squared: 0, re: 0, im: 0 }));
  system.map.patchOf.forEach((patch, node) => {
    const zone = system.arrangement.zones[system.patches.regions[patch]];
    if (!isShown(zone)) return;
    const sum = sums[zone.region];
    // v = q / iωρ, and both traces carry the root of the weight.
    const { re, im } = quotient(
      complexAt(flux, node),
      times(frontOf(system, patch).density, { re: 0, im: system.wavenumber * characteristic }),
    );
    // The force on a wall is that on both its faces.
    if (!zone.isBack) sum.area += weights[node];
    if (!zone.isBack) sum.squared += re * re + im * im;
    sum.re += pressure[2 * node] * re + pressure[2 * node + 1] * im;
    sum.im += pressure[2 * node + 1] * re - pressure[2 * node] * im;
  });
  return sums.flatMap(({ area, squared, re, im }, index) => {
    if (squared === 0) return [];
    const region = regionNames[index];
    const speed = pistonSpeed(vibration, region);
    const scale = characteristic * (speed ? area * speed ** 2 : squared);
    return {
      region,
      impedance: { re: re / scale, im: im / scale },
      planeWavePower: (characteristic * squared) / 2,
    };
  });
}
