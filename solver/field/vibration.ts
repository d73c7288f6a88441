import { complexArray, complexAt, type Complex } from '../../common/complex.js';
import { InputError } from '../../common/input-error.js';
import { regionIndex } from '../../geometry/edit-mesh.js';
import { SurfaceSamples, type Stencil } from '../../geometry/scattered/surface-samples.js';
import { dot, pointAt, type Vector } from '../../geometry/vector.js';
import { addon, type ComplexArray } from '../../native/addon.js';
import { coefficientsAt, ZERO } from '../equation/coefficients.js';
import type { System } from '../equation/system.js';
import { formulationOf } from '../physics/formulations.js';
import { patchOfNodes } from '../surface/patches.js';
import type { VelocitySamples, Vibration } from './load.js';

/** The outward velocity at a place with this normal. */
type Motion = (place: Vector, normal: Vector) => Complex;

/** In m/s, at each node. */
export function normalVelocities(
  system: System,
  regionNames: string[],
  vibration: Vibration,
): ComplexArray {
  const { regions, orders } = system.patches;
  const isSoft = regionNames.map(() => true);
  regions.forEach((region, patch) => {
    const { d } = coefficientsAt(system.coefficients, patch);
    isSoft[region] = !formulationOf(system).isDirect || (d.re === 0 && d.im === 0);
  });
  const motions = regionMotions(vibration, regionNames, isSoft);
  const { points, normals } = addon().surfaceNodes(system.surface);
  const patchOf = patchOfNodes(orders);
  return complexArray(system.unknowns, (node) => {
    const region = regions[patchOf[node]];
    const motion = region === (vibration.onlyRegion ?? region) ? motions[region] : undefined;
    return motion?.(pointAt(points, node), pointAt(normals, node)) ?? ZERO;
  });
}

/** How each region moves. Refuses a region that is unknown, or soft. */
export function regionMotions(
  { velocities, pistons = [], samples }: Vibration,
  regionNames: string[],
  isSoft: boolean[],
): (Motion | undefined)[] {
  const motions = regionNames.map((): Motion | undefined => undefined);
  const assign = (region: string | undefined, motion: Motion): void => {
    const chosen =
      region === undefined ? [...regionNames.keys()] : [regionIndex(regionNames, region)];
    if (chosen.every((index) => isSoft[index])) {
      const subject = region === undefined ? 'The body' : `Region ${JSON.stringify(region)}`;
      throw new InputError(
        `${subject} is soft, so it cannot be given a velocity. Factor it as rigid.`,
      );
    }
    for (const index of chosen) if (!isSoft[index]) motions[index] = motion;
  };
  if (samples) {
    const surface = new SurfaceSamples(samples.points, samples.normals);
    samples.coverage.forEach((coverage, region) => {
      if (coverage === 'none') return;
      assign(regionNames[region], (place, normal) =>
        coverage === 'whole' || surface.covers(place, normal, samples.depth)
          ? sampledVelocity(samples, surface.stencilAt(place, normal), normal)
          : ZERO,
      );
    });
  }
  for (const { region, velocity } of velocities) assign(region, () => velocity);
  for (const { region, velocity } of pistons)
    assign(region, (_, normal) => ({ re: dot(velocity, normal), im: 0 }));
  return motions;
}

export function sampledVelocity(
  { values, normals }: Pick<VelocitySamples, 'values' | 'normals'>,
  { indices, weights }: Stencil,
  normal: Vector,
): Complex {
  const sum = { re: 0, im: 0 };
  const shares = normals ? [1] : normal;
  indices.forEach((index, at) =>
    shares.forEach((share, component) => {
      const { re, im } = complexAt(values, shares.length * index + component);
      sum.re += weights[at] * share * re;
      sum.im += weights[at] * share * im;
    }),
  );
  return sum;
}

/** Of the piston that a region is, if it is one. */
export function pistonSpeed({ pistons = [] }: Vibration, name: string): number | undefined {
  const piston = pistons.findLast(({ region = name }) => region === name);
  return piston && Math.hypot(...piston.velocity);
}
