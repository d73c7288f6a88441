import {
  asComplex,
  complexArray,
  complexAt,
  modulus,
  scaled,
  type Complex,
} from '../../common/complex.js';
import { InputError } from '../../common/input-error.js';
import { regionIndex } from '../../geometry/edit-mesh.js';
import { SurfaceSamples, type Stencil } from '../../geometry/scattered/surface-samples.js';
import { dot, pointAt, scale, type Vector } from '../../geometry/vector.js';
import { addon, type ComplexArray } from '../../native/addon.js';
import { coefficientsAt, ZERO } from '../equation/coefficients.js';
import { frontOf, type System } from '../equation/system.js';
import { SIDES } from '../equation/unknowns.js';
import { formulationOf } from '../physics/formulations.js';
import type { VelocitySamples, Vibration } from './load.js';
import { isFilling, isSheet, isSoft, type Condition } from '../equation/conditions.js';

/** The outward velocity at a place with this normal. */
type Motion = (place: Vector, normal: Vector) => Complex;

const REFUSALS = {
  soft: 'is soft, so it cannot be given a velocity. Factor it as rigid.',
  fluid: 'lets sound pass, or has the same space on both sides, so it cannot be given a velocity.',
  hidden: 'is out of the reach of sound, so its motion has no effect.',
};
/** Why a region cannot be given a velocity, if it cannot. */
type Hindrance = keyof typeof REFUSALS | undefined;

export function hindranceOf(condition: Condition): Hindrance {
  return isSoft(condition)
    ? 'soft'
    : isFilling(condition) || isSheet(condition)
      ? 'fluid'
      : undefined;
}

/** In m/s, at each node. */
export function normalVelocities(
  system: System,
  regionNames: string[],
  vibration: Vibration,
): ComplexArray {
  const { regions } = system.patches;
  const { patchOf, sides } = system.map;
  const { zones } = system.arrangement;
  const hindrances = regionNames.map((): Hindrance => 'hidden');
  const isFree = Array.from(regions, (zone, patch) => {
    const { region, isSecond } = zones[zone];
    if (isSecond) return false;
    const hasNoPressure =
      !formulationOf(system).isDirect ||
      modulus(coefficientsAt(frontOf(system, patch).coefficients, patch).d) === 0;
    const hindrance = sides[patch] === SIDES.both ? 'fluid' : hasNoPressure ? 'soft' : undefined;
    // Any face of a region that can move lets it be driven.
    if (region >= 0 && hindrances[region]) hindrances[region] = hindrance;
    return !hindrance;
  });
  const motions = regionMotions(vibration, regionNames, hindrances);
  const { points, normals } = addon().surfaceNodes(system.surface);
  return complexArray(system.unknowns, (node) => {
    const { region, isBack } = zones[regions[patchOf[node]]];
    const motion =
      isFree[patchOf[node]] && region === (vibration.onlyRegion ?? region)
        ? motions[region]
        : undefined;
    // The back of a wall moves with its front.
    const sign = isBack ? -1 : 1;
    return scaled(
      motion?.(pointAt(points, node), scale(pointAt(normals, node), sign)) ?? ZERO,
      sign,
    );
  });
}

/** How each region moves. Refuses a region that is unknown, or cannot move. */
export function regionMotions(
  { velocities, pistons = [], samples }: Vibration,
  regionNames: string[],
  hindrances: Hindrance[],
): (Motion | undefined)[] {
  const motions = regionNames.map((): Motion | undefined => undefined);
  const assign = (region: string | undefined, motion: Motion): void => {
    const chosen =
      region === undefined ? [...regionNames.keys()] : [regionIndex(regionNames, region)];
    if (chosen.every((index) => hindrances[index])) {
      const subject = region === undefined ? 'The body' : `Region ${JSON.stringify(region)}`;
      throw new InputError(`${subject} ${REFUSALS[hindrances[chosen[0]] ?? 'soft']}`);
    }
    for (const index of chosen) if (!hindrances[index]) motions[index] = motion;
  };
  if (samples) {
    const surface = new SurfaceSamples(samples.points, samples.normals);
    const isAnyFree = samples.coverage.some(
      (each, region) => each !== 'none' && !hindrances[region],
    );
    samples.coverage.forEach((coverage, region) => {
      // A structure's file also has velocities on the faces between its parts.
      if (coverage === 'none' || (hindrances[region] === 'hidden' && isAnyFree)) return;
      assign(regionNames[region], (place, normal) =>
        coverage === 'whole' || surface.covers(place, normal, samples.depth)
          ? sampledVelocity(samples, surface.stencilAt(place, normal), normal)
          : ZERO,
      );
    });
  }
  for (const { region, velocity } of velocities) assign(region, () => velocity);
  for (const { region, velocity, mirrored = [] } of pistons) {
    const [x, y, z] = velocity.map(asComplex);
    assign(region, (place, given) => {
      const normal = given.map((part, axis) =>
        place[axis] < 0 && mirrored.includes(axis) ? -part : part,
      ) as Vector;
      return { re: dot([x.re, y.re, z.re], normal), im: dot([x.im, y.im, z.im], normal) };
    });
  }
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

/** The speed of the piston that a region is, if it is one. */
export function pistonSpeed({ pistons = [] }: Vibration, name: string): number | undefined {
  const piston = pistons.findLast(({ region = name }) => region === name);
  return piston && Math.hypot(...piston.velocity.map(asComplex).map(modulus));
}
